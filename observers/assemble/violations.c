#include "observers/assemble/violations.h"

#include "observers/assemble/obligation.h"
#include "observers/registers/valuation.h"

/* A condition of the operand is met only once what precedes it allows. */
static const Stmt *meet_when_due(const Matcher *matcher) {
  ObserverContext *context = matcher->builder.context;
  const Subsets *monitor = matcher->builder.monitor;
  g_auto(Valuation) due = {.context = context};
  guint next = 0;
  FOR_EACH (const Move move, matcher->root->moves) {
    if (move.is_probe && move.letters.len == 0)
      valuation_set(&due, monitor->conditions.items[next++], move.guard);
  }
  return valuation_substitute(&due, monitor->meet);
}

/* An `ignore` round the `assert` must not swallow an event that the operand can take. */
static void add_ignored(const Matcher *matcher, Move move, const Expr *const *is_monitored) {
  ObserverContext *context = matcher->builder.context;
  const IndexSet letters = move.letters;
  move.letters = (IndexSet){0};
  FOR_EACH (const guint letter, letters) {
    if (!is_monitored[letter]) {
      LIST_PUSH(context->arena, move.letters, letter);
      continue;
    }
    Move single = move;
    single.letters = set_of(context->arena, letter);
    single.guard =
        expr_and(context->pool, move.guard, expr_not(context->pool, is_monitored[letter]));
    matcher_add_move(matcher, matcher->running, single);
  }
  if (move.letters.len > 0)
    matcher_add_move(matcher, matcher->running, move);
}

/* Until all that precedes the `assert` has happened, no event violates it. */
static void add_approach(const Matcher *matcher, const Expr *is_unfinished) {
  ObserverContext *context = matcher->builder.context;
  const Expr **is_monitored =
      ARENA_ARRAY(context->arena, const Expr *, alphabet_names(matcher->assembly->alphabet).len);
  const MoveList moves = matcher_running_moves(matcher);
  FOR_EACH (const Move move, moves) {
    for (guint i = 0; move.is_probe && i < move.letters.len; i++) {
      const Expr **known = &is_monitored[move.letters.items[i]];
      *known = *known ? expr_or(context->pool, *known, move.guard) : move.guard;
    }
  }
  FOR_EACH (Move move, moves) {
    move.guard = expr_and(context->pool, move.guard, is_unfinished);
    if (move.surrounds)
      add_ignored(matcher, move, is_monitored);
    else if (!move.is_probe)
      matcher_add_move(matcher, matcher->running, move);
  }
}

/* Clears all but the monitor, and the variables that it may read. */
static const Stmt *forget_approach(const Matcher *matcher) {
  ObserverContext *context = matcher->builder.context;
  const Span span = matcher->root->span;
  StmtList body = {0};
  for (guint i = span.first; i < span.end; i++) {
    if (i != matcher->builder.monitor->state && !context->registers.items[i].is_binding)
      LIST_PUSH(context->arena, body, stmt_set(context->pool, i, 0));
  }
  return stmt_block(context->pool, "drop", stmt_sequence(context->pool, body));
}

Entry match_violations(Assembly *assembly, const Term *term) {
  RegisterAutomaton *automaton = &assembly->automaton;
  ObserverContext *context = automaton->context;
  ExprPool *pool = context->pool;
  Matcher matcher = matcher_new(assembly, term);
  const Subsets *monitor = matcher.builder.monitor;
  if (context->has_failed || monitor->initial == SUBSET_FINISHED)
    return (Entry){matcher.running, NULL};
  matcher.refresh = stmt_then(pool, matcher.refresh, meet_when_due(&matcher));
  const Expr *is_unfinished =
      monitor->meet ? register_compare(context, monitor->state, OP_NE, SUBSET_FINISHED)
                    : context->yes;
  add_approach(&matcher, is_unfinished);

  const guint asserting = automaton_add_state(automaton, (ObserverState){.name = "asserting"});
  const Stmt *forget = forget_approach(&matcher);
  matcher_add_ending(&matcher, matcher.running, asserting,
                     (Move){.guard = is_unfinished,
                            .body = stmt_then(pool, forget, monitor->meet),
                            .name = "`assert` is reached"});
  add_obligation(assembly, monitor, asserting, is_unfinished);
  return (Entry){matcher.running, matcher.refresh};
}
