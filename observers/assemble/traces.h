/* The matcher of a plain scenario, and of a `neg`. */
#ifndef HUGOC_OBSERVERS_ASSEMBLE_TRACES_H
#define HUGOC_OBSERVERS_ASSEMBLE_TRACES_H

#include "observers/assemble/matcher.h"

/* Accepts the traces of `term`. */
Entry match_traces(Assembly *assembly, const Term *term);

#endif
