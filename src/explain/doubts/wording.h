/* Doubts a scenario whose conditions and arguments say less than they seem to. */
#ifndef HUGOC_EXPLAIN_DOUBTS_WORDING_H
#define HUGOC_EXPLAIN_DOUBTS_WORDING_H

#include "src/explain/search/inquiry.h"

/* For a scenario that passed. */
void doubt_wording(const Inquiry *inquiry);

#endif
