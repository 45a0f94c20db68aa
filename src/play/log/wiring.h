/* How the objects of a design can affect each other behind a log's back.
 *
 * A log says who sent what to whom. Objects that deal with each other only by such messages can be
 * followed one by one, so that their possibilities add up and do not multiply. Those that share a
 * variable or a hidden message, or that call each other, form one circle. So do the created objects
 * and all that can know of them. */
#ifndef HUGOC_PLAY_LOG_WIRING_H
#define HUGOC_PLAY_LOG_WIRING_H

#include "src/play/core/actors.h"
#include "statemachines/lower/design.h"

typedef struct {
  const bool *is_shown; /* by signal */
  /* By action */
  const Footprint *footprints;
  guint *owners; /* its process; for a send by the environment, the receiver */
  /* No variable that it touches is changed or seen by another process, unless it turns out to
   * create, delete or end an object. */
  bool *is_private;
  /* By process */
  guint *circles;       /* the least process of its circle */
  bool *can_interact;   /* a hidden step of it may affect another process, or its own queue */
  bool *hides_messages; /* some process of its circle does */
  bool *has_own_guards; /* no other process changes what its guards read */
  bool *has_senders;    /* more than one object sends to it */
  bool *is_watched;     /* its end makes a difference to another process */
  IndexList *variables; /* those that it is the first to change */
} Wiring;

/* It lives in `arena`. With `is_one_circle`, all processes are in the same. */
Wiring wiring_new(Arena *arena, const Design *design, const bool *is_shown, bool is_one_circle);

/* It is in the circle of all that are created. NULL if none is. */
const UmlObject *first_created(const UmlModel *model);

/* Whether the action is a send by the environment. */
bool is_stimulus(const System *system, guint action);
/* Of a footprint's sends: whether it puts a message into an object's queue. */
bool is_queued(const Stmt *send);

#endif
