/* The successors of a state in the product of a step system and an observer,
 * as observers/automaton/automaton.h defines it, with eager steps taken at once.
 * A product serves one thread. */
#ifndef HUGOC_ENGINES_EXPLORE_PRODUCT_H
#define HUGOC_ENGINES_EXPLORE_PRODUCT_H

#include "src/engines/engine.h"
#include "src/engines/explore/store.h"
#include "src/engines/explore/tabled.h"

/* How the states of a search are written. */
typedef struct {
  const Query *query;
  const Witness *guide; /* if any, only its actions are taken, in its order, and none is eager */
  Tables *tables;     /* if any, a state is a configuration of these; else one of the interpreter */
  Symmetry *symmetry; /* if any, a successor stands for all that are symmetric to it */
} Space;

typedef struct Product Product;

/* Once `pacer` says so, expansions end early. */
Product *product_new(const Space *space, Pacer *pacer);
void product_free(Product *product);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Product, product_free)

guint product_width(const Product *product);
Store *product_new_store(const Product *product);
/* What a state of the interpreter takes in a store. */
guint product_plain_bytes(const Product *product);

bool product_holds(Product *product, const Expr *condition, const gint32 *state);
bool product_accepts(Product *product, const gint32 *state);

/* With a NULL `state`, gives the initial states. False if it has stopped for want of an entry in
 * the tables, or because the symmetry does not hold here. Unless `may_learn`, it changes nothing
 * that other products of the space read. */
bool product_expand(Product *product, const gint32 *state, bool may_learn,
                    SuccessorFunction *on_successor, void *data);

#endif
