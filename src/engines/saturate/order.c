/* A depth-first walk of who touches whom, from the part with the most neighbours. */
#include "src/engines/saturate/order.h"

static IndexList *find_touched(Arena *arena, const Partition *partition, guint count) {
  IndexList *touched = ARENA_ARRAY(arena, IndexList, count);
  FOR_EACH (Group group, partition->groups) {
    if (group.process == NO_PROCESS)
      continue;
    const IndexSet all = set_union(arena, group.key, group.receivers);
    FOR_EACH (guint part, all) {
      if (part != group.process && part < count)
        LIST_PUSH(arena, touched[group.process], part);
    }
  }
  for (guint part = 0; part < count; part++)
    touched[part] = set_from(touched[part]);
  return touched;
}

/* A reply to whoever asked seems to touch every object of a class. So a contact counts only if the
 * part that is touched has none that is much more particular. Those that a part touches come before
 * those that touch it. */
static IndexList *find_neighbours(Arena *arena, const IndexList *touched, guint count) {
  guint *narrowest = ARENA_ARRAY(arena, guint, count);
  for (guint part = 0; part < count; part++)
    narrowest[part] = touched[part].len > 0 ? touched[part].len : count;
  for (guint part = 0; part < count; part++) {
    FOR_EACH (guint other, touched[part]) {
      narrowest[other] = MIN(narrowest[other], touched[part].len);
    }
  }
  IndexList *neighbours = ARENA_ARRAY(arena, IndexList, count);
  for (guint pass = 0; pass < 2; pass++) {
    for (guint part = 0; part < count; part++) {
      FOR_EACH (guint other, touched[part]) {
        if (touched[part].len > 2 * narrowest[other])
          continue;
        if (pass == 0)
          LIST_PUSH(arena, neighbours[part], other);
        else if (!set_has(touched[other], part) || touched[other].len > 2 * narrowest[part])
          LIST_PUSH(arena, neighbours[other], part);
      }
    }
  }
  return neighbours;
}

static gint by_falling_degree(gconstpointer a, gconstpointer b, gpointer data) {
  const guint *degrees = data;
  return (gint)degrees[*(const guint *)b] - (gint)degrees[*(const guint *)a];
}

Order order_parts(Arena *arena, const Partition *partition) {
  g_autoptr(Arena) scratch = arena_new();
  const guint part_count = partition->components.len - (partition->observer != NO_COMPONENT);
  const IndexList *neighbours =
      find_neighbours(scratch, find_touched(scratch, partition, part_count), part_count);
  Order order = {.degrees = ARENA_ARRAY(arena, guint, part_count)};
  IndexList roots = {0};
  for (guint part = 0; part < part_count; part++) {
    order.degrees[part] = neighbours[part].len;
    LIST_PUSH(scratch, roots, part);
  }
  g_qsort_with_data(roots.items, (gint)roots.len, sizeof(guint), by_falling_degree, order.degrees);
  bool *is_placed = ARENA_ARRAY(scratch, bool, part_count);
  IndexList stack = {0};
  FOR_EACH (guint root, roots) {
    LIST_PUSH(scratch, stack, root);
    while (stack.len > 0) {
      const guint part = stack.items[--stack.len];
      if (is_placed[part])
        continue;
      is_placed[part] = true;
      LIST_PUSH(arena, order.parts, part);
      for (guint i = neighbours[part].len; i-- > 0;)
        LIST_PUSH(scratch, stack, neighbours[part].items[i]);
    }
  }
  return order;
}
