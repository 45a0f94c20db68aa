#include "observers/assemble/matcher.h"

#include "observers/moves/builder.h"

Matcher matcher_new(Assembly *assembly, const Term *term) {
  Workbench *bench = assembly->draft.bench;
  Matcher matcher = {.assembly = assembly, .builder = builder_new(bench, assembly->alphabet)};
  matcher.builder.inexact = add_register(bench, "inexact", REGISTER_COUNTER, 1, 0);
  matcher.builder.may_last = term->may_last;
  matcher.running = draft_add_state(&assembly->draft, (ObserverState){.name = "matching"});
  matcher.root = node_build_root(&matcher.builder, term);
  if (matcher.builder.refresh.len > 0)
    matcher.refresh = stmt_block(bench->pool, "read conditions",
                                 stmt_sequence(bench->pool, matcher.builder.refresh));
  return matcher;
}

MoveList matcher_running_moves(const Matcher *matcher) {
  Assembly *assembly = matcher->assembly;
  Workbench *bench = assembly->draft.bench;
  MoveList moves = matcher->root->moves;
  if (assembly->steps)
    LIST_PUSH(bench->arena, moves,
              ((Move){.letters = assembly->steps->all, .guard = bench->yes, .name = "a step"}));
  for (guint i = 0; i < moves.len; i++) {
    Move *move = &moves.items[i];
    move->body = move->overflows ? NULL : stmt_then(bench->pool, move->body, matcher->refresh);
  }
  return moves;
}

void matcher_add_move(const Matcher *matcher, guint from, Move move) {
  Assembly *assembly = matcher->assembly;
  draft_add_move(&assembly->draft, from, move.overflows ? assembly->given_up : matcher->running,
                 move);
}

void matcher_add_ending(const Matcher *matcher, guint from, guint to, Move move) {
  Draft *draft = &matcher->assembly->draft;
  Workbench *bench = draft->bench;
  const Expr *is_exact = register_is_clear(bench, matcher->builder.inexact);
  const Expr *ends = expr_and(bench->pool, matcher->root->is_final, move.guard);
  move.guard = expr_and(bench->pool, ends, is_exact);
  draft_add_move(draft, from, to, move);
  draft_add_move(draft, from, matcher->assembly->given_up,
                 (Move){.guard = expr_and(bench->pool, expr_not(bench->pool, is_exact), ends),
                        .name = "the lifelines have drifted too far"});
}
