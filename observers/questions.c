#include "observers/questions.h"

enum { QUESTION_LIMIT = 256 };

/* The way from the scenario down to a fragment, innermost step first. */
typedef struct Descent {
  const Term *term;
  guint part;
  const struct Descent *outer;
} Descent;

typedef struct {
  const Terms *terms;
  bool only_reach;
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

static void ask(Search *search, const Term *fragment, const Descent *descent) {
  const Terms *terms = search->terms;
  const bool is_assert = fragment->kind == TERM_ASSERT;
  const Term *term = passed(terms, fragment->parts.items[0]);
  if (search->only_reach)
    term = beside(terms, finished(terms, term));
  else if (is_assert)
    term = watch_over(terms, term, descent);
  for (const Descent *step = descent; step; step = step->outer)
    term = approach(terms, step, term);
  LIST_PUSH(terms->bench->arena, search->found, ((Question){fragment->source, is_assert, term}));
}

static void descend(Search *search, const Term *term, const Descent *outer) {
  if (!term->has_question || !workbench_allows(search->terms->bench, search->found.len,
                                               QUESTION_LIMIT, "ways to a `neg` or `assert`"))
    return;
  if (term->kind == TERM_NEG || term->kind == TERM_ASSERT)
    ask(search, term, outer);
  for (guint i = 0; i < term->parts.len; i++)
    descend(search, term->parts.items[i], &(Descent){term, i, outer});
}

QuestionList questions_of(const Terms *terms, const Term *scenario, bool only_reach) {
  Search search = {.terms = terms, .only_reach = only_reach};
  descend(&search, scenario, NULL);
  return search.found;
}
