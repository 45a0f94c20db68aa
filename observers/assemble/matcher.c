#include "observers/assemble/matcher.h"

#include "observers/moves/builder.h"
#include "observers/registers/durations.h"

Matcher matcher_new(Assembly *assembly, const Term *term) {
  ObserverContext *context = assembly->automaton.context;
  Matcher matcher = {.assembly = assembly, .builder = builder_new(context, assembly->alphabet)};
  matcher.builder.inexact = add_register(context, "inexact", REGISTER_COUNTER, 1, 0);
  matcher.builder.may_last = term->may_last;
  matcher.running = automaton_add_state(&assembly->automaton, (ObserverState){.name = "matching"});
  matcher.root = node_build_root(&matcher.builder, term);
  matcher.measured =
      assembly->measures ? add_register(context, "measured", REGISTER_COUNTER, 1, 0) : NO_INDEX;
  if (matcher.builder.refresh.len > 0)
    matcher.refresh = stmt_block(context->pool, "read conditions",
                                 stmt_sequence(context->pool, matcher.builder.refresh));
  return matcher;
}

MoveList matcher_running_moves(const Matcher *matcher) {
  Assembly *assembly = matcher->assembly;
  ObserverContext *context = assembly->automaton.context;
  MoveList moves = matcher->root->moves;
  if (context->timings.len > 0)
    moves = keep_durations(context, moves, matcher->measured);
  if (assembly->steps)
    LIST_PUSH(context->arena, moves,
              ((Move){.letters = assembly->steps->all, .guard = context->yes, .name = "a step"}));
  for (guint i = 0; i < moves.len; i++) {
    Move *move = &moves.items[i];
    move->body = move->overflows ? NULL : stmt_then(context->pool, move->body, matcher->refresh);
  }
  return moves;
}

void matcher_add_move(const Matcher *matcher, guint from, Move move) {
  Assembly *assembly = matcher->assembly;
  automaton_add_move(&assembly->automaton, from,
                     move.overflows ? assembly->given_up : matcher->running, move);
}

void matcher_add_ending(const Matcher *matcher, guint from, guint to, Move move) {
  RegisterAutomaton *automaton = &matcher->assembly->automaton;
  ObserverContext *context = automaton->context;
  const Expr *is_exact = register_is_clear(context, matcher->builder.inexact);
  const Expr *ends = expr_and(context->pool, matcher->root->is_final, move.guard);
  move.guard = expr_and(context->pool, ends, is_exact);
  automaton_add_move(automaton, from, to, move);
  automaton_add_move(
      automaton, from, matcher->assembly->given_up,
      (Move){.guard = expr_and(context->pool, expr_not(context->pool, is_exact), ends),
             .name = "the lifelines have drifted too far"});
}
