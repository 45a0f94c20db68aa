#include "observers/assemble/traces.h"

#include "observers/registers/recurrence.h"

static void gather_fragments(const UmlOperand *operand, GHashTable *fragments) {
  FOR_EACH (UmlFragment *fragment, operand->fragments) {
    g_hash_table_add(fragments, fragment);
    FOR_EACH (const UmlOperand *inner, fragment->operands)
      gather_fragments(inner, fragments);
  }
}

/* Returns whether one of `moves` that is drawn in the required operand has been made. */
static const Expr *note_required(const Assembly *assembly, MoveList moves) {
  ObserverContext *context = assembly->automaton.context;
  if (!assembly->required)
    return context->yes;
  g_autoptr(GHashTable) inside = g_hash_table_new(NULL, NULL);
  gather_fragments(assembly->required, inside);
  const guint taken = add_register(context, "taken", REGISTER_COUNTER, 1, 0);
  for (guint i = 0; i < moves.len; i++) {
    Move *move = &moves.items[i];
    if (move->drawn && g_hash_table_contains(inside, move->drawn->fragment))
      move->body = stmt_then(context->pool, move->body, stmt_set(context->pool, taken, 1));
  }
  return register_is_set(context, taken);
}

Entry match_traces(Assembly *assembly, const Term *term) {
  const Matcher matcher = matcher_new(assembly, term);
  ObserverContext *context = assembly->automaton.context;
  const MoveList moves = matcher_running_moves(&matcher);
  Move ending = {.guard = note_required(assembly, moves), .name = "all has happened"};
  if (matcher.measured != NO_INDEX)
    ending.guard =
        expr_and(context->pool, ending.guard, register_is_set(context, matcher.measured));
  if (matcher.builder.may_last) {
    const Expr *counts =
        expr_and(context->pool, register_is_clear(context, matcher.builder.inexact), ending.guard);
    const Recurrence recurrence = {moves, matcher.running, assembly->given_up,
                                   expr_and(context->pool, matcher.root->lasts, counts),
                                   matcher.builder.seen};
    matcher_add_ending(&matcher, automaton_add_recurrence(&assembly->automaton, recurrence),
                       assembly->accepted, ending);
  } else {
    FOR_EACH (const Move move, moves) {
      matcher_add_move(&matcher, matcher.running, move);
    }
  }
  matcher_add_ending(&matcher, matcher.running, assembly->accepted, ending);
  return (Entry){matcher.running, NULL};
}
