/* The matcher of an `assert`, up to where a run reaches it. obligation.h judges the rest. */
#ifndef HUGOC_OBSERVERS_ASSEMBLE_VIOLATIONS_H
#define HUGOC_OBSERVERS_ASSEMBLE_VIOLATIONS_H

#include "observers/assemble/matcher.h"

/* `term` ends in a monitor. Accepts the runs that match the rest, and then violate the monitor. */
Entry match_violations(Assembly *assembly, const Term *term);

#endif
