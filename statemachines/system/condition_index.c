#include "statemachines/system/condition_index.h"

enum { LARGEST_KEY = 1 << 17 };

const Expr *condition_key(const Expr *condition) {
  while (condition->kind == EXPR_NAMED || expr_is_operator(condition, OP_AND))
    condition = condition->operands[0];
  if (!expr_is_operator(condition, OP_EQ) || condition->operands[0]->kind != EXPR_VARIABLE)
    return NULL;
  const Expr *value = condition->operands[1];
  return value->kind == EXPR_CONSTANT && (guint)value->value <= LARGEST_KEY ? condition : NULL;
}

void condition_index_add(Arena *arena, ConditionIndex *index, GHashTable *slots, guint number,
                         const Expr *condition) {
  if (!condition || expr_is_constant(condition, 0))
    return;
  const Expr *key = condition_key(condition);
  if (!key) {
    LIST_PUSH(arena, index->others, number);
    return;
  }
  const Expr *variable = key->operands[0];
  guint slot = GPOINTER_TO_UINT(g_hash_table_lookup(slots, variable));
  if (slot == 0) {
    LIST_PUSH(arena, index->keyed, (KeyedConditions){.variable = variable->index});
    slot = index->keyed.len;
    g_hash_table_insert(slots, (gpointer)variable, GUINT_TO_POINTER(slot));
  }
  KeyedConditions *keyed = &index->keyed.items[slot - 1];
  const guint value = (guint)key->operands[1]->value;
  while (keyed->by_value.len <= value)
    LIST_PUSH(arena, keyed->by_value, (IndexList){0});
  LIST_PUSH(arena, keyed->by_value.items[value], number);
}
