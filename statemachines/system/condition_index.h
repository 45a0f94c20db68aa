/* Finds the few of many conditions that may hold in a state without reading them
 * all: most begin by asking whether some variable has some value. */
#ifndef HUGOC_STATEMACHINES_SYSTEM_CONDITION_INDEX_H
#define HUGOC_STATEMACHINES_SYSTEM_CONDITION_INDEX_H

#include "statemachines/system/system.h"

typedef struct {
  guint variable;
  LIST(IndexList) by_value; /* from 0 */
} KeyedConditions;

typedef struct {
  LIST(KeyedConditions) keyed;
  IndexList others;
} ConditionIndex;

/* Its first conjunct, if that has the form `variable == value`; else NULL. */
const Expr *condition_key(const Expr *condition);

/* Files `number` by `condition`, unless that is NULL or false. `slots` maps a
 * variable to its place in `index->keyed`, plus 1. */
void condition_index_add(Arena *arena, ConditionIndex *index, GHashTable *slots, guint number,
                         const Expr *condition);

static inline IndexList keyed_conditions_for(const KeyedConditions *keyed, const gint32 *state) {
  const guint value = (guint)state[keyed->variable];
  return value < keyed->by_value.len ? keyed->by_value.items[value] : (IndexList){0};
}

#endif
