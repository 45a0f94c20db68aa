/* Simplifies expressions, and works out what a statement does, given what is known of the state. */
#ifndef HUGOC_EXPORT_UPPAAL_FACTS_H
#define HUGOC_EXPORT_UPPAAL_FACTS_H

#include "src/export/uppaal/network.h"
#include "statemachines/system/rewrite.h"

typedef struct {
  const System *system;
  GHashTable *known; /* an expression -> what replaces it */
  Rewriter rewriter;
} Facts;

/* At first only the variables that have a single value are known. */
Facts *facts_new(const System *system);
void facts_free(Facts *facts);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Facts, facts_free)

void facts_replace(Facts *facts, const Expr *expr, const Expr *replacement);
void facts_assume(Facts *facts, const Expr *condition);

/* The result has no EXPR_NAMED. */
const Expr *facts_simplify(Facts *facts, const Expr *expr);
/* A copy without the updates that do nothing. */
UpdateList facts_simplify_updates(Facts *facts, UpdateList updates);

/* The queue operations of a body that is taken, in order, and then the last value of each variable
 * that it assigns, temporaries aside. */
UpdateList facts_execute(Facts *facts, const Stmt *body);

#endif
