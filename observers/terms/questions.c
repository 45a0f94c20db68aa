#include "observers/terms/questions.h"

#include "observers/terms/approach.h"
#include "observers/terms/unreceived.h"

enum { QUESTION_LIMIT = 256 };

typedef struct {
  const Terms *terms;
  const ScenarioOptions *options;
  const Term *scenario;
  guint ways;
  QuestionList found;
} Search;

/* UML 2.5.1, 17.6.3, Assertion: the traces of the operand are the only valid continuations. An
 * `assert` allows, besides its operand, what happens beside it, and what follows it weakly on a
 * lifeline that is through with it. */
static const Term *monitor_of(const Terms *terms, const Term *operand, const TermPath *path) {
  Arena *arena = terms->context->arena;
  IndexSet meanwhile = {0};
  IndexSet following = {0};
  for (const TermPath *step = path; step; step = step->outer) {
    const Term *term = step->term;
    for (guint i = 0; i < term->parts.len; i++) {
      const Term *other = term->parts.items[i];
      if (term->kind == TERM_PAR && i != step->part)
        meanwhile = set_union(arena, meanwhile, term_passed(terms, other)->letters);
      else if ((term->kind == TERM_SEQ && i > step->part) || term->kind == TERM_LOOP)
        following = set_union(arena, following, term_passed(terms, other)->letters);
    }
  }
  const Term *own = term_pair(terms, TERM_SEQ, operand, term_star(terms, following));
  const IndexSet followed =
      set_union(arena, operand->drawn_letters, set_minus(arena, own->letters, meanwhile));
  return term_wrap(terms, (Term){.kind = TERM_MONITOR, .covered = followed},
                   term_pair(terms, TERM_PAR, term_star(terms, meanwhile), own));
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
  gather_sends(terms->context->arena, operand, &letters);
  if (letters.len == 0)
    return (Question){0};
  return (Question){
      MATCH_EARLY,
      term_wrap(terms, (Term){.kind = TERM_PREFIX}, term_passed(terms, search->scenario)),
      set_from(letters)};
}

/* It has no term where there is nothing to ask. */
static Question question_about(const Search *search, const Term *fragment, const TermPath *path) {
  const Terms *terms = search->terms;
  const ScenarioOptions *options = search->options;
  const Term *operand = term_passed(terms, fragment->parts.items[0]);
  /* The first events of the operand may come before the last of what precedes it. */
  if (options->question == ASK_REACHED)
    return (Question){
        .term = approach_all(terms, path, term_beside(terms, term_finished(terms, operand)))};
  if (options->question == ASK_SENT) {
    const Term *sent = fragment->kind == TERM_NEG ? without_last_delivery(terms, operand) : NULL;
    return (Question){.term = sent ? approach_all(terms, path, sent) : NULL};
  }
  if (fragment->kind == TERM_NEG)
    return (Question){.term = options->question == ASK_VERDICT ? approach_all(terms, path, operand)
                                                               : NULL};
  if (options->question == ASK_UNRECEIVED)
    return (Question){.kind = MATCH_VIOLATIONS, .term = await_last_receive(terms, path)};
  if (options->question == ASK_EARLY)
    return early_question(search, operand);
  if (options->needs_premise && approach_all(terms, path, term_empty(terms))->is_optional)
    return (Question){0};
  return (Question){.kind = MATCH_VIOLATIONS,
                    .term = approach_all(terms, path, monitor_of(terms, operand, path))};
}

static void ask(Search *search, const Term *fragment, const TermPath *path) {
  search->ways++;
  if (search->options->fragment && search->options->fragment != fragment->source)
    return;
  const Question question = question_about(search, fragment, path);
  if (question.term)
    LIST_PUSH(search->terms->context->arena, search->found, question);
}

static void descend(Search *search, const Term *term, const TermPath *outer) {
  if (!term->has_question || !context_allows(search->terms->context, search->ways, QUESTION_LIMIT,
                                             "ways to a `neg` or `assert`"))
    return;
  if (term->kind == TERM_NEG || term->kind == TERM_ASSERT)
    ask(search, term, outer);
  for (guint i = 0; i < term->parts.len; i++)
    descend(search, term->parts.items[i], &(TermPath){term, i, outer});
}

/* UML 2.5.1, 17.6.3, Negative and Assertion, which make traces invalid. Knapp and Wuttke have
 * neither, and offer `not` in place of `neg`. */
QuestionList questions_of(const Terms *terms, const Term *scenario,
                          const ScenarioOptions *options) {
  Search search = {.terms = terms, .options = options, .scenario = scenario};
  descend(&search, scenario, NULL);
  return search.found;
}
