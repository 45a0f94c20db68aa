/* `neg` and `assert` ask about all runs. Each becomes a search for a run that
 * matches what precedes it, and then goes wrong. */
#ifndef HUGOC_OBSERVERS_TERMS_QUESTIONS_H
#define HUGOC_OBSERVERS_TERMS_QUESTIONS_H

#include "observers/terms/options.h"
#include "observers/terms/term.h"

/* Which matcher in observers/assemble/ answers it. */
typedef enum { MATCH_TRACES, MATCH_VIOLATIONS, MATCH_EARLY } MatchKind;

typedef struct {
  MatchKind kind;
  const Term *term;
  IndexSet letters; /* for MATCH_EARLY */
} Question;
typedef LIST(Question) QuestionList;

/* One for each way of coming to a `neg` or `assert` of `scenario`. */
QuestionList questions_of(const Terms *terms, const Term *scenario, const ScenarioOptions *options);

#endif
