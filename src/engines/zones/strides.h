/* The successors of a state and a zone, in the product of a timed system and an observer, as
 * system.h and automaton.h define it. */
#ifndef HUGOC_ENGINES_ZONES_STRIDES_H
#define HUGOC_ENGINES_ZONES_STRIDES_H

#include "src/engines/engine.h"
#include "src/engines/zones/regime.h"

/* A test of the clocks, or the restart of `constraint.left`. */
typedef struct {
  Constraint constraint;
  bool restarts;
} ClockUse;
typedef LIST(ClockUse) ClockUseList;

/* A step, the eager ones after it, and the observer's moves: all at one instant. It is valid until
 * the function that hears of it returns. */
typedef struct {
  IndexList actions;
  Outcome outcome;
  const Stmt *failure;
  IndexList marks;
  ClockUseList uses;   /* in their order */
  const gint32 *state; /* NULL unless the step is taken */
  Zone zone;           /* at that instant */
  bool is_recurrent;
} TimedStride;

/* Returns false to hear no more. It must not ask for further strides. */
typedef bool StrideFunction(const TimedStride *stride, void *data);

typedef struct {
  /* Only its actions are taken, in its order, and none is eager. Time may pass anywhere, so it must
   * not have the action `wait`. May be NULL. */
  const Witness *guide;
  bool is_stepwise;  /* no step is eager */
  bool seeks_cycles; /* as strider_is_clear() needs */
} StriderOptions;

typedef struct Strider Strider;

/* It lives in `arena`. */
Strider *strider_new(Arena *arena, const Query *query, StriderOptions options);
Timekeeper *strider_timekeeper(Strider *strider);
bool strider_takes_eager_steps(const Strider *strider);

/* A state is one of the interpreter, and a little more. */
guint strider_width(const Strider *strider);
Range strider_range(const Strider *strider, guint position);

/* Time that passes in `state` cannot keep a later reading of a stopwatch from being 0. */
bool strider_is_clear(const Strider *strider, const gint32 *state);

void strider_start(Strider *strider, StrideFunction *hear, void *data);
/* `zone` has all that time can make of it, and `regime` is that of `state`. */
void strider_expand(Strider *strider, const gint32 *state, const Regime *regime, Zone zone,
                    StrideFunction *hear, void *data);

#endif
