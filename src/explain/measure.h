/* The least and the greatest time that a design can take for each duration of a scenario. */
#ifndef HUGOC_EXPLAIN_MEASURE_H
#define HUGOC_EXPLAIN_MEASURE_H

#include "src/explain/search/side_search.h"

/* Adds to the result's measurements those that its searches settle, and a doubt about a pass in
 * which a duration is never measured. */
void measure_durations(Allowance *allowance);

#endif
