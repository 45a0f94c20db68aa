#include "observers/terms/questions.h"

enum { QUESTION_LIMIT = 256 };

/* The way from the scenario down to a fragment, innermost step first. */
typedef struct Descent {
  const Term *term;
  guint part;
  const struct Descent *outer;
} Descent;

typedef struct {
  const Terms *terms;
  const ScenarioOptions *options;
  const Term *scenario;
  guint ways;
  QuestionList found;
} Search;

/* `term` as a run gets past it: through each `assert`, and round each `neg`. */
static const Term *passed(const Terms *terms, const Term *term) {
  if (!term->has_question)
    return term;
  if (term->kind == TERM_NEG)
    return term_empty(terms);
  TermList parts = {0};
  FOR_EACH (const Term *part, term->parts) {
    const Term *plain = passed(terms, part);
    LIST_PUSH(terms->bench->arena, parts, plain);
  }
  switch (term->kind) {
  case TERM_ASSERT: return term_join(terms, TERM_SEQ, parts);
  case TERM_LOOP:
  case TERM_SLOOP:
  case TERM_CRITICAL: return term_wrap(terms, *term, term_join(terms, TERM_SEQ, parts));
  default: return term_join(terms, term->kind, parts);
  }
}

/* The same, where only a run that gets to the end of `term` will do. */
static const Term *finished(const Terms *terms, const Term *term) {
  term = passed(terms, term);
  return term->may_last ? term_wrap(terms, (Term){.kind = TERM_FINITE}, term) : term;
}

/* An operand of a `par` need not have got to its end. */
static const Term *beside(const Terms *terms, const Term *term) {
  if (term->kind == TERM_EMPTY)
    return term;
  if (term->kind != TERM_STAR)
    return term_wrap(terms, (Term){.kind = TERM_PREFIX}, term);
  Term *star = ARENA_NEW(terms->bench->arena, Term);
  *star = *term;
  star->surrounds = true;
  return star;
}

/* `inner`, after all of the step's term that comes before its part or beside it. */
static const Term *approach(const Terms *terms, const Descent *step, const Term *inner) {
  const Term *term = step->term;
  TermList parts = {0};
  switch (term->kind) {
  case TERM_SEQ:
  case TERM_STRICT:
  case TERM_PAR:
    for (guint i = 0; i < (term->kind == TERM_PAR ? term->parts.len : step->part); i++) {
      const Term *other =
          i == step->part ? term_empty(terms) : finished(terms, term->parts.items[i]);
      LIST_PUSH(terms->bench->arena, parts, term->kind == TERM_PAR ? beside(terms, other) : other);
    }
    LIST_PUSH(terms->bench->arena, parts, inner);
    return term_join(terms, term->kind, parts);
  case TERM_LOOP:
  case TERM_SLOOP: {
    const Term *body = finished(terms, term->parts.items[0]);
    return term_pair(terms, term->kind == TERM_LOOP ? TERM_SEQ : TERM_STRICT,
                     finished(terms, term_repeat(terms, term, 0, one_less(term->max), body)),
                     inner);
  }
  case TERM_CRITICAL: return term_wrap(terms, *term, inner);
  default: return inner;
  }
}

/* An `assert` allows, besides its operand, what happens beside it, and what follows it
 * weakly on a lifeline that is through with it. */
static const Term *watch_over(const Terms *terms, const Term *operand, const Descent *descent) {
  Arena *arena = terms->bench->arena;
  IndexSet meanwhile = {0};
  IndexSet following = {0};
  for (const Descent *step = descent; step; step = step->outer) {
    const Term *term = step->term;
    for (guint i = 0; i < term->parts.len; i++) {
      const Term *other = term->parts.items[i];
      if (term->kind == TERM_PAR && i != step->part)
        meanwhile = set_union(arena, meanwhile, passed(terms, other)->letters);
      else if ((term->kind == TERM_SEQ && i > step->part) || term->kind == TERM_LOOP)
        following = set_union(arena, following, passed(terms, other)->letters);
    }
  }
  const Term *own = term_pair(terms, TERM_SEQ, operand, term_star(terms, following));
  const IndexSet followed =
      set_union(arena, operand->drawn_letters, set_minus(arena, own->letters, meanwhile));
  return term_wrap(terms, (Term){.kind = TERM_WATCH, .covered = followed},
                   term_pair(terms, TERM_PAR, term_star(terms, meanwhile), own));
}

/* ---- A message that is never received ---- */

static const Term *without_last_receive(const Terms *terms, const Term *term, TermList *receives);

/* The last of the first `count` parts that has an event; NO_INDEX if none has. */
static guint last_with_event(const Term *term, guint count) {
  while (count > 0 && term->parts.items[count - 1]->drawn_letters.len == 0)
    count--;
  return count > 0 ? count - 1 : NO_INDEX;
}

/* The parts up to `last`, or of a `par` all, where `last` lacks its last receive. */
static const Term *cut_part(const Terms *terms, const Term *term, guint last, TermList *receives) {
  const Term *shortened =
      without_last_receive(terms, finished(terms, term->parts.items[last]), receives);
  if (!shortened)
    return NULL;
  TermList parts = {0};
  for (guint i = 0; i < (term->kind == TERM_PAR ? term->parts.len : last + 1); i++) {
    const Term *part = i == last ? shortened : finished(terms, term->parts.items[i]);
    LIST_PUSH(terms->bench->arena, parts, part);
  }
  return term_join(terms, term->kind, parts);
}

/* The traces of `term` that end with a receive by a machine, without that one; NULL if it has
 * none. Adds those receives to `receives`. */
static const Term *without_last_receive(const Terms *terms, const Term *term, TermList *receives) {
  Arena *arena = terms->bench->arena;
  if (term->drawn_letters.len == 0 || !workbench_spend(terms->bench, term->weight))
    return NULL;
  TermList ways = {0};
  const Term *rest = NULL;
  switch (term->kind) {
  case TERM_ATOM:
    if (term->drawn->kind != UML_RECEIVE || !term->drawn->message->sender ||
        !uml_running_machine(term->drawn->receiver))
      return NULL;
    LIST_PUSH(arena, *receives,
              term_event(terms, term->drawn, term->letters, (IndexSet){0}, (IndexSet){0}));
    return term_empty(terms);
  case TERM_SEQ:
  case TERM_STRICT: return cut_part(terms, term, last_with_event(term, term->parts.len), receives);
  case TERM_ALT:
  case TERM_PAR:
    for (guint i = 0; i < term->parts.len; i++) {
      rest = term->kind == TERM_PAR ? cut_part(terms, term, i, receives)
                                    : without_last_receive(terms, term->parts.items[i], receives);
      if (rest)
        LIST_PUSH(arena, ways, rest);
    }
    return ways.len > 0 ? term_join(terms, TERM_ALT, ways) : NULL;
  case TERM_LOOP:
  case TERM_SLOOP:
    rest = without_last_receive(terms, term->parts.items[0], receives);
    return rest ? approach(terms, &(Descent){.term = term}, rest) : NULL;
  case TERM_CRITICAL: return without_last_receive(terms, term->parts.items[0], receives);
  default: return NULL;
  }
}

/* What precedes an `assert` but for its last receive, and then a watch that any event may pass
 * and only that receive completes. NULL if no message precedes it. */
static const Term *await_last_receive(const Terms *terms, const Descent *descent) {
  const Descent *step = descent;
  guint last = NO_INDEX;
  for (; step; step = step->outer) {
    if (step->term->kind == TERM_SEQ || step->term->kind == TERM_STRICT)
      last = last_with_event(step->term, step->part);
    if (last != NO_INDEX)
      break;
  }
  TermList receives = {0};
  const Term *sent = step ? cut_part(terms, step->term, last, &receives) : NULL;
  if (!sent)
    return NULL;
  const Term *receive = term_join(terms, TERM_ALT, receives);
  const Term *any = term_star(terms, alphabet_events(terms->alphabet));
  const Term *term =
      term_pair(terms, TERM_SEQ, sent,
                term_wrap(terms, (Term){.kind = TERM_WATCH, .covered = receive->letters},
                          term_pair(terms, TERM_PAR, any, receive)));
  for (step = step->outer; step; step = step->outer)
    term = approach(terms, step, term);
  return term;
}

/* ---- The questions ---- */

static const Term *approach_all(const Terms *terms, const Descent *descent, const Term *term) {
  for (const Descent *step = descent; step; step = step->outer)
    term = approach(terms, step, term);
  return term;
}

static void gather_sends(Arena *arena, const Term *term, IndexList *letters) {
  if (term->drawn && term->drawn->kind == UML_SEND && uml_running_machine(term->drawn->sender))
    set_gather(arena, letters, term->letters);
  for (guint i = 0; i < term->parts.len && term->kind != TERM_NOT; i++)
    gather_sends(arena, term->parts.items[i], letters);
}

static Question early_question(const Search *search, const Term *operand) {
  const Terms *terms = search->terms;
  IndexList letters = {0};
  gather_sends(terms->bench->arena, operand, &letters);
  if (letters.len == 0)
    return (Question){0};
  return (Question){MATCH_EARLY,
                    term_wrap(terms, (Term){.kind = TERM_PREFIX}, passed(terms, search->scenario)),
                    set_from(letters)};
}

/* It has no term where there is nothing to ask. */
static Question question_about(const Search *search, const Term *fragment, const Descent *descent) {
  const Terms *terms = search->terms;
  const ScenarioOptions *options = search->options;
  const Term *operand = passed(terms, fragment->parts.items[0]);
  /* The first events of the operand may come before the last of what precedes it. */
  if (options->question == ASK_REACHED)
    return (Question){.term =
                          approach_all(terms, descent, beside(terms, finished(terms, operand)))};
  if (fragment->kind == TERM_NEG)
    return (Question){
        .term = options->question == ASK_VERDICT ? approach_all(terms, descent, operand) : NULL};
  if (options->question == ASK_UNRECEIVED)
    return (Question){.kind = MATCH_VIOLATIONS, .term = await_last_receive(terms, descent)};
  if (options->question == ASK_EARLY)
    return early_question(search, operand);
  if (options->needs_premise && approach_all(terms, descent, term_empty(terms))->is_optional)
    return (Question){0};
  return (Question){.kind = MATCH_VIOLATIONS,
                    .term = approach_all(terms, descent, watch_over(terms, operand, descent))};
}

static void ask(Search *search, const Term *fragment, const Descent *descent) {
  search->ways++;
  if (search->options->fragment && search->options->fragment != fragment->source)
    return;
  const Question question = question_about(search, fragment, descent);
  if (question.term)
    LIST_PUSH(search->terms->bench->arena, search->found, question);
}

static void descend(Search *search, const Term *term, const Descent *outer) {
  if (!term->has_question || !workbench_allows(search->terms->bench, search->ways, QUESTION_LIMIT,
                                               "ways to a `neg` or `assert`"))
    return;
  if (term->kind == TERM_NEG || term->kind == TERM_ASSERT)
    ask(search, term, outer);
  for (guint i = 0; i < term->parts.len; i++)
    descend(search, term->parts.items[i], &(Descent){term, i, outer});
}

QuestionList questions_of(const Terms *terms, const Term *scenario,
                          const ScenarioOptions *options) {
  Search search = {.terms = terms, .options = options, .scenario = scenario};
  descend(&search, scenario, NULL);
  return search.found;
}
