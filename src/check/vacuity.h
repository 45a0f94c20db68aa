/* Warns of a pass that is empty: one that holds only because what it is about
 * never comes up. */
#ifndef HUGOC_CHECK_VACUITY_H
#define HUGOC_CHECK_VACUITY_H

#include "observers/observe.h"
#include "src/check/result.h"
#include "src/support/budget.h"

/* For any result; `property` is NULL unless it is a property's. It warns only of what a
 * short search proves. */
void warn_of_empty_pass(const UmlModel *model, const Result *result, const UmlProperty *property,
                        const ScenarioOptions *options, const Budget *budget,
                        Diagnostics *diagnostics);

#endif
