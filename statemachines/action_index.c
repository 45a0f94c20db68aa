#include "statemachines/action_index.h"

enum { LARGEST_KEY = 1 << 17 };

/* The first conjunct, if it has the form `variable == value`. */
static const Expr *key_of(const Expr *condition) {
  while (condition->kind == EXPR_NAMED || expr_is_operator(condition, OP_AND))
    condition = condition->operands[0];
  if (!expr_is_operator(condition, OP_EQ) || condition->operands[0]->kind != EXPR_VARIABLE)
    return NULL;
  const Expr *value = condition->operands[1];
  return value->kind == EXPR_CONSTANT && (guint)value->value <= LARGEST_KEY ? condition : NULL;
}

void action_index_add(Arena *arena, ActionIndex *index, GHashTable *slots, guint action,
                      const Expr *condition) {
  if (!condition || expr_is_constant(condition, 0))
    return;
  const Expr *key = key_of(condition);
  if (!key) {
    LIST_PUSH(arena, index->others, action);
    return;
  }
  const Expr *variable = key->operands[0];
  guint slot = GPOINTER_TO_UINT(g_hash_table_lookup(slots, variable));
  if (slot == 0) {
    LIST_PUSH(arena, index->keyed, (KeyedActions){.variable = variable->index});
    slot = index->keyed.len;
    g_hash_table_insert(slots, (gpointer)variable, GUINT_TO_POINTER(slot));
  }
  KeyedActions *keyed = &index->keyed.items[slot - 1];
  const guint value = (guint)key->operands[1]->value;
  while (keyed->by_value.len <= value)
    LIST_PUSH(arena, keyed->by_value, (IndexList){0});
  LIST_PUSH(arena, keyed->by_value.items[value], action);
}
