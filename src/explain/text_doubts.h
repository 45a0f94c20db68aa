/* Doubts a pass that depends on a text of the design that was not understood. */
#ifndef HUGOC_EXPLAIN_TEXT_DOUBTS_H
#define HUGOC_EXPLAIN_TEXT_DOUBTS_H

#include "src/explain/influence.h"
#include "src/explain/reach.h"

/* The result must have its assumptions, and `reach` must know of their concerns. */
void doubt_texts(const Influence *influence, const Reach *reach);

#endif
