#include "observers/moves/safra.h"

IndexList safra_spell(Arena *arena, SafraTree tree) {
  if (tree.len == 1)
    return tree.items[0].states;
  IndexList spelling = {0};
  for (guint i = 0; i < tree.len; i++) {
    if (i > 0) {
      LIST_PUSH(arena, spelling, NO_INDEX);
      LIST_PUSH(arena, spelling, tree.items[i].parent);
    }
    set_gather(arena, &spelling, tree.items[i].states);
  }
  return spelling;
}

SafraTree safra_read(Arena *arena, IndexList spelling) {
  SafraTree tree = {0};
  SafraNode node = {.states.items = spelling.items};
  for (guint i = 0; i < spelling.len; i++) {
    if (spelling.items[i] != NO_INDEX) {
      node.states.len++;
      continue;
    }
    LIST_PUSH(arena, tree, node);
    i++;
    node = (SafraNode){spelling.items[i], {.items = spelling.items + i + 1}};
  }
  LIST_PUSH(arena, tree, node);
  return tree;
}

SafraTree safra_spawn(Arena *arena, SafraTree tree, IndexSet recurrent) {
  SafraTree grown = {0};
  FOR_EACH (const SafraNode node, tree) {
    LIST_PUSH(arena, grown, node);
  }
  for (guint i = 0; i < tree.len; i++) {
    const SafraNode child = {i, set_common(arena, tree.items[i].states, recurrent)};
    if (child.states.len > 0)
      LIST_PUSH(arena, grown, child);
  }
  return grown;
}

/* Leaves each state to the oldest child that has it. Returns, by node, those that no child has. */
static const IndexSet *merge_siblings(Arena *arena, SafraTree tree) {
  IndexSet *own = ARENA_ARRAY(arena, IndexSet, tree.len);
  own[0] = tree.items[0].states;
  for (guint i = 1; i < tree.len; i++) {
    SafraNode *node = &tree.items[i];
    own[i] = node->states = set_common(arena, node->states, own[node->parent]);
    own[node->parent] = set_minus(arena, own[node->parent], node->states);
  }
  return own;
}

/* A node whose children have all of its states is marked, and loses them. */
guint safra_merge(Arena *arena, SafraTree *tree, guint old) {
  if (tree->len == 1)
    return PRIORITY_NONE;
  const IndexSet *own = merge_siblings(arena, *tree);
  guint *names = ARENA_ARRAY(arena, guint, tree->len);
  guint priority = PRIORITY_NONE;
  guint kept = 0;
  for (guint i = 0; i < tree->len; i++) {
    const SafraNode node = tree->items[i];
    const bool is_removed = i > 0 && (node.states.len == 0 || own[node.parent].len == 0 ||
                                      names[node.parent] == NO_INDEX);
    if (i < old && (is_removed || own[i].len == 0))
      priority = MIN(priority, 2 * i - is_removed);
    names[i] = is_removed ? NO_INDEX : kept;
    if (!is_removed)
      tree->items[kept++] = (SafraNode){names[node.parent], node.states};
  }
  tree->len = kept;
  return priority;
}
