#include "observers/assemble/matcher.h"

#include "observers/assemble/obligation.h"
#include "observers/registers/recurrence.h"
#include "observers/registers/valuation.h"

typedef struct {
  Assembly *assembly;
  Builder builder;
  const Node *root;
  const Stmt *refresh; /* after every move and step; NULL for none */
  guint running;       /* the state */
} Matcher;

static Matcher matcher_new(Assembly *assembly, const Term *term) {
  Workbench *bench = assembly->draft.bench;
  Matcher matcher = {.assembly = assembly,
                     .builder = {.bench = bench,
                                 .alphabet = assembly->alphabet,
                                 .inexact = add_register(bench, "inexact", REGISTER_COUNTER, 1, 0),
                                 .may_last = term->may_last},
                     .running =
                         draft_add_state(&assembly->draft, (ObserverState){.name = "matching"})};
  matcher.root = node_build_root(&matcher.builder, term);
  if (matcher.builder.refresh.len > 0)
    matcher.refresh = stmt_block(bench->pool, "read conditions",
                                 stmt_sequence(bench->pool, matcher.builder.refresh));
  return matcher;
}

/* The moves of the root, and one that lets steps pass if they are shown. */
static MoveList running_moves(const Matcher *matcher) {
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

static void add_move(const Matcher *matcher, guint from, Move move) {
  Assembly *assembly = matcher->assembly;
  draft_add_move(&assembly->draft, from, move.overflows ? assembly->given_up : matcher->running,
                 move);
}

/* Adds `move` as the silent move that ends the match; an approximate match gives up. */
static void add_ending(const Matcher *matcher, guint from, guint to, Move move) {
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

/* ---- Traces ---- */

static void gather_fragments(const UmlOperand *operand, GHashTable *fragments) {
  FOR_EACH (UmlFragment *fragment, operand->fragments) {
    g_hash_table_add(fragments, fragment);
    FOR_EACH (const UmlOperand *inner, fragment->operands)
      gather_fragments(inner, fragments);
  }
}

/* Returns whether one of `moves` that is drawn in the required operand has been made. */
static const Expr *note_required(const Assembly *assembly, MoveList moves) {
  Workbench *bench = assembly->draft.bench;
  if (!assembly->required)
    return bench->yes;
  g_autoptr(GHashTable) inside = g_hash_table_new(NULL, NULL);
  gather_fragments(assembly->required, inside);
  const guint taken = add_register(bench, "taken", REGISTER_COUNTER, 1, 0);
  for (guint i = 0; i < moves.len; i++) {
    Move *move = &moves.items[i];
    if (move->drawn && g_hash_table_contains(inside, move->drawn->fragment))
      move->body = stmt_then(bench->pool, move->body, stmt_set(bench->pool, taken, 1));
  }
  return register_is_set(bench, taken);
}

Entry match_traces(Assembly *assembly, const Term *term) {
  const Matcher matcher = matcher_new(assembly, term);
  Workbench *bench = assembly->draft.bench;
  const MoveList moves = running_moves(&matcher);
  const Move ending = {.guard = note_required(assembly, moves), .name = "all has happened"};
  if (matcher.builder.may_last) {
    const Expr *counts =
        expr_and(bench->pool, register_is_clear(bench, matcher.builder.inexact), ending.guard);
    const Recurrence recurrence = {moves, matcher.running, assembly->given_up,
                                   expr_and(bench->pool, matcher.root->lasts, counts),
                                   matcher.builder.seen};
    add_ending(&matcher, draft_add_recurrence(&assembly->draft, recurrence), assembly->accepted,
               ending);
  } else {
    FOR_EACH (const Move move, moves) {
      add_move(&matcher, matcher.running, move);
    }
  }
  add_ending(&matcher, matcher.running, assembly->accepted, ending);
  return (Entry){matcher.running, NULL};
}

/* ---- A message that comes early ---- */

/* By state: whether `class` is not allowed there, but is after some further events. */
static bool *allowed_only_later(Workbench *bench, const Subsets *subsets,
                                const LetterClass *class) {
  bool *is_ahead = ARENA_ARRAY(bench->arena, bool, subsets->count);
  for (bool has_grown = true;
       has_grown && workbench_spend(bench, subsets->count * subsets->classes.len);) {
    has_grown = false;
    for (guint state = subsets->count; state-- > SUBSET_FIRST;) {
      const bool was_ahead = is_ahead[state];
      is_ahead[state] |= class->next.items[state] != SUBSET_EMPTY;
      FOR_EACH (const LetterClass other, subsets->classes)
        is_ahead[state] |= is_ahead[other.next.items[state]];
      has_grown |= is_ahead[state] != was_ahead;
    }
  }
  for (guint state = 0; state < subsets->count; state++)
    is_ahead[state] &= class->next.items[state] == SUBSET_EMPTY;
  return is_ahead;
}

Entry match_early(Assembly *assembly, const Term *term, IndexSet letters, bool must_begin) {
  Draft *draft = &assembly->draft;
  Workbench *bench = draft->bench;
  const guint running = draft_add_state(draft, (ObserverState){.name = "matching"});
  Builder builder = {.bench = bench, .alphabet = assembly->alphabet, .inexact = NO_INDEX};
  const Subsets *subsets = subsets_new(&builder, term, false);
  FOR_EACH (const LetterClass class, subsets->classes) {
    if (bench->has_failed)
      break;
    const Expr *is_lost =
        expr_or(bench->pool, subsets_lead_to(bench, subsets, &class, SUBSET_EMPTY),
                subsets_lead_to(bench, subsets, &class, SUBSET_OVERFLOW));
    draft_add_move(draft, running, running,
                   (Move){.letters = class.letters,
                          .guard = expr_not(bench->pool, is_lost),
                          .body = class.advance,
                          .name = "as drawn"});
    const IndexSet asked = set_common(bench->arena, class.letters, letters);
    if (asked.len == 0)
      continue;
    bool *is_early = allowed_only_later(bench, subsets, &class);
    is_early[subsets->initial] &= !must_begin;
    draft_add_move(draft, running, assembly->accepted,
                   (Move){.letters = asked,
                          .guard = subsets_among(bench, subsets, is_early),
                          .name = "too early"});
  }
  return (Entry){running, NULL};
}

/* ---- Violations of an `assert` ---- */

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
    add_move(matcher, matcher->running, single);
  }
  if (move.letters.len > 0)
    add_move(matcher, matcher->running, move);
}

/* Until all that precedes the `assert` has happened, no event violates it. */
static void add_approach(const Matcher *matcher, const Expr *is_unfinished) {
  Workbench *bench = matcher->builder.bench;
  const Expr **is_watched =
      ARENA_ARRAY(bench->arena, const Expr *, alphabet_names(matcher->assembly->alphabet).len);
  const MoveList moves = running_moves(matcher);
  FOR_EACH (const Move move, moves) {
    for (guint i = 0; move.is_probe && i < move.letters.len; i++)
      is_watched[move.letters.items[i]] = move.guard;
  }
  FOR_EACH (Move move, moves) {
    move.guard = expr_and(bench->pool, move.guard, is_unfinished);
    if (move.surrounds)
      add_ignored(matcher, move, is_watched);
    else if (!move.is_probe)
      add_move(matcher, matcher->running, move);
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
  add_ending(&matcher, matcher.running, asserting,
             (Move){.guard = is_unfinished,
                    .body = stmt_then(pool, forget, watched->meet),
                    .name = "`assert` is reached"});
  add_obligation(assembly, watched, asserting, is_unfinished);
  return (Entry){matcher.running, matcher.refresh};
}
