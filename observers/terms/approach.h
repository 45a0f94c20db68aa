/* The traces by which a run comes to a `neg` or `assert`: all of the scenario that precedes it
 * or lies beside it. */
#ifndef HUGOC_OBSERVERS_TERMS_APPROACH_H
#define HUGOC_OBSERVERS_TERMS_APPROACH_H

#include "observers/terms/term.h"

/* The way from the scenario down to a fragment, innermost step first. */
typedef struct TermPath {
  const Term *term;
  guint part;
  const struct TermPath *outer;
} TermPath;

/* `term` as a run gets past it: through each `assert`, and round each `neg`. */
const Term *term_passed(const Terms *terms, const Term *term);
/* The same, where only a run that gets to the end of `term` will do. */
const Term *term_finished(const Terms *terms, const Term *term);
/* An operand of a `par` need not have got to its end. */
const Term *term_beside(const Terms *terms, const Term *term);
/* `inner`, after all of the step's term that comes before its part or beside it. */
const Term *approach_step(const Terms *terms, const TermPath *step, const Term *inner);
/* The same for every step, out to the whole scenario. */
const Term *approach_all(const Terms *terms, const TermPath *path, const Term *term);

#endif
