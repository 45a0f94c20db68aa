/* A copy of a resolved model with other statements in place of its assertions. Checks run side by
 * side on the model itself, which must not change. */
#ifndef HUGOC_EXPLAIN_SEARCH_VARIANT_H
#define HUGOC_EXPLAIN_SEARCH_VARIANT_H

#include "uml/action.h"

typedef const ActionStmt *AssertionFunction(const ActionStmt *assertion, void *data);

/* The copy lives in `arena`, and shares all that it can. It serves the built-in checks only:
 * its scenarios are still about the objects of `model`. */
const UmlModel *vary_assertions(Arena *arena, const UmlModel *model, AssertionFunction *replace,
                                void *data);

#endif
