/* A term as an automaton with all of its registers unfolded into states, which is what the
 * subset construction reads. */
#ifndef HUGOC_OBSERVERS_MOVES_EXPLICIT_H
#define HUGOC_OBSERVERS_MOVES_EXPLICIT_H

#include "observers/moves/node.h"

/* Its guards read only conditions. With `may_last` it accepts the infinite traces too. */
RegisterAutomaton explicit_automaton(const Builder *outer, const Term *term, bool may_last);

#endif
