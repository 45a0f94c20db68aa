/* Which of hugoc's assumptions about a sketch a verdict rests on. */
#ifndef HUGOC_EXPLAIN_ASSUMPTIONS_H
#define HUGOC_EXPLAIN_ASSUMPTIONS_H

#include "src/explain/inquiry.h"

/* `raised` has what reading and resolving the model reported. */
void find_assumptions(const Inquiry *inquiry, DiagnosticList raised);

#endif
