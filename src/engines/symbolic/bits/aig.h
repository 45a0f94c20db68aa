/* And-inverter graphs, with literals as AIGER has them: twice the number of a
 * node, plus 1 if it is negated. Equal gates are shared, and constants folded. */
#ifndef HUGOC_ENGINES_SYMBOLIC_BITS_AIG_H
#define HUGOC_ENGINES_SYMBOLIC_BITS_AIG_H

#include "base/arena.h"

#include <stdbool.h>

typedef guint Literal;
typedef LIST(Literal) LiteralList;

enum { LITERAL_FALSE, LITERAL_TRUE };

/* A gate has left > right > LITERAL_TRUE, both of earlier nodes. Leaves have zeros. */
typedef struct {
  Literal left, right;
} AigNode;

/* It starts as false. */
typedef struct {
  Literal now, next;
  bool is_flag; /* as of a Latch */
} AigLatch;

typedef struct {
  Arena *arena;
  LIST(AigNode) nodes; /* node 0 is the constant */
  LiteralList inputs;
  LIST(AigLatch) latches;
  GHashTable *gates;
} Aig;

/* Lives in `arena`. */
Aig *aig_new(Arena *arena);
Literal aig_add_input(Aig *aig);
/* Its `next` is left to the caller. */
Literal aig_add_latch(Aig *aig, bool is_flag);

Literal aig_and(Aig *aig, Literal a, Literal b);
Literal aig_or(Aig *aig, Literal a, Literal b);
Literal aig_xor(Aig *aig, Literal a, Literal b);
Literal aig_if(Aig *aig, Literal test, Literal then, Literal otherwise);

/* By node: whether `roots` depend on it, in any number of steps. Free it. */
bool *aig_cone(const Aig *aig, LiteralList roots);

static inline Literal aig_not(Literal a) { return a ^ 1U; }
static inline guint literal_node(Literal a) { return a / 2; }
static inline bool literal_is_negated(Literal a) { return (a & 1U) != 0; }
static inline bool aig_is_gate(const Aig *aig, guint node) {
  return aig->nodes.items[node].left != 0;
}

#endif
