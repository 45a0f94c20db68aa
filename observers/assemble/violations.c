#include "observers/assemble/violations.h"

#include "observers/assemble/obligation.h"
#include "observers/registers/valuation.h"

/* A condition of the operand is met only once what precedes it allows. */
static const Stmt *meet_when_due(const Matcher *matcher) {
  Workbench *bench = matcher->builder.bench;
  const Subsets *watched = matcher->builder.watched;
  g_auto(Valuation) due = {.bench = bench};
  guint next = 0;
  FOR_EACH (const Move move, matcher->root->moves) {
    if (move.is_probe && move.letters.len == 0)
      valuation_set(&due, watched->conditions.items[next++], move.guard);
  }
  return valuation_substitute(&due, watched->meet);
}

/* An `ignore` round the `assert` must not swallow an event that the operand can take. */
static void add_ignored(const Matcher *matcher, Move move, const Expr *const *is_watched) {
  Workbench *bench = matcher->builder.bench;
  const IndexSet letters = move.letters;
  move.letters = (IndexSet){0};
  FOR_EACH (const guint letter, letters) {
    if (!is_watched[letter]) {
      LIST_PUSH(bench->arena, move.letters, letter);
      continue;
    }
    Move single = move;
    single.letters = set_of(bench->arena, letter);
    single.guard = expr_and(bench->pool, move.guard, expr_not(bench->pool, is_watched[letter]));
    matcher_add_move(matcher, matcher->running, single);
  }
  if (move.letters.len > 0)
    matcher_add_move(matcher, matcher->running, move);
}

/* Until all that precedes the `assert` has happened, no event violates it. */
static void add_approach(const Matcher *matcher, const Expr *is_unfinished) {
  Workbench *bench = matcher->builder.bench;
  const Expr **is_watched =
      ARENA_ARRAY(bench->arena, const Expr *, alphabet_names(matcher->assembly->alphabet).len);
  const MoveList moves = matcher_running_moves(matcher);
  FOR_EACH (const Move move, moves) {
    for (guint i = 0; move.is_probe && i < move.letters.len; i++)
      is_watched[move.letters.items[i]] = move.guard;
  }
  FOR_EACH (Move move, moves) {
    move.guard = expr_and(bench->pool, move.guard, is_unfinished);
    if (move.surrounds)
      add_ignored(matcher, move, is_watched);
    else if (!move.is_probe)
      matcher_add_move(matcher, matcher->running, move);
  }
}

Entry match_violations(Assembly *assembly, const Term *term) {
  Draft *draft = &assembly->draft;
  Workbench *bench = draft->bench;
  ExprPool *pool = bench->pool;
  Matcher matcher = matcher_new(assembly, term);
  const Subsets *watched = matcher.builder.watched;
  if (bench->has_failed || watched->initial == SUBSET_FINISHED)
    return (Entry){matcher.running, NULL};
  matcher.refresh = stmt_then(pool, matcher.refresh, meet_when_due(&matcher));
  const Expr *is_unfinished =
      watched->meet ? register_compare(bench, watched->state, OP_NE, SUBSET_FINISHED) : bench->yes;
  add_approach(&matcher, is_unfinished);

  const guint asserting = draft_add_state(draft, (ObserverState){.name = "asserting"});
  const Span span = matcher.root->span;
  const Stmt *forget = stmt_then(pool, span_clear(bench, (Span){span.first, watched->state}),
                                 span_clear(bench, (Span){watched->state + 1, span.end}));
  matcher_add_ending(&matcher, matcher.running, asserting,
                     (Move){.guard = is_unfinished,
                            .body = stmt_then(pool, forget, watched->meet),
                            .name = "`assert` is reached"});
  add_obligation(assembly, watched, asserting, is_unfinished);
  return (Entry){matcher.running, matcher.refresh};
}
