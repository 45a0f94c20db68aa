/* Turns an engine's answer into the result of a check. */
#ifndef HUGOC_CHECK_VERDICT_H
#define HUGOC_CHECK_VERDICT_H

#include "src/check/problem.h"

/* The check is that of goal number `goal`. False, with an internal error, if a
 * witness does not replay. */
bool give_verdict(const Problem *problem, guint goal, Check check, const Answer *answer,
                  double seconds, GError **error);

/* What it means for the check that its goal is found, or absent. */
Verdict verdict_for(Check check, bool is_found);

#endif
