/* --emit and --trail: the translation of a plan for someone else to run, and the way
 * back. Each function returns false after an error, which is in `error` or among the
 * diagnostics. */
#ifndef HUGOC_EXPORT_EMIT_H
#define HUGOC_EXPORT_EMIT_H

#include "src/check/plan.h"

typedef enum { EMIT_PROMELA, EMIT_SMV, EMIT_AIGER, EMIT_OBSERVER_DOT, EMIT_UPPAAL } Emission;

/* A file holds one scenario or LTL property, or else all the other checks. If the plan
 * has more, the first of them is translated, with a warning. For UPPAAL, LTL is among the others.
 */
bool emit_checks(GString *out, const Plan *plan, Emission emission, Diagnostics *diagnostics);

/* Leaves in the plan the results of the checks that the trail decides. */
bool retranslate_trail(Arena *arena, Plan *plan, const char *path, Diagnostics *diagnostics,
                       GError **error);

#endif
