/* Doubts a pass that depends on a text of the design that was not understood. */
#ifndef HUGOC_EXPLAIN_DOUBTS_TEXT_H
#define HUGOC_EXPLAIN_DOUBTS_TEXT_H

#include "src/explain/search/influence.h"
#include "src/explain/search/reach.h"

/* The result must have its assumptions, and `reach` must know of their concerns. */
void doubt_texts(const Influence *influence, const Reach *reach);

#endif
