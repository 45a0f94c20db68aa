/* A resolved model, lowered to the step system. What UML means is decided
 * below this header, and nowhere above it. */
#ifndef HUGOC_STATEMACHINES_LOWER_DESIGN_H
#define HUGOC_STATEMACHINES_LOWER_DESIGN_H

#include "statemachines/lower/origin.h"
#include "uml/action.h"

typedef struct {
  guint queue_size;
  const UmlInteraction *scenario; /* whose lifelines the environment plays; may be NULL */
  /* The queue size is a guess that will be grown: a step that is held back
   * then still counts as one that its object could take. */
  bool queues_grow;
  bool is_timed; /* durations count */
  /* The caller says when the room of an ended object is free again: see life.h. Not for the cache.
   */
  bool keeps_room;
} DesignOptions;

/* A state or transition of a class's machine. It is covered by any object of the class. */
typedef struct {
  const UmlClass *class;
  const UmlVertex *state;
  const UmlTransition *transition;
} Coverable;

/* A process that is no object: a link, or the room for a class's new objects. */
typedef struct {
  const UmlObject *object; /* the receiver, or one of the class */
  const char *no_room;     /* why it holds a step back */
  bool is_for_objects;
} Annex;

typedef struct Channels Channels;         /* statemachines/lower/network.c */
typedef struct ObjectLayout ObjectLayout; /* statemachines/lower/layout.h */
typedef struct Survey Survey;             /* statemachines/lower/survey.h */
typedef LIST(ObjectLayout *) ObjectLayoutList;

typedef struct {
  const UmlModel *model;
  DesignOptions options;
  System *system;
  LIST(Coverable) coverables; /* from mark MARK_FIRST_COVERAGE on */
  /* A message whose integers the environment only samples; else NULL. Then finding no run proves
   * nothing. */
  const UmlSignal *sampled;
  bool invents_results; /* the environment answers a call, also with values that are drawn */
  guint has_ended;      /* a variable, for design_repeat_ended_runs() */
  guint variable_count; /* the variables after these are an observer's */
  ObjectLayoutList objects;
  const Survey *survey;
  LIST(Annex) annexes; /* the processes after the objects */
  Channels *network;
  IndexList reference_parameters; /* the variables of parameters that may hold a reference */
  IndexList new_parameters;       /* those of them that hold the result of a `new` */
  const Expr *is_draining;        /* see life.h; NULL if nothing is created */
} Design;

/* Whether more than the capacities of the queues depends on the queue size: the number of objects
 * that can be alive, or of messages on a link. */
bool design_depends_on_size(const UmlModel *model, bool is_timed);

/* Lives in `arena`, and must not outlive `model`. NULL after an error, which
 * only a design past the limits gives. */
Design *design_lower(Arena *arena, const UmlModel *model, const DesignOptions *options,
                     Diagnostics *diagnostics);

/* A condition of a scenario or property, with no temporal operator and not
 * ACTION_UNKNOWN or ACTION_ELSE. It is false where evaluating it would fail. A scenario's
 * variable number n stands in it as variable `variable_count` + n, for the caller to replace. */
const Expr *design_condition(Design *design, const ActionExpr *condition);
/* The object has no step, and no message from the environment would fire one. */
const Expr *design_is_stuck(Design *design, guint object);
/* All are, and not all at rest. */
const Expr *design_deadlock(Design *design);
/* The process has a step that is taken, and that fairness owes it: the environment need not send,
 * and it is time that brings a timeout. */
const Expr *design_can_step(Design *design, guint object);
/* Adds the action STEP_STAY, which makes every run infinite. It is enabled where no object can
 * step. Once it is taken all timers stop, and time passes freely. */
void design_repeat_ended_runs(Design *design);

/* The sender of an EVENT_STEP that fairness counts for no object. */
#define NOBODYS_TURN (NO_PROCESS - 1)

/* The letter that an observer sees for an event: an expression over the
 * event's arguments only, and 0 if it sees nothing. */
typedef const Expr *LetterFunction(ExprPool *pool, const Event *event, void *data);

/* What the system emits just before the letter of an event of `object`. */
typedef struct {
  const Stmt *(*of)(const Expr *letter, guint object, ExprList arguments, const void *data);
  const void *data;
  const guint *births; /* NULL, or by object: the letter of its creation, or 0 */
} Prelude;

/* Makes the system emit letters. Call it once, after all of the above. `prelude` may be all zero.
 */
void design_instrument(Design *design, LetterFunction *letter_of, void *data, Prelude prelude);

#endif
