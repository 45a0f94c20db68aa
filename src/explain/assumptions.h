/* Which of hugoc's assumptions about a sketch a verdict rests on. */
#ifndef HUGOC_EXPLAIN_ASSUMPTIONS_H
#define HUGOC_EXPLAIN_ASSUMPTIONS_H

#include "src/explain/search/inquiry.h"

/* Lists those that can change the verdict, and doubts a pass that depends on a text or send that
 * seems not to do what was meant. `raised` has what reading and resolving the model reported. */
void find_assumptions(const Inquiry *inquiry, DiagnosticList raised);

#endif
