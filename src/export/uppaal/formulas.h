/* The checks as UPPAAL's queries. Each that cannot be said in full gets a warning. */
#ifndef HUGOC_EXPORT_UPPAAL_FORMULAS_H
#define HUGOC_EXPORT_UPPAAL_FORMULAS_H

#include "src/check/plan.h"
#include "src/export/uppaal/network.h"

/* Also adds the template of the observer. */
void add_scenario_formulas(Network *network, Check check, const Observer *observer,
                           Diagnostics *diagnostics);
/* For the other checks, and for any step that may fail or be held back. It also adds a template
 * with a location for each way in which a built-in check is violated. */
void add_formulas(Network *network, Design *design, CheckList checks, Diagnostics *diagnostics);

#endif
