#include "observers/moves/deadlines.h"

#include "observers/registers/durations.h"

enum { MAX_ENDING_TOGETHER = 8 };

/* What is known of one duration, by state. */
typedef struct {
  bool *awaits;  /* its end can come before its start */
  bool *escapes; /* a trace may do without that end */
} Outlook;

struct Deadlines {
  ObserverContext *context;
  const RegisterAutomaton *automaton;
  const IndexList *outgoing;
  guint count; /* of timings */
  Outlook *outlooks;
  Catalogue effects; /* twice a timing to stop it, and one more to start it */
  bool may_give_up;
};

/* Adds the states that lead to a member by moves which are not of `barrier`. */
static void close_backwards(const Deadlines *deadlines, bool *is_member,
                            const UmlFragment *barrier) {
  const MoveList moves = deadlines->automaton->moves;
  for (bool has_grown = true; has_grown && context_spend(deadlines->context, moves.len);) {
    has_grown = false;
    for (guint i = moves.len; i-- > 0;) {
      const Move *move = &moves.items[i];
      if (!is_member[move->from] && is_member[move->to] && !move_is_of(move, barrier))
        has_grown = is_member[move->from] = true;
    }
  }
}

static Outlook outlook_of(const Deadlines *deadlines, guint index) {
  ObserverContext *context = deadlines->context;
  const RegisterAutomaton *automaton = deadlines->automaton;
  const Timing *timing = &context->timings.items[index];
  const Outlook outlook = {ARENA_ARRAY(context->arena, bool, automaton->states.len),
                           ARENA_ARRAY(context->arena, bool, automaton->states.len)};
  FOR_EACH (const Move move, automaton->moves) {
    const ObserverState *to = &automaton->states.items[move.to];
    if (move_is_of(&move, timing->to)) {
      outlook.awaits[move.from] = context->stopwatches.items[index].is_deadline = true;
      continue;
    }
    outlook.escapes[move.from] |= to->is_accepting || to->gives_up ||
                                  (to->is_recurrent && move.letters.len > 0) ||
                                  move_is_of(&move, timing->from);
  }
  close_backwards(deadlines, outlook.awaits, timing->from);
  close_backwards(deadlines, outlook.escapes, timing->to);
  return outlook;
}

Deadlines *deadlines_new(const RegisterAutomaton *automaton, const IndexList *outgoing,
                         bool counts) {
  ObserverContext *context = automaton->context;
  Deadlines *deadlines = ARENA_NEW(context->arena, Deadlines);
  *deadlines = (Deadlines){.context = context,
                           .automaton = automaton,
                           .outgoing = outgoing,
                           .count = counts ? context->timings.len : 0,
                           .outlooks = ARENA_ARRAY(context->arena, Outlook, context->timings.len),
                           .effects = catalogue_new(context->arena)};
  catalogue_number(&deadlines->effects, (IndexList){0});
  for (guint i = 0; i < deadlines->count; i++)
    deadlines->outlooks[i] = outlook_of(deadlines, i);
  return deadlines;
}

/* ---- Letters ---- */

static IndexSet timings_ended_by(const Deadlines *deadlines, guint letter) {
  IndexSet ended = {0};
  for (guint i = 0; i < deadlines->count; i++) {
    FOR_EACH (const Move move, deadlines->automaton->moves) {
      if (move_is_of(&move, deadlines->context->timings.items[i].to) &&
          set_has(move.letters, letter)) {
        LIST_PUSH(deadlines->context->arena, ended, i);
        break;
      }
    }
  }
  return ended;
}

TimedLetterList deadlines_split_letters(const Deadlines *deadlines, IndexSet letters) {
  ObserverContext *context = deadlines->context;
  TimedLetterList split = {0};
  FOR_EACH (const guint letter, letters) {
    IndexSet ended = timings_ended_by(deadlines, letter);
    if (ended.len > 0 && !context_allows(context, ended.len, MAX_ENDING_TOGETHER,
                                         "durations that end with like events of an `assert`"))
      ended.len = 0;
    for (guint bits = 0; bits < 1U << ended.len; bits++) {
      TimedLetter timed = {.letter = letter, .guard = context->yes};
      for (guint i = 0; i < ended.len; i++) {
        const Expr *is_within = context->timings.items[ended.items[i]].is_within;
        const bool is_missed = bits >> i & 1U;
        timed.guard = expr_and(context->pool, timed.guard,
                               is_missed ? expr_not(context->pool, is_within) : is_within);
        if (is_missed)
          LIST_PUSH(context->arena, timed.missed, ended.items[i]);
      }
      LIST_PUSH(context->arena, split, timed);
    }
  }
  return split;
}

bool deadlines_allow(const Deadlines *deadlines, const TimedLetter *letter, const Move *move) {
  FOR_EACH (const guint missed, letter->missed) {
    if (move_is_of(move, deadlines->context->timings.items[missed].to))
      return false;
  }
  return true;
}

/* ---- Stopwatches ---- */

/* Ticks find a run that misses one bound, but perhaps none that must go on to miss another. */
static MoveList moves_on(const Deadlines *deadlines, IndexSet states, const TimedLetter *letter) {
  MoveList moves = {0};
  bool is_any_refused = false;
  FOR_EACH (const guint state, states) {
    FOR_EACH (const guint number, deadlines->outgoing[state]) {
      const Move *move = &deadlines->automaton->moves.items[number];
      if (!set_has(move->letters, letter->letter))
        continue;
      if (deadlines_allow(deadlines, letter, move))
        LIST_PUSH(deadlines->context->arena, moves, *move);
      else
        is_any_refused = true;
    }
  }
  deadlines->context->needs_dense_time |= is_any_refused && moves.len > 0;
  return moves;
}

guint deadlines_effect(Deadlines *deadlines, IndexSet states, const TimedLetter *letter) {
  if (deadlines->count == 0)
    return 0;
  ObserverContext *context = deadlines->context;
  const MoveList moves = moves_on(deadlines, states, letter);
  IndexList effect = {0};
  for (guint i = 0; i < deadlines->count; i++) {
    const Timing *timing = &context->timings.items[i];
    bool starts = false;
    bool stops = false;
    bool goes_on = false;
    bool rests = false;
    FOR_EACH (const Move move, moves) {
      const bool is_start = move_is_of(&move, timing->from);
      const bool is_end = move_is_of(&move, timing->to);
      const bool awaits = !is_start && deadlines->outlooks[i].awaits[move.to];
      starts |= is_start;
      stops |= is_end;
      goes_on |= awaits && !is_end;
      rests |= awaits && is_end;
    }
    if (((starts || stops) && goes_on) || (starts && rests))
      return NO_INDEX;
    if (starts || stops)
      LIST_PUSH(context->arena, effect, 2 * i + starts);
    deadlines->may_give_up |= starts && timing->may_overlap;
  }
  return catalogue_number(&deadlines->effects, effect);
}

const Stmt *deadlines_statement(const Deadlines *deadlines, guint effect, const Stmt *give_up) {
  ExprPool *pool = deadlines->context->pool;
  const Stmt *all = NULL;
  FOR_EACH (const guint part, deadlines->effects.lists.items[effect]) {
    const Timing *timing = &deadlines->context->timings.items[part / 2];
    if (part % 2 == 1 && timing->may_overlap)
      all = stmt_then(pool, all, stmt_if(pool, timing->is_running, give_up, NULL));
    all = stmt_then(pool, all, part % 2 == 1 ? timing->start : timing->stop);
  }
  return all;
}

bool deadlines_may_give_up(const Deadlines *deadlines) { return deadlines->may_give_up; }

const Expr *deadlines_have_passed(const Deadlines *deadlines, IndexSet states) {
  ObserverContext *context = deadlines->context;
  if (deadlines->count == 0)
    return context->no;
  const Expr *all = context->yes;
  FOR_EACH (const guint state, states) {
    const Expr *any = context->no;
    for (guint i = 0; i < deadlines->count; i++) {
      const Outlook *outlook = &deadlines->outlooks[i];
      if (outlook->awaits[state] && !outlook->escapes[state] &&
          !context->stopwatches.items[i].interval.is_unbounded)
        any = expr_or(context->pool, any, context->timings.items[i].is_late);
    }
    context->needs_dense_time |=
        all->kind != EXPR_CONSTANT && any->kind != EXPR_CONSTANT && any != all;
    all = expr_and(context->pool, all, any);
  }
  return all;
}
