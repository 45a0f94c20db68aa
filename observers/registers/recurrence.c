#include "observers/registers/recurrence.h"

#include "observers/registers/valuation.h"

/* Knapp and Wuttke, section 4.1, makes a loop recur when the counters of all lifelines are
 * equal, which misses runs in which one always stays ahead. Here it recurs when `lasts` says
 * that there has been progress. From the first progress on, the parts that a trace holds only
 * finitely often must rest. */
guint automaton_add_recurrence(RegisterAutomaton *automaton, Recurrence recurrence) {
  ObserverContext *context = automaton->context;
  ExprPool *pool = context->pool;
  const guint recurrent =
      automaton_add_state(automaton, (ObserverState){.name = "progress", .is_recurrent = true});
  const guint resting = add_register(context, "resting", REGISTER_COUNTER, 1, 0);
  const Expr *is_restless = context->no;
  StmtList reset = {0};
  FOR_EACH (const Move move, recurrence.moves) {
    if (move.is_finite)
      is_restless = register_is_clear(context, resting);
  }
  FOR_EACH (const guint seen, recurrence.seen) {
    LIST_PUSH(context->arena, reset, stmt_set(pool, seen, 0));
  }
  LIST_PUSH(context->arena, reset, stmt_set(pool, resting, 1));
  const Stmt *start_over = stmt_block(pool, "await progress", stmt_sequence(pool, reset));

  FOR_EACH (Move move, recurrence.moves) {
    if (move.is_finite)
      move.guard = expr_and(pool, move.guard, is_restless);
    Move progress = move;
    const Expr *completes = move.is_checkpoint && !move.overflows
                                ? value_after(context, move.body, recurrence.lasts)
                                : context->no;
    progress.guard = expr_and(pool, move.guard, completes);
    progress.body = stmt_then(pool, move.body, start_over);
    move.guard = expr_and(pool, move.guard, expr_or(pool, is_restless, expr_not(pool, completes)));
    const guint sources[] = {recurrence.running, recurrent};
    for (guint i = 0; i < G_N_ELEMENTS(sources); i++) {
      automaton_add_move(automaton, sources[i],
                         move.overflows ? recurrence.given_up : recurrence.running, move);
      automaton_add_move(automaton, sources[i], recurrent, progress);
    }
  }
  return recurrent;
}
