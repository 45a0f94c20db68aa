#include "src/export/uppaal/updates.h"

#include "src/export/uppaal/facts.h"

void network_each_expr(const Network *network,
                       void (*see)(const Expr *expr, Place place, void *data), void *data) {
  FOR_EACH (const Template *template, network->templates) {
    FOR_EACH (const Location location, template->locations) {
      FOR_EACH (const Bound bound, location.invariant) {
        if (bound.when)
          see(bound.when, (Place){0}, data);
      }
    }
    FOR_EACH (const Edge edge, template->edges) {
      see(edge.guard, edge.place, data);
      FOR_EACH (const Update update, edge.updates) {
        see(update.value, edge.place, data);
        for (guint i = 0; i < update.fields.len; i++)
          see(update.fields.items[i], edge.place, data);
      }
    }
  }
  FOR_EACH (const Formula formula, network->formulas) {
    if (formula.premise.condition)
      see(formula.premise.condition, (Place){0}, data);
    if (formula.claim.condition)
      see(formula.claim.condition, (Place){0}, data);
  }
}

static void note_variable(const Expr *expr, void *data) {
  bool *is_read = data;
  if (expr->kind == EXPR_VARIABLE)
    is_read[expr->index] = true;
}

static void visit_whole(const Expr *expr, Place place, void *visitor) {
  (void)place;
  visit_expr(visitor, expr);
}

void drop_unread_control(Network *network) {
  Variable *variables = network->system->variables.items;
  g_autofree bool *is_read = g_new0(bool, network->system->variables.len);
  g_auto(Visitor) visitor = {.expr = note_variable, .data = is_read};
  network_each_expr(network, visit_whole, &visitor);
  FOR_EACH (Template *template, network->templates) {
    FOR_EACH (const guint variable, template->control) {
      if (!is_read[variable])
        variables[variable].range = (Range){0};
    }
    for (guint i = 0; i < template->edges.len; i++) {
      UpdateList *updates = &template->edges.items[i].updates;
      const UpdateList all = *updates;
      updates->len = 0;
      FOR_EACH (const Update update, all) {
        if (update.kind != STMT_ASSIGN || !range_is_constant(variables[update.index].range))
          updates->items[updates->len++] = update;
      }
    }
  }
}

/* ---- Order ---- */

typedef struct {
  const Update *writer;
  const Expr *found;
} Conflict;

static void note_conflict(const Expr *expr, void *data) {
  Conflict *conflict = data;
  const bool is_changed = conflict->writer->kind == STMT_ASSIGN
                              ? expr->kind == EXPR_VARIABLE
                              : expr->kind == EXPR_HEAD || expr->kind == EXPR_LENGTH;
  if (is_changed && expr->index == conflict->writer->index)
    conflict->found = expr;
}

/* What one of `pending` changes and they still need, or NULL. A queue operation is several
 * assignments, so it counts among those that need it. */
static const Expr *still_needed(UpdateList pending, guint position) {
  Conflict conflict = {&pending.items[position], NULL};
  g_auto(Visitor) visitor = {.expr = note_conflict, .data = &conflict};
  for (guint i = 0; i < pending.len && !conflict.found; i++) {
    if (i == position && conflict.writer->kind == STMT_ASSIGN)
      continue;
    visit_expr(&visitor, pending.items[i].value);
    FOR_EACH (const Expr *field, pending.items[i].fields) {
      visit_expr(&visitor, field);
    }
  }
  return conflict.found;
}

/* The operations on queues come first among `pending`, and keep their order. */
static guint first_free(UpdateList pending) {
  for (guint i = 0; i < pending.len; i++) {
    if ((i == 0 || pending.items[i].kind == STMT_ASSIGN) && !still_needed(pending, i))
      return i;
  }
  return pending.len;
}

static guint keeper_of(System *system, GHashTable *keepers, const Expr *leaf) {
  if (g_hash_table_contains(keepers, leaf))
    return GPOINTER_TO_UINT(g_hash_table_lookup(keepers, leaf));
  Variable keeper = {.name = "first message", .process = leaf->index};
  if (leaf->kind == EXPR_VARIABLE)
    keeper = system->variables.items[leaf->index];
  else if (leaf->kind == EXPR_HEAD)
    keeper.range = system->processes.items[leaf->index].fields.items[leaf->value];
  else
    keeper.range.max = (gint32)system->processes.items[leaf->index].capacity;
  keeper.name = arena_printf(system->arena, "old %s", keeper.name);
  keeper.range = (Range){MIN(keeper.range.min, 0), MAX(keeper.range.max, 0)};
  keeper.initial = 0;
  const guint variable = system_add_variable(system, keeper);
  g_hash_table_insert(keepers, (gpointer)leaf, GUINT_TO_POINTER(variable));
  return variable;
}

static UpdateList in_order(System *system, GHashTable *keepers, UpdateList pending) {
  UpdateList ordered = {0};
  IndexList kept = {0};
  while (pending.len > 0) {
    const guint next = first_free(pending);
    if (next < pending.len) {
      LIST_PUSH(system->arena, ordered, pending.items[next]);
      pending.len--;
      memmove(&pending.items[next], &pending.items[next + 1],
              (pending.len - next) * sizeof(Update));
      continue;
    }
    const Expr *leaf = still_needed(pending, 0);
    const guint keeper = keeper_of(system, keepers, leaf);
    LIST_PUSH(system->arena, kept, keeper);
    LIST_PUSH(system->arena, ordered, ((Update){STMT_ASSIGN, keeper, leaf, {0}}));
    g_autoptr(Facts) facts = facts_new(system);
    facts_replace(facts, leaf, expr_variable(system->pool, keeper));
    pending = facts_simplify_updates(facts, pending);
  }
  FOR_EACH (const guint keeper, kept) {
    LIST_PUSH(system->arena, ordered,
              ((Update){STMT_ASSIGN, keeper, expr_constant(system->pool, 0), {0}}));
  }
  return ordered;
}

void order_updates(Network *network) {
  g_autoptr(GHashTable) keepers = g_hash_table_new(NULL, NULL);
  FOR_EACH (Template *template, network->templates) {
    for (guint i = 0; i < template->edges.len; i++) {
      Edge *edge = &template->edges.items[i];
      edge->updates = in_order(network->system, keepers, edge->updates);
    }
  }
}
