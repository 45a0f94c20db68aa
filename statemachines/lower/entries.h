/* Entering states and regions: the paper's Enter and BreakIn, with entry
 * behaviours and history. */
#ifndef HUGOC_STATEMACHINES_LOWER_ENTRIES_H
#define HUGOC_STATEMACHINES_LOWER_ENTRIES_H

#include "statemachines/lower/builder.h"

/* Makes the vertex active and runs its entry behaviour, then `rest`. */
const Stmt *activate_vertex(Builder *builder, const UmlVertex *vertex, const Stmt *rest);

/* Likewise, in turn with other regions: on `thread`, or if that is NO_VARIABLE on
 * that of its region. */
const Stmt *enter_vertex(Builder *builder, const UmlVertex *vertex, guint thread, const Stmt *rest);

/* Leaves each region of `state` at its initial pseudostate, but for those that
 * the routes break into. */
const Stmt *enter_by_default(Builder *builder, const UmlVertex *state, RouteList routes);

/* Enters one region of an active state by default. */
const Stmt *restart_region(Builder *builder, const UmlRegion *region);

/* The state is entered anew, so a deep history above it has nothing to restore in it yet. */
const Stmt *forget_inside(const Builder *builder, const UmlVertex *state);

const Stmt *enter_history(Builder *builder, const UmlVertex *history);

#endif
