#include "src/review/space.h"

#include "statemachines/lower/layout.h"
#include "statemachines/system/interpreter.h"

#include <string.h>

/* The environment can fill any queue with what a state defers, so for its sake they grow less. */
enum { LARGEST_QUEUE = 32, LARGEST_QUEUE_FOR_ENVIRONMENT = 2 };

struct SpaceStates {
  Interpreter *interpreter;
  gsize size; /* of one, in bytes */
  LIST(const gint32 *) of_node;
};

typedef struct {
  Arena *arena;
  Space *space;
  GHashTable *numbers; /* GBytes of a state -> its node plus 1 */
  bool holds_back;     /* a step of a machine */
} Search;

static const UmlSignal *waiting_signal(const Space *space, const gint32 *state) {
  const UmlModel *model = space->design->model;
  FOR_EACH (const UmlObject *object, model->objects) {
    if (!uml_running_machine(object))
      continue;
    const QueueView queue = interpreter_queue(space->states->interpreter, state, object->index);
    if (queue.length > queue.deferred)
      return model->signals.items[queue.fields[queue.deferred * queue.width + FIELD_SIGNAL] - 1];
  }
  return NULL;
}

static guint node_of(Search *search, const gint32 *state, guint parent, guint action) {
  Space *space = search->space;
  g_autoptr(GBytes) key = g_bytes_new_static(state, space->states->size);
  const guint known = GPOINTER_TO_UINT(g_hash_table_lookup(search->numbers, key));
  if (known > 0)
    return known - 1;
  gint32 *copy = arena_alloc(search->arena, space->states->size + 1);
  memcpy(copy, state, space->states->size);
  LIST_PUSH(search->arena, space->states->of_node, copy);
  const SpaceNode node = {
      .parent = parent, .action = action, .waiting = waiting_signal(space, state), .is_open = true};
  LIST_PUSH(search->arena, space->nodes, node);
  g_hash_table_insert(search->numbers, g_bytes_new_static(copy, space->states->size),
                      GUINT_TO_POINTER(space->nodes.len));
  return space->nodes.len - 1;
}

static void expand(Search *search, guint node, gint32 *next) {
  Space *space = search->space;
  Interpreter *interpreter = space->states->interpreter;
  const gint32 *state = space->states->of_node.items[node];
  const guint first_edge = space->edges.len;
  bool is_open = false;
  const IndexList enabled = interpreter_enabled(interpreter, state);
  FOR_EACH (guint index, enabled) {
    const Action *action = &space->design->system->actions.items[index];
    const bool is_outside = !action->origin->object || !uml_running_machine(action->origin->object);
    memcpy(next, state, space->states->size);
    const Outcome outcome = interpreter_run(interpreter, action->body, next);
    if (outcome == OUTCOME_HELD_BACK)
      is_open = *(is_outside ? &space->is_bounded : &search->holds_back) = true;
    if (outcome != OUTCOME_TAKEN)
      continue;
    const Effects *effects = interpreter_effects(interpreter);
    space->has_sends |= !is_outside && effects->receivers.len > 0;
    FOR_EACH (guint mark, effects->marks) {
      if (mark >= MARK_FIRST_COVERAGE)
        space->is_covered[mark - MARK_FIRST_COVERAGE] = true;
    }
    const SpaceEdge edge = {index, node_of(search, next, node, index)};
    LIST_PUSH(search->arena, space->edges, edge);
  }
  SpaceNode *expanded = &space->nodes.items[node];
  expanded->first_edge = first_edge;
  expanded->edge_count = space->edges.len - first_edge;
  expanded->is_open = is_open;
}

static const char *limit_reached(const Space *space, const SpaceLimits *limits) {
  enum { BYTES_OF_NODE = 200, MEBIBYTE = 1024 * 1024 };
  const guint64 bytes = (guint64)space->nodes.len * (space->states->size + BYTES_OF_NODE) +
                        (guint64)space->edges.len * 4 * sizeof(SpaceEdge);
  if (limits->max_states > 0 && space->nodes.len > limits->max_states)
    return "the limit on states was reached; --max-states raises it";
  if (limits->budget.memory_mb > 0 && bytes / MEBIBYTE > limits->budget.memory_mb)
    return "the memory limit was reached";
  return NULL;
}

static void search_design(Search *search, const Design *design, const SpaceLimits *limits) {
  Arena *arena = search->arena;
  Space *space = search->space = ARENA_NEW(arena, Space);
  *space = (Space){.design = design,
                   .is_covered = ARENA_ARRAY(arena, bool, design->coverables.len + 1),
                   .states = ARENA_NEW(arena, SpaceStates)};
  Interpreter *interpreter = space->states->interpreter =
      arena_adopt(arena, interpreter_new(design->system), (GDestroyNotify)interpreter_free);
  space->states->size = interpreter_width(interpreter) * sizeof(gint32);
  G_GNUC_UNUSED g_autoptr(GHashTable) numbers = search->numbers =
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  gint32 *next = ARENA_ARRAY(arena, gint32, interpreter_width(interpreter) + 1);
  interpreter_start(interpreter, next);
  node_of(search, next, 0, 0);
  Pacer pacer = {.budget = &limits->budget};
  for (guint node = 0; node < space->nodes.len && !space->cut_short; node++) {
    space->cut_short = pacer_must_stop(&pacer) ? pacer.stopped : limit_reached(space, limits);
    if (!space->cut_short)
      expand(search, node, next);
  }
}

Space *space_explore(Arena *arena, const UmlModel *model, const SpaceLimits *limits,
                     Diagnostics *diagnostics) {
  for (guint size = MAX(limits->queue_size, 1);; size *= 2) {
    g_autoptr(Arena) attempt = arena_new();
    const Design *design = design_lower(
        attempt, model, &(DesignOptions){.queue_size = size, .queues_grow = true}, diagnostics);
    if (!design)
      return NULL;
    Search search = {.arena = attempt};
    search_design(&search, design, limits);
    Space *space = search.space;
    const guint largest = search.holds_back   ? LARGEST_QUEUE
                          : space->is_bounded ? LARGEST_QUEUE_FOR_ENVIRONMENT
                                              : size;
    if (size < largest && !space->cut_short && limits->queue_size == 0)
      continue;
    space->is_bounded |= search.holds_back;
    if (!space->cut_short && search.holds_back && limits->queue_size == 0)
      space->cut_short = "a queue keeps growing; --queue-size bounds it";
    if (!space->cut_short && design->sampled)
      space->cut_short = arena_printf(attempt, "the environment sends '%s' with only some values",
                                      design->sampled->name);
    arena_adopt(arena, g_steal_pointer(&attempt), (GDestroyNotify)arena_free);
    return space;
  }
}

SpaceEdgeList space_edges(const Space *space, guint node) {
  const SpaceNode *from = &space->nodes.items[node];
  return (SpaceEdgeList){.items =
                             from->edge_count > 0 ? space->edges.items + from->first_edge : NULL,
                         .len = from->edge_count};
}

const Origin *space_origin(const Space *space, SpaceEdge edge) {
  return space->design->system->actions.items[edge.action].origin;
}

bool origin_reads_queue(const Origin *origin) {
  const UmlTrigger *trigger = origin->trigger;
  return origin->kind == STEP_DEFER || origin->kind == STEP_DISCARD ||
         (origin->kind == STEP_FIRE && trigger &&
          (trigger->kind == UML_TRIGGER_MESSAGE || trigger->kind == UML_TRIGGER_ANY));
}

static bool is_true(const Space *space, guint node, const Expr *condition) {
  return interpreter_evaluate(space->states->interpreter, condition,
                              space->states->of_node.items[node]) != 0;
}

bool space_is_active(const Space *space, guint node, const UmlObject *object,
                     const UmlVertex *vertex) {
  const Design *design = space->design;
  return is_true(space, node,
                 layout_is_active(design, design->objects.items[object->index], vertex));
}

bool space_has_terminated(const Space *space, guint node, const UmlObject *object) {
  return is_true(space, node, space->design->objects.items[object->index]->is_terminated);
}

const UmlVertex *space_innermost(const Space *space, guint node, const UmlObject *object) {
  const UmlVertexList vertices = uml_running_machine(object)->vertices;
  for (guint i = vertices.len; i-- > 0;) {
    const UmlVertex *vertex = vertices.items[i];
    const bool can_rest = vertex->kind == UML_STATE || vertex->kind == UML_FINAL ||
                          vertex->kind == UML_CHOICE || vertex->kind == UML_INITIAL;
    if (can_rest && space_is_active(space, node, object, vertex))
      return vertex;
  }
  return NULL;
}

void space_spread_back(const Space *space, bool *is_marked) {
  g_autoptr(Arena) arena = arena_new();
  /* The edges into each node, as chains of edge numbers plus 1. */
  guint *last_into = ARENA_ARRAY(arena, guint, space->nodes.len);
  guint *earlier = ARENA_ARRAY(arena, guint, space->edges.len + 1);
  guint *source = ARENA_ARRAY(arena, guint, space->edges.len + 1);
  IndexList found = {0};
  guint number = 0;
  for (guint node = 0; node < space->nodes.len; node++) {
    const SpaceEdgeList edges = space_edges(space, node);
    FOR_EACH (SpaceEdge edge, edges) {
      source[++number] = node;
      earlier[number] = last_into[edge.target];
      last_into[edge.target] = number;
    }
    if (is_marked[node])
      LIST_PUSH(arena, found, node);
  }
  FOR_EACH (guint node, found) {
    for (guint edge = last_into[node]; edge > 0; edge = earlier[edge]) {
      if (!is_marked[source[edge]])
        LIST_PUSH(arena, found, source[edge]);
      is_marked[source[edge]] = true;
    }
  }
}

void space_spread(const Space *space, guint node, bool *is_marked) {
  g_autoptr(Arena) arena = arena_new();
  IndexList found = {0};
  LIST_PUSH(arena, found, node);
  is_marked[node] = true;
  FOR_EACH (guint from, found) {
    const SpaceEdgeList edges = space_edges(space, from);
    FOR_EACH (SpaceEdge edge, edges) {
      if (!is_marked[edge.target])
        LIST_PUSH(arena, found, edge.target);
      is_marked[edge.target] = true;
    }
  }
}

const Run *space_run_to(Arena *arena, const Space *space, guint node, IndexList cycle) {
  IndexList backwards = {0};
  for (; node > 0; node = space->nodes.items[node].parent)
    LIST_PUSH(arena, backwards, space->nodes.items[node].action);
  Witness witness = {.loop = cycle.len > 0 ? backwards.len : NO_LOOP};
  for (guint i = backwards.len; i-- > 0;)
    LIST_PUSH(arena, witness.actions, backwards.items[i]);
  FOR_EACH (guint action, cycle)
    LIST_PUSH(arena, witness.actions, action);
  return run_replay(arena, space->design, &witness);
}
