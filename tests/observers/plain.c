#include "tests/observers/plain.h"

/* Event i is at time 2i + 1, and the moment before it at time 2i. */
enum { NEVER = 2 * MOST_EVENTS + 2, WHOLE = LIFELINES };

/* What follows a `break` is skipped as far as its fragment reaches, and all that follows the
 * operand of a `neg`. */
typedef enum { THROUGH, BROKEN, VIOLATED } Ending;

/* One way to find a trace in the run. Entry WHOLE is for all lifelines. */
typedef struct {
  guint16 events; /* as bits */
  guint8 first[LIFELINES + 1], last[LIFELINES + 1];
  Ending ending;
} Match;

typedef struct {
  LIST(Match) all;
  GHashTable *known;
} Matches;

typedef struct {
  Arena *arena;
  const PlainRun *run;
  guint start;
} Matcher;

static Matches match_tree(const Matcher *matcher, const Tree *tree);

static Match empty_match(void) {
  Match match = {0};
  for (guint i = 0; i <= WHOLE; i++)
    match.first[i] = NEVER;
  return match;
}

static Match with_time(Match match, guint lifelines, guint time) {
  for (guint i = 0; i <= WHOLE; i++) {
    if (i == WHOLE || (lifelines >> i & 1U)) {
      match.first[i] = MIN(match.first[i], time);
      match.last[i] = MAX(match.last[i], time);
    }
  }
  return match;
}

static guint lifeline_of(PlainEvent event) { return event.is_send ? event.from : event.to; }

static Match with_events(const Matcher *matcher, Match match, guint events) {
  for (guint i = 0; i < matcher->run->length; i++) {
    if (events >> i & 1U)
      match = with_time(match, 1U << lifeline_of(matcher->run->events[i]), 2 * i + 1);
  }
  match.events |= events;
  return match;
}

static void add(const Matcher *matcher, Matches *matches, Match match) {
  if (!matches->known)
    matches->known = arena_adopt(matcher->arena, g_hash_table_new(g_int64_hash, g_int64_equal),
                                 (GDestroyNotify)g_hash_table_unref);
  guint64 code = match.events * (VIOLATED + 1U) + match.ending;
  for (guint i = 0; i <= WHOLE; i++)
    code = (code * (NEVER + 1) + match.first[i]) * (NEVER + 1) + match.last[i];
  if (g_hash_table_contains(matches->known, &code))
    return;
  guint64 *key = ARENA_NEW(matcher->arena, guint64);
  *key = code;
  g_hash_table_add(matches->known, key);
  LIST_PUSH(matcher->arena, matches->all, match);
}

static Matches only_empty(const Matcher *matcher) {
  Matches matches = {0};
  add(matcher, &matches, empty_match());
  return matches;
}

static void add_all(const Matcher *matcher, Matches *matches, Matches more) {
  FOR_EACH (const Match match, more.all) {
    add(matcher, matches, match);
  }
}

static Matches combine(const Matcher *matcher, UmlFragmentKind kind, Matches a, Matches b) {
  Matches both = {0};
  FOR_EACH (const Match first, a.all) {
    if (first.ending != THROUGH) {
      add(matcher, &both, first);
      continue;
    }
    FOR_EACH (Match second, b.all) {
      bool fits = !(first.events & second.events);
      for (guint i = 0; fits && i <= WHOLE; i++) {
        if (kind == (i == WHOLE ? UML_STRICT : UML_SEQ))
          fits = first.last[i] <= second.first[i];
        second.first[i] = MIN(first.first[i], second.first[i]);
        second.last[i] = MAX(first.last[i], second.last[i]);
      }
      second.events |= first.events;
      if (fits)
        add(matcher, &both, second);
    }
  }
  return both;
}

static Matches mended(const Matcher *matcher, Matches matches) {
  Matches whole = {0};
  FOR_EACH (Match match, matches.all) {
    match.ending = match.ending == BROKEN ? THROUGH : match.ending;
    add(matcher, &whole, match);
  }
  return whole;
}

/* ---- Conditions ---- */

static bool holds(const Matcher *matcher, guint lifelines, guint moment) {
  return (matcher->run->truths[moment] & lifelines) == lifelines;
}

static Matches match_condition(const Matcher *matcher, guint lifelines) {
  Matches matches = {0};
  for (guint moment = matcher->start; moment <= matcher->run->length; moment++) {
    if (holds(matcher, lifelines, moment))
      add(matcher, &matches, with_time(empty_match(), lifelines, 2 * moment));
  }
  return matches;
}

static Matches match_else(const Matcher *matcher, const Tree *fragment) {
  Matches matches = {0};
  for (guint moment = matcher->start; moment <= matcher->run->length; moment++) {
    guint lifelines = 0;
    bool any_holds = false;
    FOR_EACH (const Tree *operand, fragment->parts) {
      lifelines |= (guint)MAX(operand->guard, 0);
      any_holds |= operand->guard > 0 && holds(matcher, (guint)operand->guard, moment);
    }
    if (!any_holds)
      add(matcher, &matches,
          lifelines ? with_time(empty_match(), lifelines, 2 * moment) : empty_match());
  }
  return matches;
}

static Matches match_operand(const Matcher *matcher, const Tree *fragment, const Tree *operand) {
  const Matches body = match_tree(matcher, operand);
  if (operand->guard == NO_GUARD)
    return body;
  return combine(matcher, UML_STRICT,
                 operand->guard == ELSE ? match_else(matcher, fragment)
                                        : match_condition(matcher, (guint)operand->guard),
                 body);
}

/* ---- Fragments ---- */

static bool is_end_of(PlainEvent event, const Tree *message, bool is_send) {
  return event.is_send == is_send && event.from == message->from && event.to == message->to &&
         event.signal == message->signal &&
         (message->argument == ANY_ARGUMENT || message->argument == event.argument);
}

static Matches match_message(const Matcher *matcher, const Tree *message) {
  const PlainRun *run = matcher->run;
  Matches matches = {0};
  for (guint send = matcher->start; send < run->length; send++) {
    for (guint receive = send + 1; receive < run->length; receive++) {
      if (is_end_of(run->events[send], message, true) &&
          is_end_of(run->events[receive], message, false))
        add(matcher, &matches, with_events(matcher, empty_match(), 1U << send | 1U << receive));
    }
  }
  return matches;
}

/* Every choice of events with these signals, except the events of one of `excluded`. */
static Matches match_any(const Matcher *matcher, guint signals, Matches excluded) {
  guint allowed = 0;
  for (guint i = matcher->start; i < matcher->run->length; i++)
    allowed |= (signals >> matcher->run->events[i].signal & 1U) << i;
  Matches matches = {0};
  for (guint events = 0; events <= allowed; events++) {
    bool is_excluded = (events & ~allowed) != 0;
    FOR_EACH (const Match match, excluded.all) {
      is_excluded |= match.events == events;
    }
    if (!is_excluded)
      add(matcher, &matches, with_events(matcher, empty_match(), events));
  }
  return matches;
}

static Matches match_choice(const Matcher *matcher, const Tree *tree) {
  Matches matches = {0};
  bool all_guarded = true;
  FOR_EACH (const Tree *operand, tree->parts) {
    all_guarded &= operand->guard > 0;
    const Matches chosen = match_operand(matcher, tree, operand);
    FOR_EACH (Match match, chosen.all) {
      if (match.ending != VIOLATED)
        match.ending = tree->kind == UML_BREAK ? BROKEN : THROUGH;
      add(matcher, &matches, match);
    }
  }
  if (all_guarded || tree->kind != UML_ALT)
    add_all(matcher, &matches, match_else(matcher, tree));
  return matches;
}

static Matches match_loop(const Matcher *matcher, const Tree *loop) {
  const Matches round = match_operand(matcher, loop, loop->parts.items[0]);
  Matches so_far = only_empty(matcher);
  Matches matches = {0};
  for (guint rounds = 0; rounds <= loop->max; rounds++) {
    const guint known = matches.all.len;
    FOR_EACH (const Match match, so_far.all) {
      if (rounds >= loop->min || match.ending != THROUGH)
        add(matcher, &matches, match);
    }
    if (rounds > loop->min && matches.all.len == known)
      break;
    so_far = combine(matcher, loop->kind == UML_LOOP ? UML_SEQ : UML_STRICT, so_far, round);
  }
  return mended(matcher, matches);
}

static guint lifelines_in(const Tree *tree) {
  guint lifelines = tree->lifelines | (guint)MAX(tree->guard, 0);
  if (tree->kind == UML_SEND || tree->kind == UML_NOT)
    lifelines |= tree->kind == UML_NOT ? ~0U : 1U << tree->from | 1U << tree->to;
  FOR_EACH (const Tree *part, tree->parts) {
    lifelines |= lifelines_in(part);
  }
  return lifelines;
}

static Matches uninterrupted(const Matcher *matcher, const Tree *critical, Matches matches) {
  Matches kept = {0};
  FOR_EACH (const Match match, matches.all) {
    bool is_interrupted = false;
    for (guint i = 0; i < matcher->run->length; i++) {
      const bool is_inside = match.first[WHOLE] <= 2 * i && 2 * i + 1 < match.last[WHOLE];
      is_interrupted |= is_inside && !(match.events >> i & 1U) &&
                        (lifelines_in(critical) >> lifeline_of(matcher->run->events[i]) & 1U);
    }
    if (!is_interrupted)
      add(matcher, &kept, match);
  }
  return kept;
}

static Matches match_operands(const Matcher *matcher, const Tree *tree) {
  const UmlFragmentKind kind =
      tree->kind == UML_STRICT || tree->kind == UML_PAR ? tree->kind : UML_SEQ;
  Matches matches = only_empty(matcher);
  FOR_EACH (const Tree *operand, tree->parts) {
    const Matches next = match_operand(matcher, tree, operand);
    matches = combine(matcher, kind, matches, kind == UML_PAR ? mended(matcher, next) : next);
  }
  return tree->kind == UML_REF ? matches : mended(matcher, matches);
}

/* A run goes round it, or violates it. */
static Matches match_neg(const Matcher *matcher, const Tree *tree) {
  Matches matches = only_empty(matcher);
  const Matches operand = match_operands(matcher, tree);
  FOR_EACH (Match match, operand.all) {
    match.ending = VIOLATED;
    add(matcher, &matches, match);
  }
  return matches;
}

static Matches match_tree(const Matcher *matcher, const Tree *tree) {
  switch (tree->kind) {
  case UML_SEND: return match_message(matcher, tree);
  case UML_INVARIANT: return match_condition(matcher, tree->lifelines);
  case UML_ALT:
  case UML_OPT:
  case UML_BREAK: return match_choice(matcher, tree);
  case UML_LOOP:
  case UML_SLOOP: return match_loop(matcher, tree);
  case UML_CRITICAL: return uninterrupted(matcher, tree, match_operands(matcher, tree));
  case UML_NOT: return match_any(matcher, ~0U, match_operands(matcher, tree));
  case UML_NEG: return match_neg(matcher, tree);
  case UML_IGNORE:
  case UML_CONSIDER:
    return combine(
        matcher, UML_PAR,
        match_any(matcher, tree->kind == UML_IGNORE ? tree->signals : ~tree->signals, (Matches){0}),
        match_operands(matcher, tree));
  default: return match_operands(matcher, tree);
  }
}

static bool has_neg(const Tree *tree) {
  FOR_EACH (const Tree *part, tree->parts) {
    if (has_neg(part))
      return true;
  }
  return tree->kind == UML_NEG;
}

guint plain_matches(const Tree *tree, const PlainRun *run, guint start) {
  g_autoptr(Arena) arena = arena_new();
  const Matches matches = match_tree(&(Matcher){arena, run, start}, tree);
  const bool seeks_violations = has_neg(tree);
  guint ends = 0;
  FOR_EACH (const Match match, matches.all) {
    for (guint end = start; end <= run->length; end++) {
      if ((match.ending == VIOLATED) == seeks_violations &&
          match.events == (1U << end) - (1U << start) && match.last[WHOLE] <= 2 * end)
        ends |= 1U << end;
    }
  }
  return ends;
}
