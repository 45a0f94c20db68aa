/* The doubts about a property or a built-in check that has passed. */
#ifndef HUGOC_EXPLAIN_PROPERTY_DOUBTS_H
#define HUGOC_EXPLAIN_PROPERTY_DOUBTS_H

#include "src/explain/inquiry.h"

void doubt_property(const Inquiry *inquiry);

#endif
