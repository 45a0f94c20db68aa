/* What the fragments of UML mean, as terms. Guards, `opt`, `break`, `ref`,
 * `ignore` and `consider` end here. */
#ifndef HUGOC_OBSERVERS_TERMS_FRAGMENTS_H
#define HUGOC_OBSERVERS_TERMS_FRAGMENTS_H

#include "observers/terms/term.h"

/* The meaning of a scenario's fragments. It may hold `neg` and `assert`. */
const Term *term_of_scenario(const Terms *terms, Alphabet *alphabet,
                             const UmlInteraction *scenario);

#endif
