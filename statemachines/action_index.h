/* Finds the few actions that may be enabled in a state without reading every
 * guard: most guards begin by asking whether some variable has some value. */
#ifndef HUGOC_STATEMACHINES_ACTION_INDEX_H
#define HUGOC_STATEMACHINES_ACTION_INDEX_H

#include "statemachines/system.h"

typedef struct {
  guint variable;
  LIST(IndexList) by_value; /* from 0 */
} KeyedActions;

typedef struct {
  LIST(KeyedActions) keyed;
  IndexList others;
} ActionIndex;

/* Files `action` by `condition`, unless that is NULL or false. `slots` maps a
 * variable to its place in `index->keyed`, plus 1. */
void action_index_add(Arena *arena, ActionIndex *index, GHashTable *slots, guint action,
                      const Expr *condition);

static inline IndexList keyed_actions_for(const KeyedActions *keyed, const gint32 *state) {
  const guint value = (guint)state[keyed->variable];
  return value < keyed->by_value.len ? keyed->by_value.items[value] : (IndexList){0};
}

#endif
