/* What the text of a step system tells, without a search. */
#ifndef HUGOC_ENGINES_ANALYSIS_H
#define HUGOC_ENGINES_ANALYSIS_H

#include "src/engines/engine.h"

/* No statement can meet it. */
bool goal_is_out_of_reach(const System *system, const Goal *goal);

#endif
