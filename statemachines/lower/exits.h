/* Leaving regions: the paper's Exit, with exit behaviours, innermost first. */
#ifndef HUGOC_STATEMACHINES_LOWER_EXITS_H
#define HUGOC_STATEMACHINES_LOWER_EXITS_H

#include "statemachines/lower/builder.h"

/* Empties the regions, which are siblings, and then runs `rest`. */
const Stmt *leave_regions(Builder *builder, UmlRegionList regions, const Stmt *rest);

/* Ends the machine at once, with no exit behaviour. */
const Stmt *terminate_machine(Builder *builder);

/* The region, or one around it, is being left one behaviour a step. */
const Expr *is_being_left(const Builder *builder, const UmlRegion *region);

/* The active state is not being left, or exit behaviours inside or beside it may precede its own.
 */
const Expr *activity_may_run(const Builder *builder, const UmlVertex *state);

/* The steps that run one exit behaviour each. Call it once all else is built. */
void add_exit_actions(Builder *builder);

#endif
