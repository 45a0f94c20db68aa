#include "observers/registers/simplify.h"

#include "observers/registers/valuation.h"
#include "statemachines/system/rewrite.h"

typedef struct {
  ObserverContext *context;
  StmtList assignments;
  bool *is_read;
  bool *varies;
} Usage;

static void note_read(const Expr *expr, void *data) {
  Usage *usage = data;
  if (expr->kind == EXPR_VARIABLE)
    usage->is_read[expr->index] = true;
}

static void note_assignment(const Stmt *stmt, void *data) {
  Usage *usage = data;
  if (stmt->kind == STMT_ASSIGN)
    LIST_PUSH(usage->context->arena, usage->assignments, stmt);
}

static const Expr *fold_constant(const Expr *expr, void *data) {
  const Usage *usage = data;
  if (expr->kind != EXPR_VARIABLE || usage->varies[expr->index])
    return expr;
  return expr_constant(usage->context->pool, usage->context->registers.items[expr->index].initial);
}

static const Stmt *drop_assignment(const Stmt *stmt, void *data) {
  const Usage *usage = data;
  if (stmt->kind == STMT_ASSIGN && !(usage->varies[stmt->index] && usage->is_read[stmt->index]))
    return stmt_nothing(usage->context->pool);
  return stmt;
}

/* Takes every register for a constant until an assignment proves otherwise. */
static void find_varying(Usage *usage) {
  ObserverContext *context = usage->context;
  for (guint i = 0; i < context->registers.len; i++) {
    const RegisterRole role = context->registers.items[i].role;
    usage->varies[i] = role != REGISTER_PHASE && role != REGISTER_COUNTER;
    usage->is_read[i] |= role == REGISTER_OUTPUT;
  }
  for (bool has_grown = true; has_grown && context_spend(context, usage->assignments.len);) {
    has_grown = false;
    g_auto(Rewriter) folder = {.pool = context->pool, .expr = fold_constant, .data = usage};
    FOR_EACH (const Stmt *stmt, usage->assignments) {
      if (!usage->varies[stmt->index] &&
          !expr_is_constant(rewrite_expr(&folder, stmt->value),
                            context->registers.items[stmt->index].initial))
        has_grown = usage->varies[stmt->index] = true;
    }
  }
}

/* Returns whether a move went, after which more may be constant. */
static bool simplify_once(RegisterAutomaton *automaton) {
  ObserverContext *context = automaton->context;
  Usage usage = {.context = context,
                 .is_read = ARENA_ARRAY(context->arena, bool, context->registers.len),
                 .varies = ARENA_ARRAY(context->arena, bool, context->registers.len)};
  g_auto(Visitor) visitor = {.expr = note_read, .stmt = note_assignment, .data = &usage};
  FOR_EACH (const Move move, automaton->moves) {
    visit_expr(&visitor, move.guard);
    visit_stmt(&visitor, move.body);
  }
  find_varying(&usage);

  g_auto(Rewriter) folder = {
      .pool = context->pool, .expr = fold_constant, .stmt = drop_assignment, .data = &usage};
  const MoveList moves = automaton->moves;
  automaton->moves = (MoveList){0};
  FOR_EACH (Move move, moves) {
    move.guard = rewrite_expr(&folder, move.guard);
    move.body = move.body ? rewrite_stmt(&folder, move.body) : NULL;
    automaton_add_move(automaton, move.from, move.to, move);
  }
  automaton_trim(automaton);
  return automaton->moves.len < moves.len;
}

void automaton_simplify(RegisterAutomaton *automaton) {
  enum { PASS_LIMIT = 3 };
  guint passes = 1;
  while (simplify_once(automaton) && passes < PASS_LIMIT)
    passes++;
}
