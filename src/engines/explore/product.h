/* The successors of a state in the product of a step system and an observer,
 * as observers/automaton/automaton.h defines it, with eager steps taken at once. */
#ifndef HUGOC_ENGINES_EXPLORE_PRODUCT_H
#define HUGOC_ENGINES_EXPLORE_PRODUCT_H

#include "src/engines/engine.h"
#include "src/engines/explore/store.h"
#include "statemachines/system/interpreter.h"

typedef struct {
  IndexList actions; /* a step, and the eager ones after it */
  Outcome outcome;
  const Stmt *failure;
  IndexList marks;
  const gint32 *state; /* NULL unless the step is taken */
  bool is_recurrent;
} Successor;

/* Returns false to hear no more. It must not call the product again. */
typedef bool SuccessorFunction(const Successor *successor, void *data);

typedef struct Product Product;

/* With a `guide`, only its actions are taken, in its order, and none is eager. Once `pacer` says
 * so, expansions end early. */
Product *product_new(const Query *query, const Witness *guide, Pacer *pacer);
void product_free(Product *product);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Product, product_free)

guint product_width(const Product *product);
Store *product_new_store(const Product *product);
bool product_holds(Product *product, const Expr *condition, const gint32 *state);

/* With a NULL `state`, gives the initial states. */
void product_expand(Product *product, const gint32 *state, SuccessorFunction *on_successor,
                    void *data);

#endif
