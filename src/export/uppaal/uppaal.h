/* --emit uppaal: a timed design and its checks as a network of timed automata. */
#ifndef HUGOC_EXPORT_UPPAAL_UPPAAL_H
#define HUGOC_EXPORT_UPPAAL_UPPAAL_H

#include "src/check/plan.h"

/* `checks` is one scenario, or has none. False after an error, which is among the diagnostics. */
bool uppaal_write(GString *out, const Plan *plan, CheckList checks, Diagnostics *diagnostics);

#endif
