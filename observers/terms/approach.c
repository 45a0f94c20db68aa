#include "observers/terms/approach.h"

const Term *term_passed(const Terms *terms, const Term *term) {
  if (!term->has_question)
    return term;
  if (term->kind == TERM_NEG)
    return term_empty(terms);
  TermList parts = {0};
  FOR_EACH (const Term *part, term->parts) {
    const Term *plain = term_passed(terms, part);
    LIST_PUSH(terms->context->arena, parts, plain);
  }
  switch (term->kind) {
  case TERM_ASSERT: return term_join(terms, TERM_SEQ, parts);
  case TERM_LOOP:
  case TERM_SLOOP:
  case TERM_SCOPE:
  case TERM_CRITICAL: return term_wrap(terms, *term, term_join(terms, TERM_SEQ, parts));
  default: return term_join(terms, term->kind, parts);
  }
}

const Term *term_finished(const Terms *terms, const Term *term) {
  term = term_passed(terms, term);
  return term->may_last ? term_wrap(terms, (Term){.kind = TERM_FINITE}, term) : term;
}

const Term *term_beside(const Terms *terms, const Term *term) {
  if (term->kind == TERM_EMPTY)
    return term;
  if (term->kind != TERM_STAR)
    return term_wrap(terms, (Term){.kind = TERM_PREFIX}, term);
  Term *star = ARENA_NEW(terms->context->arena, Term);
  *star = *term;
  star->surrounds = true;
  return star;
}

const Term *approach_step(const Terms *terms, const TermPath *step, const Term *inner) {
  const Term *term = step->term;
  TermList parts = {0};
  switch (term->kind) {
  case TERM_SEQ:
  case TERM_STRICT:
  case TERM_PAR:
    for (guint i = 0; i < (term->kind == TERM_PAR ? term->parts.len : step->part); i++) {
      const Term *other =
          i == step->part ? term_empty(terms) : term_finished(terms, term->parts.items[i]);
      LIST_PUSH(terms->context->arena, parts,
                term->kind == TERM_PAR ? term_beside(terms, other) : other);
    }
    LIST_PUSH(terms->context->arena, parts, inner);
    return term_join(terms, term->kind, parts);
  case TERM_LOOP:
  case TERM_SLOOP: {
    const Term *body = term_finished(terms, term->parts.items[0]);
    return term_pair(terms, term->kind == TERM_LOOP ? TERM_SEQ : TERM_STRICT,
                     term_finished(terms, term_repeat(terms, term, 0, one_less(term->max), body)),
                     inner);
  }
  case TERM_SCOPE:
  case TERM_CRITICAL: return term_wrap(terms, *term, inner);
  default: return inner;
  }
}

const Term *approach_all(const Terms *terms, const TermPath *path, const Term *term) {
  for (const TermPath *step = path; step; step = step->outer)
    term = approach_step(terms, step, term);
  return term;
}
