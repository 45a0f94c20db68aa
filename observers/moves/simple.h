/* The nodes for one event or condition, for ignored events, and for the finite traces or the
 * prefixes of a term. */
#ifndef HUGOC_OBSERVERS_MOVES_SIMPLE_H
#define HUGOC_OBSERVERS_MOVES_SIMPLE_H

#include "observers/moves/node.h"

Node *node_atom(Builder *builder, const Term *term);
Node *node_star(Builder *builder, const Term *term);
Node *node_finite(Builder *builder, const Term *term);
Node *node_prefix(Builder *builder, const Term *term);

#endif
