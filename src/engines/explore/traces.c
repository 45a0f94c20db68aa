#include "src/engines/explore/traces.h"

#include "src/engines/explore/store.h"
#include "statemachines/system/interpreter.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_PREFIXES = 300000, MAX_PRINTING_STEPS = 2000, MEGABYTE = 1024 * 1024 };

/* First the graph of configurations is built and cut down to those from which the
 * run can end, so that labels printed for ever elsewhere do no harm. */
typedef struct {
  guint32 source, target;
  const char *labels; /* each after "::"; NULL for none */
} Edge;

typedef struct {
  Arena *arena;
  GString *labels;
  LIST(Edge) edges;
  IndexList starts; /* by configuration: its first edge */
  IndexList ends;
  bool *can_end, *is_end;
} Graph;

static void note_label(const Stmt *stmt, const gint32 *state, void *data) {
  (void)state;
  const Graph *graph = data;
  if (stmt->kind == STMT_TRACE)
    g_string_append_printf(graph->labels, "::%s", stmt->text);
}

static const char *over_budget(const Budget *budget, guint64 bytes) {
  if (budget->memory_mb != 0 && bytes / MEGABYTE >= budget->memory_mb)
    return "the memory limit was reached";
  return budget_exhausted(budget);
}

static Store *new_store(const Interpreter *interpreter) {
  const guint width = interpreter_width(interpreter);
  g_autofree Range *ranges = g_new(Range, width);
  for (guint i = 0; i < width; i++)
    ranges[i] = interpreter_range(interpreter, i);
  return store_new(ranges, width);
}

static void build_graph(Graph *graph, const System *system, bool queues_grow, const Budget *budget,
                        TraceSet *set) {
  g_autoptr(Interpreter) interpreter = interpreter_new(system);
  g_autoptr(Store) store = new_store(interpreter);
  const guint width = interpreter_width(interpreter);
  gint32 *state = ARENA_ARRAY(graph->arena, gint32, width);
  gint32 *next = ARENA_ARRAY(graph->arena, gint32, width);
  bool is_new = false;
  Pacer pacer = {.budget = budget};
  interpreter_listen(interpreter, note_label, graph);
  interpreter_start(interpreter, state);
  store_add(store, state, NO_STATE, &is_new);
  for (guint32 number = 0; number < store_count(store) && !set->cut_short; number++) {
    LIST_PUSH(graph->arena, graph->starts, graph->edges.len);
    store_get(store, number, state);
    bool goes_on = false;
    const IndexList enabled = interpreter_enabled(interpreter, state);
    FOR_EACH (guint action, enabled) {
      memcpy(next, state, width * sizeof *state);
      g_string_truncate(graph->labels, 0);
      const Outcome outcome =
          interpreter_run(interpreter, system->actions.items[action].body, next);
      set->has_held_back |= outcome == OUTCOME_HELD_BACK;
      goes_on |= outcome == OUTCOME_TAKEN || (outcome == OUTCOME_HELD_BACK && queues_grow);
      if (outcome != OUTCOME_TAKEN)
        continue;
      const Edge edge = {number, store_add(store, next, number, &is_new),
                         graph->labels->len > 0 ? arena_strdup(graph->arena, graph->labels->str)
                                                : NULL};
      LIST_PUSH(graph->arena, graph->edges, edge);
      if (edge.target == NO_STATE || pacer_must_stop(&pacer)) {
        set->cut_short = pacer.stopped ? pacer.stopped : "memory ran out";
        break;
      }
    }
    if (!goes_on)
      LIST_PUSH(graph->arena, graph->ends, number);
    if (!set->cut_short)
      set->cut_short = over_budget(budget, store_bytes(store) +
                                               (guint64)graph->edges.capacity * 4 * sizeof(Edge));
  }
  LIST_PUSH(graph->arena, graph->starts, graph->edges.len);
}

/* Returns why it has not found them all, or NULL. */
static const char *find_ending(Graph *graph, const Budget *budget) {
  Pacer pacer = {.budget = budget};
  const guint count = graph->starts.len - 1;
  IndexList *sources = ARENA_ARRAY(graph->arena, IndexList, count);
  FOR_EACH (Edge edge, graph->edges) {
    if (pacer_must_stop(&pacer))
      break;
    if (edge.target < count)
      LIST_PUSH(graph->arena, sources[edge.target], edge.source);
  }
  graph->can_end = ARENA_ARRAY(graph->arena, bool, count);
  graph->is_end = ARENA_ARRAY(graph->arena, bool, count);
  FOR_EACH (guint end, graph->ends) {
    graph->can_end[end] = graph->is_end[end] = true;
  }
  IndexList work = graph->ends;
  FOR_EACH (guint number, work) {
    if (pacer_must_stop(&pacer))
      break;
    FOR_EACH (guint source, sources[number]) {
      if (!graph->can_end[source])
        LIST_PUSH(graph->arena, work, source);
      graph->can_end[source] = true;
    }
  }
  return pacer.stopped;
}

/* Then pairs of a configuration and the labels so far are searched, breadth first. */
typedef struct {
  guint parent, length;
  const char *labels;
} Prefix;

typedef struct {
  Arena *arena;
  LIST(Prefix) all;
  GHashTable *children;
} Prefixes;

static guint extend(Prefixes *prefixes, guint prefix, const char *labels) {
  g_autofree char *key = g_strdup_printf("%u%s", prefix, labels);
  guint child = GPOINTER_TO_UINT(g_hash_table_lookup(prefixes->children, key));
  if (child == 0) {
    child = prefixes->all.len;
    const Prefix longer = {prefix, prefixes->all.items[prefix].length + 1, labels};
    LIST_PUSH(prefixes->arena, prefixes->all, longer);
    g_hash_table_insert(prefixes->children, g_steal_pointer(&key), GUINT_TO_POINTER(child));
  }
  return child;
}

static const char *spell(Arena *arena, const Prefixes *prefixes, guint prefix) {
  g_autoptr(GString) text = g_string_new("");
  for (; prefix != 0; prefix = prefixes->all.items[prefix].parent)
    g_string_prepend(text, prefixes->all.items[prefix].labels);
  return arena_strdup(arena, text->len > 0 ? text->str + strlen("::") : "");
}

static void collect_traces(Arena *arena, const Graph *graph, const Budget *budget, TraceSet *set) {
  g_autoptr(GHashTable) children = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GHashTable) listed = g_hash_table_new(g_str_hash, g_str_equal);
  Prefixes prefixes = {.arena = graph->arena, .children = children};
  LIST_PUSH(graph->arena, prefixes.all, (Prefix){0});
  g_autoptr(Store) pairs = store_new((const Range[]){{0, G_MAXINT32}, {0, G_MAXINT32}}, 2);
  gint32 pair[2] = {0, 0};
  bool is_new = false;
  store_add(pairs, pair, NO_STATE, &is_new);
  guint64 listed_bytes = 0;
  for (guint32 number = 0; number < store_count(pairs); number++) {
    store_get(pairs, number, pair);
    const char *stopped = over_budget(budget, store_bytes(pairs) + listed_bytes);
    if (prefixes.all.len > MAX_PREFIXES || prefixes.all.items[pair[1]].length > MAX_PRINTING_STEPS)
      stopped = "there are too many traces to list, perhaps infinitely many";
    if (stopped && number > 0) {
      set->cut_short = stopped;
      return;
    }
    const char *trace = graph->is_end[pair[0]] ? spell(arena, &prefixes, (guint)pair[1]) : NULL;
    listed_bytes += trace ? strlen(trace) : 0;
    if (trace && g_hash_table_add(listed, (gpointer)trace))
      LIST_PUSH(arena, set->traces, trace);
    for (guint i = graph->starts.items[pair[0]]; i < graph->starts.items[pair[0] + 1]; i++) {
      const Edge *edge = &graph->edges.items[i];
      if (edge->target >= graph->starts.len - 1 || !graph->can_end[edge->target])
        continue;
      const gint32 next[2] = {(gint32)edge->target,
                              edge->labels ? (gint32)extend(&prefixes, (guint)pair[1], edge->labels)
                                           : pair[1]};
      if (store_add(pairs, next, number, &is_new) == NO_STATE)
        set->cut_short = "memory ran out";
    }
  }
}

static int compare_texts(const void *first, const void *second) {
  return strcmp(*(const char *const *)first, *(const char *const *)second);
}

TraceSet explore_traces(Arena *arena, const System *system, bool queues_grow,
                        const Budget *budget) {
  g_autoptr(Arena) scratch = arena_new();
  g_autoptr(GString) labels = g_string_new("");
  Graph graph = {.arena = scratch, .labels = labels};
  TraceSet set = {0};
  build_graph(&graph, system, queues_grow, budget, &set);
  set.states = graph.starts.len - 1;
  const char *stopped = find_ending(&graph, budget);
  set.cut_short = set.cut_short ? set.cut_short : stopped;
  collect_traces(arena, &graph, budget, &set);
  if (set.traces.len > 1)
    qsort(set.traces.items, set.traces.len, sizeof *set.traces.items, compare_texts);
  return set;
}
