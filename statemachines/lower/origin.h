/* What an action of the step system stands for in the model. */
#ifndef HUGOC_STATEMACHINES_LOWER_ORIGIN_H
#define HUGOC_STATEMACHINES_LOWER_ORIGIN_H

#include "statemachines/system/system.h"
#include "uml/model.h"

typedef enum {
  STEP_FIRE, /* `transitions`: the segments of a compound transition */
  STEP_DEFER,
  STEP_DISCARD,
  STEP_QUIESCE,  /* `vertex` has completed, and no completion transition is enabled */
  STEP_CONTINUE, /* the next behaviour of `transitions`, or what follows a call */
  STEP_EXIT,     /* the exit behaviour of `vertex`, on its own */
  STEP_ACTIVITY, /* the do-activity of `vertex` */
  STEP_SEND,     /* by the environment */
  STEP_RECEIVE,  /* by the environment */
  STEP_STUCK,    /* the pseudostate `vertex` has no true guard: the step fails */
  STEP_STAY,     /* the run has ended, and repeats its last configuration */
  STEP_DELIVER,  /* a message on a link reaches the queue of `object` */
  STEP_END,      /* an object that has ended lets go of its caller and its deferred messages */
  /* Of a timed design */
  STEP_LOSE,    /* the timer of `trigger`, in `vertex`, expires and fires nothing */
  STEP_OVERDUE, /* it expires while its object waits in a call */
  STEP_WAIT,    /* time passes */
} StepKind;

struct Origin {
  StepKind kind;
  const UmlObject *object; /* NULL for STEP_STAY and STEP_WAIT */
  const UmlVertex *vertex;
  LIST(const UmlTransition *) transitions;
  const UmlTrigger *trigger; /* of STEP_FIRE; NULL for a completion */
  bool is_optional; /* it need never happen: a run may end though it could, and fairness does not
                       ask for it */
  bool is_no_turn;  /* fairness does not count it as a step of its object */
};

/* "fire", "defer", ... */
const char *step_kind_name(StepKind kind);

#endif
