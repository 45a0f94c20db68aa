/* `neg` and `assert` ask about all runs. Each becomes a search for a run that
 * matches what precedes it, and then goes wrong. */
#ifndef HUGOC_OBSERVERS_QUESTIONS_H
#define HUGOC_OBSERVERS_QUESTIONS_H

#include "observers/term.h"

typedef struct {
  const UmlFragment *fragment;
  bool is_assert;
  /* What precedes the fragment, and then: the operand of a `neg`, a watch over
   * that of an `assert`, or with `only_reach` any beginning of the operand, since its first
   * events may come before the last of what precedes it. */
  const Term *term;
} Question;
typedef LIST(Question) QuestionList;

/* One for each way of coming to a `neg` or `assert` of `scenario`. */
QuestionList questions_of(const Terms *terms, const Term *scenario, bool only_reach);

#endif
