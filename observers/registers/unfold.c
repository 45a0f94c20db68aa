#include "observers/registers/unfold.h"

#include "observers/registers/valuation.h"
#include "statemachines/system/rewrite.h"

typedef struct {
  const RegisterAutomaton *folded;
  ObserverContext *context;
  Unfolding unfolding;
  const IndexList *outgoing;
  IndexSet unfolded; /* registers */
  /* A phase is a folded state, then the number and value of each register that is not 0. */
  Catalogue phases;
  IndexList scratch;
  RegisterAutomaton result;
} Unfolder;

/* One way through the body of a move. */
typedef struct {
  const Expr *guard;
  StmtList body;       /* what is left of it: the assignments to counters */
  Valuation *phase;    /* the unfolded registers */
  Valuation *counters; /* the others too, in terms of their values before the move */
} Path;

/* The statements still to run. */
typedef struct Rest {
  StmtList body;
  guint next;
  const struct Rest *then;
} Rest;

static void note_register(Unfolder *unfolder, guint index) {
  const RegisterRole role = unfolder->context->registers.items[index].role;
  if (role == REGISTER_PHASE ||
      (role == REGISTER_COUNTER && unfolder->unfolding == UNFOLD_EVERYTHING))
    LIST_PUSH(unfolder->context->arena, unfolder->unfolded, index);
}

static void note_read(const Expr *expr, void *data) {
  if (expr->kind == EXPR_VARIABLE)
    note_register(data, expr->index);
}

static void note_assignment(const Stmt *stmt, void *data) {
  if (stmt->kind == STMT_ASSIGN)
    note_register(data, stmt->index);
}

static bool changes_phase(const Unfolder *unfolder, const Stmt *stmt) {
  unfolder->context->effort++;
  FOR_EACH (const Stmt *part, stmt->body) {
    if (changes_phase(unfolder, part))
      return true;
  }
  return stmt->kind == STMT_ASSIGN && set_has(unfolder->unfolded, stmt->index);
}

static guint skip_to_acceptance(const Unfolder *unfolder, guint state, const Valuation *phase) {
  FOR_EACH (const guint number, unfolder->outgoing[state]) {
    const Move *move = &unfolder->folded->moves.items[number];
    if (move->letters.len == 0 && unfolder->folded->states.items[move->to].is_accepting &&
        expr_is_constant(valuation_evaluate(phase, move->guard), 1))
      return move->to;
  }
  return state;
}

static guint state_of(Unfolder *unfolder, guint folded, const Valuation *phase) {
  ObserverContext *context = unfolder->context;
  if (unfolder->unfolding == UNFOLD_PHASES)
    folded = skip_to_acceptance(unfolder, folded, phase);
  ObserverState state = unfolder->folded->states.items[folded];
  const bool is_last = state.is_accepting || state.gives_up;
  unfolder->scratch.len = 0;
  LIST_PUSH(context->arena, unfolder->scratch, folded);
  for (guint i = 0; !is_last && i < unfolder->unfolded.len; i++) {
    const Expr *value = valuation_get(phase, unfolder->unfolded.items[i]);
    g_assert(value->kind == EXPR_CONSTANT || context->has_failed);
    if (value->value != 0) {
      LIST_PUSH(context->arena, unfolder->scratch, unfolder->unfolded.items[i]);
      LIST_PUSH(context->arena, unfolder->scratch, (guint)value->value);
    }
  }
  context->effort += unfolder->unfolded.len / 2;
  const guint number = catalogue_number(&unfolder->phases, unfolder->scratch);
  if (number == unfolder->result.states.len) {
    if (!is_last)
      state.name = arena_printf(context->arena, "%s %u", state.name, number);
    automaton_add_state(&unfolder->result, state);
  }
  return number;
}

static void follow(Unfolder *unfolder, const Move *move, Path path, Rest rest);

static void fork_path(Unfolder *unfolder, const Move *move, Path path, const Expr *test,
                      const Stmt *branch, const Rest *rest) {
  g_auto(Valuation) phase = {unfolder->context, path.phase, NULL};
  g_auto(Valuation) counters = {unfolder->context, path.counters, NULL};
  path.guard = expr_and(unfolder->context->pool, path.guard, test);
  path.phase = &phase;
  path.counters = &counters;
  follow(unfolder, move, path, (Rest){.body = {.items = &branch, .len = 1}, .then = rest});
}

/* Runs `stmt` unless it needs a choice between paths. Returns whether it did. */
static bool run_straight(Unfolder *unfolder, Path *path, const Stmt *stmt) {
  if (stmt->kind == STMT_ASSIGN && set_has(unfolder->unfolded, stmt->index)) {
    const Expr *value = valuation_evaluate(path->counters, stmt->value);
    valuation_set(path->phase, stmt->index, value);
    valuation_set(path->counters, stmt->index, value);
    return true;
  }
  if (unfolder->unfolding == UNFOLD_EVERYTHING || changes_phase(unfolder, stmt))
    return false;
  LIST_PUSH(unfolder->context->arena, path->body, valuation_substitute(path->phase, stmt));
  valuation_run(path->counters, stmt);
  return true;
}

static void follow(Unfolder *unfolder, const Move *move, Path path, Rest rest) {
  ObserverContext *context = unfolder->context;
  while (context_spend(context, 2) && (rest.next < rest.body.len || rest.then)) {
    if (rest.next == rest.body.len) {
      rest = *rest.then;
      continue;
    }
    const Stmt *stmt = rest.body.items[rest.next++];
    if (run_straight(unfolder, &path, stmt))
      continue;
    StmtList inner = stmt->body;
    if (stmt->kind == STMT_IF) {
      const Expr *test = valuation_evaluate(path.counters, stmt->value);
      if (test->kind != EXPR_CONSTANT) {
        fork_path(unfolder, move, path, test, inner.items[0], &rest);
        fork_path(unfolder, move, path, expr_not(context->pool, test), inner.items[1], &rest);
        return;
      }
      inner = (StmtList){.items = &inner.items[test->value ? 0 : 1], .len = 1};
    }
    Rest *then = ARENA_NEW(context->arena, Rest);
    *then = rest;
    rest = (Rest){.body = inner, .then = then};
  }
  Move unfolded = *move;
  unfolded.guard = path.guard;
  unfolded.body = path.body.len > 0 ? stmt_sequence(context->pool, path.body) : NULL;
  automaton_add_move(&unfolder->result, move->from, state_of(unfolder, move->to, path.phase),
                     unfolded);
}

static void expand(Unfolder *unfolder, guint state, Valuation *values) {
  ObserverContext *context = unfolder->context;
  const IndexList code = unfolder->phases.lists.items[state];
  FOR_EACH (const guint index, unfolder->unfolded) {
    valuation_set(values, index, context->no);
  }
  for (guint i = 1; i < code.len; i += 2)
    valuation_set(values, code.items[i], expr_constant(context->pool, (gint32)code.items[i + 1]));
  FOR_EACH (const guint number, unfolder->outgoing[code.items[0]]) {
    Move move = unfolder->folded->moves.items[number];
    const Expr *guard = valuation_evaluate(values, move.guard);
    if (expr_is_constant(guard, 0))
      continue;
    move.from = state;
    g_auto(Valuation) phase = {context, values, NULL};
    g_auto(Valuation) counters = {context, values, NULL};
    follow(unfolder, &move, (Path){.guard = guard, .phase = &phase, .counters = &counters},
           (Rest){.body = {.items = &move.body, .len = move.body != NULL}});
  }
}

/* `unwind` of Knapp and Wuttke, section 4.1, with the sharing of states of section 5.1. There it
 * unwinds one basic interaction, and here the whole automaton. */
RegisterAutomaton automaton_unfold(const RegisterAutomaton *automaton, Unfolding unfolding) {
  ObserverContext *context = automaton->context;
  Unfolder unfolder = {.folded = automaton,
                       .context = context,
                       .unfolding = unfolding,
                       .outgoing = automaton_outgoing(automaton),
                       .phases = catalogue_new(context->arena),
                       .result = {.context = context}};
  g_auto(Visitor) visitor = {.expr = note_read, .stmt = note_assignment, .data = &unfolder};
  FOR_EACH (const Move move, automaton->moves) {
    visit_expr(&visitor, move.guard);
    visit_stmt(&visitor, move.body);
  }
  unfolder.unfolded = set_from(unfolder.unfolded);

  g_auto(Valuation) values = {.context = context};
  FOR_EACH (const guint index, unfolder.unfolded) {
    valuation_set(&values, index,
                  expr_constant(context->pool, context->registers.items[index].initial));
  }
  state_of(&unfolder, 0, &values);
  for (guint state = 0; state < unfolder.result.states.len && context_spend(context, 1); state++)
    expand(&unfolder, state, &values);
  automaton_trim(&unfolder.result);
  return unfolder.result;
}
