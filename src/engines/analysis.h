/* What the text of a step system tells, without a search. */
#ifndef HUGOC_ENGINES_ANALYSIS_H
#define HUGOC_ENGINES_ANALYSIS_H

#include "src/engines/engine.h"

/* False unless no statement can meet the goal. `answer` is then that proof. */
bool analysis_rules_out(const System *system, const Goal *goal, Answer *answer);

#endif
