/* When a compound transition is enabled: triggers, guards, and the paper's
 * priorities (section 3.3, Feasible and Deferring). */
#ifndef HUGOC_STATEMACHINES_LOWER_GUARDS_H
#define HUGOC_STATEMACHINES_LOWER_GUARDS_H

#include "statemachines/lower/builder.h"

/* The two differ only for a guard that is not understood: the transition then
 * may fire, but need not. A guard that fails counts as true, and the step fails. */
typedef struct {
  const Expr *may, *must;
  const Stmt *check; /* fails if reading the guard does */
} Enabling;

const Expr *head_signal(const Builder *builder);

/* All but the source's being active or ready, and priority. `trigger` may be NULL. */
Enabling enabling_of(Builder *builder, const Compound *compound, const UmlTrigger *trigger);

/* A state inside `state` takes or defers the first input message. */
const Expr *is_claimed_below(Builder *builder, const UmlVertex *state);
/* The first input message fires a transition in these regions: surely, or possibly. */
const Expr *fires_in(Builder *builder, UmlRegionList regions, bool surely);
/* An active state defers it. */
const Expr *is_deferred(const Builder *builder);

#endif
