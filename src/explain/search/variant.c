#include "src/explain/search/variant.h"

#include <string.h>

typedef struct {
  Arena *arena;
  AssertionFunction *replace;
  void *data;
  GHashTable *copies; /* by original */
} Copier;

static void *duplicate(Arena *arena, const void *original, gsize size) {
  return size > 0 ? memcpy(arena_alloc(arena, size), original, size) : NULL;
}

static void *add_copy(const Copier *copier, const void *original, gsize size) {
  void *copy = duplicate(copier->arena, original, size);
  g_hash_table_insert(copier->copies, (gpointer)original, copy);
  return copy;
}

/* The original, if it has no copy. */
static void *copy_of(const Copier *copier, const void *original) {
  void *copy = g_hash_table_lookup(copier->copies, original);
  return copy ? copy : (void *)original;
}

/* Gives a list storage of its own. */
#define DETACH(copier, list)                                                                       \
  ((list).items = duplicate((copier)->arena, (list).items, (list).len * sizeof *(list).items),     \
   (list).capacity = (list).len)

/* Makes a list of originals one of their copies. */
#define RELINK(copier, list)                                                                       \
  do {                                                                                             \
    DETACH(copier, list);                                                                          \
    for (guint at = 0; at < (list).len; at++)                                                      \
      (list).items[at] = copy_of(copier, (list).items[at]);                                        \
  } while (0)

static const ActionStmt *vary(const Copier *copier, const ActionStmt *stmt) {
  if (stmt && stmt->kind == ACTION_ASSERT)
    return copier->replace(stmt, copier->data);
  if (!stmt || stmt->body.len == 0)
    return stmt;
  ActionStmt *copy = duplicate(copier->arena, stmt, sizeof *stmt);
  DETACH(copier, copy->body);
  for (guint i = 0; i < copy->body.len; i++)
    copy->body.items[i] = vary(copier, copy->body.items[i]);
  return copy;
}

static void relink_vertex(const Copier *copier, UmlVertex *vertex) {
  vertex->region = copy_of(copier, vertex->region);
  vertex->state = copy_of(copier, vertex->state);
  vertex->refers_to = copy_of(copier, vertex->refers_to);
  RELINK(copier, vertex->regions);
  RELINK(copier, vertex->points);
  RELINK(copier, vertex->incoming);
  RELINK(copier, vertex->outgoing);
  vertex->entry.stmt = vary(copier, vertex->entry.stmt);
  vertex->exit.stmt = vary(copier, vertex->exit.stmt);
  vertex->activity.stmt = vary(copier, vertex->activity.stmt);
}

static void relink_machine(const Copier *copier, UmlMachine *machine) {
  RELINK(copier, machine->regions);
  RELINK(copier, machine->all_regions);
  RELINK(copier, machine->vertices);
  RELINK(copier, machine->transitions);
  FOR_EACH (UmlVertex *vertex, machine->vertices) {
    relink_vertex(copier, vertex);
  }
  FOR_EACH (UmlRegion *region, machine->all_regions) {
    region->state = copy_of(copier, region->state);
    region->initial = copy_of(copier, region->initial);
    RELINK(copier, region->vertices);
  }
  FOR_EACH (UmlTransition *transition, machine->transitions) {
    transition->source = copy_of(copier, transition->source);
    transition->target = copy_of(copier, transition->target);
    transition->effect.stmt = vary(copier, transition->effect.stmt);
  }
}

/* The copy specialises the original, so that references of that type still fit its objects. */
static void copy_class(const Copier *copier, UmlClass *original) {
  const UmlMachine *machine = original->machine;
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    add_copy(copier, vertex, sizeof *vertex);
  }
  FOR_EACH (const UmlRegion *region, machine->all_regions) {
    add_copy(copier, region, sizeof *region);
  }
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    add_copy(copier, transition, sizeof *transition);
  }
  UmlClass *class = add_copy(copier, original, sizeof *original);
  class->generals.len = class->generals.capacity = 0;
  LIST_PUSH(copier->arena, class->generals, original);
  class->machine = add_copy(copier, machine, sizeof *machine);
  relink_machine(copier, class->machine);
}

const UmlModel *vary_assertions(Arena *arena, const UmlModel *model, AssertionFunction *replace,
                                void *data) {
  const Copier copier = {arena, replace, data, arena_table(arena)};
  FOR_EACH (const UmlObject *original, model->objects) {
    if (!uml_running_machine(original))
      continue;
    if (!g_hash_table_contains(copier.copies, original->type.referent))
      copy_class(&copier, original->type.referent);
    UmlObject *object = add_copy(&copier, original, sizeof *original);
    object->type.referent = copy_of(&copier, original->type.referent);
    RELINK(&copier, object->end_states);
  }
  UmlModel *copy = duplicate(arena, model, sizeof *model);
  RELINK(&copier, copy->objects);
  DETACH(&copier, copy->stimuli);
  for (guint i = 0; i < copy->stimuli.len; i++)
    copy->stimuli.items[i].receiver = copy_of(&copier, copy->stimuli.items[i].receiver);
  return copy;
}
