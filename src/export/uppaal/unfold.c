#include "src/export/uppaal/unfold.h"

typedef struct {
  const System *system;
  Template *template;
  guint limit;
  GHashTable *numbers; /* the values of a location, as GBytes -> 1 + its number */
} Unfolding;

static guint location_of(const Unfolding *unfolding, const gint32 *values) {
  Template *template = unfolding->template;
  g_autoptr(GBytes) key = g_bytes_new_static(values, template->control.len * sizeof *values);
  const guint known = GPOINTER_TO_UINT(g_hash_table_lookup(unfolding->numbers, key));
  if (known != 0)
    return known - 1;
  LIST_PUSH(unfolding->system->arena, template->locations, (Location){.values = values});
  g_hash_table_insert(unfolding->numbers, g_bytes_ref(key),
                      GUINT_TO_POINTER(template->locations.len));
  return template->locations.len - 1;
}

/* These return the length of the list if it has no such member. */
static guint control_position(const Template *template, guint variable) {
  guint position = 0;
  while (position < template->control.len && template->control.items[position] != variable)
    position++;
  return position;
}

static guint clock_of(const System *system, guint variable) {
  guint clock = 0;
  while (clock < system->clocks.len && system->clocks.items[clock].variable != variable)
    clock++;
  return clock;
}

static bool shapes_edge(const Unfolding *unfolding, Update update) {
  const Template *template = unfolding->template;
  return update.kind == STMT_ASSIGN &&
         (control_position(template, update.index) < template->control.len ||
          clock_of(unfolding->system, update.index) < unfolding->system->clocks.len);
}

static void finish_edge(const Unfolding *unfolding, Edge edge) {
  const System *system = unfolding->system;
  Template *template = unfolding->template;
  gint32 *values = ARENA_ARRAY(system->arena, gint32, template->control.len);
  for (guint i = 0; i < template->control.len; i++)
    values[i] = template->locations.items[edge.from].values[i];
  const UpdateList updates = edge.updates;
  edge.updates = (UpdateList){0};
  FOR_EACH (const Update update, updates) {
    const bool shapes = shapes_edge(unfolding, update);
    const guint position = control_position(template, update.index);
    if (shapes && position == template->control.len) {
      if (update.value->value != 0)
        LIST_PUSH(system->arena, edge.resets, clock_of(system, update.index));
      continue;
    }
    if (shapes)
      values[position] = update.value->value;
    LIST_PUSH(system->arena, edge.updates, update);
  }
  edge.to = location_of(unfolding, values);
  LIST_PUSH(system->arena, template->edges, edge);
}

static void add_edges(const Unfolding *unfolding, Edge edge);

static void add_case(const Unfolding *unfolding, Edge edge, const Expr *condition) {
  g_autoptr(Facts) facts = facts_new(unfolding->system);
  facts_assume(facts, condition);
  edge.guard = expr_and(unfolding->system->pool, facts_simplify(facts, edge.guard), condition);
  edge.updates = facts_simplify_updates(facts, edge.updates);
  add_edges(unfolding, edge);
}

static bool is_connective(const Expr *expr) {
  return expr_is_operator(expr, OP_CONDITIONAL) || expr_is_operator(expr, OP_AND) ||
         expr_is_operator(expr, OP_OR) || expr_is_operator(expr, OP_NOT);
}

/* The target and the clocks that restart cannot be computed on an edge, so each outcome gets one.
 */
static void add_edges(const Unfolding *unfolding, Edge edge) {
  const System *system = unfolding->system;
  if (expr_is_constant(edge.guard, 0) || unfolding->template->locations.len > unfolding->limit)
    return;
  FOR_EACH (const Update update, edge.updates) {
    if (update.value->kind == EXPR_CONSTANT || !shapes_edge(unfolding, update))
      continue;
    const Expr *test = update.value;
    while (is_connective(test))
      test = test->operands[0];
    if (test != update.value) {
      add_case(unfolding, edge, test);
      add_case(unfolding, edge, expr_not(system->pool, test));
      return;
    }
    const Range range = system->variables.items[update.index].range;
    for (gint32 value = range.min; value <= range.max; value++)
      add_case(unfolding, edge, expr_is(system->pool, test, value));
    return;
  }
  finish_edge(unfolding, edge);
}

Facts *facts_of_location(const System *system, const Template *template, guint location) {
  Facts *facts = facts_new(system);
  const gint32 *values = template->locations.items[location].values;
  for (guint i = 0; values && i < template->control.len; i++)
    facts_assume(facts, expr_holds(system->pool, template->control.items[i], values[i]));
  return facts;
}

/* Lets each conjunct simplify the later ones, and tells `facts` of all. */
static const Expr *assume_guard(Facts *facts, const Expr *guard) {
  ExprPool *pool = facts->system->pool;
  if (!expr_is_operator(guard, OP_AND)) {
    guard = facts_simplify(facts, guard);
    facts_assume(facts, guard);
    return guard;
  }
  const Expr *all = expr_constant(pool, 1);
  for (guint i = 0; i < guard->count; i++)
    all = expr_and(pool, all, assume_guard(facts, guard->operands[i]));
  return all;
}

static void add_step(const Unfolding *unfolding, guint from, Step step) {
  const System *system = unfolding->system;
  g_autoptr(Facts) facts = facts_of_location(system, unfolding->template, from);
  const Expr *guard = assume_guard(facts, step.guard);
  FOR_EACH (const Clock clock, system->clocks) {
    facts_assume(facts, expr_holds(system->pool, clock.variable, 0));
  }
  add_edges(unfolding, (Edge){.from = from,
                              .name = step.name,
                              .place = step.place,
                              .bounds = step.bounds,
                              .guard = guard,
                              .sync = step.sync,
                              .updates = facts_execute(facts, step.body)});
}

Template *unfold(Network *network, const char *name, IndexList control, StepList steps,
                 guint limit) {
  const System *system = network->system;
  Template *template = ARENA_NEW(network->arena, Template);
  *template = (Template){.name = name, .control = control};
  g_autoptr(GHashTable) numbers =
      g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
  const Unfolding unfolding = {system, template, limit, numbers};
  gint32 *initial = ARENA_ARRAY(network->arena, gint32, control.len);
  for (guint i = 0; i < control.len; i++)
    initial[i] = system->variables.items[control.items[i]].initial;
  location_of(&unfolding, initial);
  for (guint from = 0; from < template->locations.len; from++) {
    g_autoptr(Facts) facts = facts_of_location(system, template, from);
    FOR_EACH (Step step, steps) {
      step.guard = facts_simplify(facts, step.guard);
      if (!expr_is_constant(step.guard, 0))
        add_step(&unfolding, from, step);
    }
    if (template->locations.len > limit)
      return NULL;
  }
  return template;
}
