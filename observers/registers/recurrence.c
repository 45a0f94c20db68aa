#include "observers/registers/recurrence.h"

#include "observers/registers/valuation.h"

/* From the first progress on, the parts that a trace holds only finitely often must rest. */
guint draft_add_recurrence(Draft *draft, Recurrence recurrence) {
  Workbench *bench = draft->bench;
  ExprPool *pool = bench->pool;
  const guint recurrent =
      draft_add_state(draft, (ObserverState){.name = "progress", .is_recurrent = true});
  const guint resting = add_register(bench, "resting", REGISTER_COUNTER, 1, 0);
  const Expr *is_restless = bench->no;
  StmtList reset = {0};
  FOR_EACH (const Move move, recurrence.moves) {
    if (move.is_finite)
      is_restless = register_is_clear(bench, resting);
  }
  FOR_EACH (const guint seen, recurrence.seen) {
    LIST_PUSH(bench->arena, reset, stmt_set(pool, seen, 0));
  }
  LIST_PUSH(bench->arena, reset, stmt_set(pool, resting, 1));
  const Stmt *start_over = stmt_block(pool, "await progress", stmt_sequence(pool, reset));

  FOR_EACH (Move move, recurrence.moves) {
    if (move.is_finite)
      move.guard = expr_and(pool, move.guard, is_restless);
    Move progress = move;
    const Expr *completes = move.is_checkpoint && !move.overflows
                                ? value_after(bench, move.body, recurrence.lasts)
                                : bench->no;
    progress.guard = expr_and(pool, move.guard, completes);
    progress.body = stmt_then(pool, move.body, start_over);
    move.guard = expr_and(pool, move.guard, expr_or(pool, is_restless, expr_not(pool, completes)));
    const guint sources[] = {recurrence.running, recurrent};
    for (guint i = 0; i < G_N_ELEMENTS(sources); i++) {
      draft_add_move(draft, sources[i], move.overflows ? recurrence.given_up : recurrence.running,
                     move);
      draft_add_move(draft, sources[i], recurrent, progress);
    }
  }
  return recurrent;
}
