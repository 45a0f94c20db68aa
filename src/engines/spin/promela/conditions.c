#include "src/engines/spin/promela/conditions.h"

#include "observers/automaton/follower.h"
#include "src/engines/spin/promela/expressions.h"
#include "src/engines/spin/promela/text.h"

enum { WORTH_STORING = 64 /* expanded terms */ };

/* By expression: what stands against storing it. */
typedef struct {
  bool *is_in_condition;
  bool *is_in_step;     /* it is read while the state changes */
  bool *reads_observer; /* it may change with a move */
  bool *is_observers;   /* by variable: a move writes it */
} Usage;

static void note(bool *is_used, const Expr *expr) {
  if (expr)
    is_used[expr->id] = true;
}

static void note_observer(Arena *arena, const Observer *observer, const Usage *usage) {
  const IndexList variables = observer_variables(arena, observer);
  FOR_EACH (guint variable, variables) {
    usage->is_observers[variable] = true;
  }
  FOR_EACH (ObserverMove move, observer->moves) {
    note(usage->is_in_condition, move.guard);
  }
}

static void note_roots(const Printer *printer, const Usage *usage) {
  const System *system = printer->system;
  FOR_EACH (Action action, system->actions) {
    note(usage->is_in_condition, action.guard);
  }
  FOR_EACH (Goal goal, printer->query->goals) {
    note(usage->is_in_condition, goal.kind == GOAL_STATE ? goal.condition : NULL);
  }
  if (printer->query->observer)
    note_observer(printer->arena, printer->query->observer, usage);
  FOR_EACH (guint action, printer->promela->eager) {
    note(usage->is_in_step, system->actions.items[action].eager);
  }
  for (guint id = 0; id < printer->stmt_count; id++) {
    const Stmt *stmt = printer->stmts[id].node;
    if (!stmt)
      continue;
    note(usage->is_in_step, stmt->value);
    FOR_EACH (const Expr *field, stmt->fields) {
      note(usage->is_in_step, field);
    }
  }
}

static Usage find_usage(const Printer *printer) {
  Arena *arena = printer->arena;
  const Usage usage = {ARENA_ARRAY(arena, bool, printer->expr_count),
                       ARENA_ARRAY(arena, bool, printer->expr_count),
                       ARENA_ARRAY(arena, bool, printer->expr_count),
                       ARENA_ARRAY(arena, bool, printer->system->variables.len)};
  note_roots(printer, &usage);
  for (guint id = printer->expr_count; id-- > 0;) {
    const Expr *expr = printer->exprs[id].node;
    for (guint i = 0; expr && i < expr->count; i++) {
      usage.is_in_condition[expr->operands[i]->id] |= usage.is_in_condition[id];
      usage.is_in_step[expr->operands[i]->id] |= usage.is_in_step[id];
    }
  }
  return usage;
}

guint64 store_shared_conditions(Printer *printer) {
  const Usage usage = find_usage(printer);
  guint64 total = 0;
  for (guint id = 0; id < printer->expr_count; id++) {
    NodeFacts *facts = &printer->exprs[id];
    const Expr *expr = facts->node;
    if (!expr || !usage.is_in_condition[id])
      continue;
    usage.reads_observer[id] = expr->kind == EXPR_VARIABLE && usage.is_observers[expr->index];
    for (guint i = 0; i < expr->count; i++)
      usage.reads_observer[id] |= usage.reads_observer[expr->operands[i]->id];
    facts->expanded = expr_expansion(printer, expr);
    if (facts->name && facts->uses > 1 && facts->expanded > WORTH_STORING &&
        !usage.is_in_step[id] && !usage.reads_observer[id]) {
      LIST_PUSH(printer->arena, printer->stored, expr);
      total += facts->expanded;
      facts->is_stored = true;
      facts->expanded = 1;
    }
  }
  return total;
}

void print_storing(Printer *printer) {
  if (printer->stored.len == 0)
    return;
  print_comment(printer, "The conditions that are stored");
  print_d_step(printer, "", (DStepTag){0});
  DStepChain chain = {printer, 0};
  FOR_EACH (const Expr *expr, printer->stored) {
    chain_reserve(&chain, 1);
    print_line(printer, "%s = (%s);", printer->exprs[expr->id].name,
               definition_text(printer, expr));
  }
  print_close(printer, "};");
}
