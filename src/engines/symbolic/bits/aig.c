/* Builds and-inverter graphs. */
#include "src/engines/symbolic/bits/aig.h"

static guint hash_gate(gconstpointer key) {
  const AigNode *gate = key;
  return gate->left * 2654435761U + gate->right;
}

static gboolean are_equal(gconstpointer left, gconstpointer right) {
  const AigNode *a = left;
  const AigNode *b = right;
  return a->left == b->left && a->right == b->right;
}

static Literal add_node(Aig *aig, AigNode node) {
  LIST_PUSH(aig->arena, aig->nodes, node);
  return 2 * (aig->nodes.len - 1);
}

Aig *aig_new(Arena *arena) {
  Aig *aig = ARENA_NEW(arena, Aig);
  aig->arena = arena;
  aig->gates = arena_adopt(arena, g_hash_table_new(hash_gate, are_equal),
                           (GDestroyNotify)g_hash_table_unref);
  add_node(aig, (AigNode){0});
  return aig;
}

Literal aig_add_input(Aig *aig) {
  const Literal input = add_node(aig, (AigNode){0});
  LIST_PUSH(aig->arena, aig->inputs, input);
  return input;
}

Literal aig_add_latch(Aig *aig, bool is_flag) {
  const Literal now = add_node(aig, (AigNode){0});
  LIST_PUSH(aig->arena, aig->latches, ((AigLatch){.now = now, .is_flag = is_flag}));
  return now;
}

Literal aig_and(Aig *aig, Literal a, Literal b) {
  const AigNode gate = {MAX(a, b), MIN(a, b)};
  if (gate.right == LITERAL_FALSE || a == aig_not(b))
    return LITERAL_FALSE;
  if (gate.right == LITERAL_TRUE || a == b)
    return gate.left;
  Literal literal = GPOINTER_TO_UINT(g_hash_table_lookup(aig->gates, &gate));
  if (literal == 0) {
    AigNode *key = ARENA_NEW(aig->arena, AigNode);
    *key = gate;
    literal = add_node(aig, gate);
    g_hash_table_insert(aig->gates, key, GUINT_TO_POINTER(literal));
  }
  return literal;
}

Literal aig_or(Aig *aig, Literal a, Literal b) {
  return aig_not(aig_and(aig, aig_not(a), aig_not(b)));
}

Literal aig_xor(Aig *aig, Literal a, Literal b) { return aig_if(aig, a, aig_not(b), b); }

Literal aig_if(Aig *aig, Literal test, Literal then, Literal otherwise) {
  if (then == otherwise)
    return then;
  if (then == LITERAL_TRUE)
    return aig_or(aig, test, otherwise);
  if (otherwise == LITERAL_TRUE)
    return aig_or(aig, aig_not(test), then);
  const Literal first = aig_and(aig, test, then);
  return aig_or(aig, first, aig_and(aig, aig_not(test), otherwise));
}

bool *aig_cone(const Aig *aig, LiteralList roots) {
  bool *is_inside = g_new0(bool, aig->nodes.len);
  g_autofree Literal *next = g_new0(Literal, aig->nodes.len);
  FOR_EACH (AigLatch latch, aig->latches) {
    next[literal_node(latch.now)] = latch.next;
  }
  g_autoptr(Arena) arena = arena_new();
  LiteralList found = {0};
  FOR_EACH (Literal root, roots) {
    LIST_PUSH(arena, found, root);
  }
  FOR_EACH (Literal literal, found) {
    const guint node = literal_node(literal);
    if (is_inside[node])
      continue;
    is_inside[node] = true;
    LIST_PUSH(arena, found, aig_is_gate(aig, node) ? aig->nodes.items[node].left : next[node]);
    LIST_PUSH(arena, found, aig->nodes.items[node].right);
  }
  return is_inside;
}
