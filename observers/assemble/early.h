/* The matcher for ASK_EARLY: a message that is sent before its time. */
#ifndef HUGOC_OBSERVERS_ASSEMBLE_EARLY_H
#define HUGOC_OBSERVERS_ASSEMBLE_EARLY_H

#include "observers/assemble/matcher.h"

/* Accepts a beginning of `term` that is followed by one of `letters`, if `term` allows that
 * letter only later. With `must_begin`, not the empty beginning. */
Entry match_early(Assembly *assembly, const Term *term, IndexSet letters, bool must_begin);

#endif
