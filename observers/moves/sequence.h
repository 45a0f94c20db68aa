/* Nodes for seq, strict and par, and so for basic interactions too. */
#ifndef HUGOC_OBSERVERS_MOVES_SEQUENCE_H
#define HUGOC_OBSERVERS_MOVES_SEQUENCE_H

#include "observers/moves/node.h"

Node *node_sequence(Builder *builder, const Term *term);

/* Whether `parts` go on for ever together: one does, and each other does too, is
 * final, or must wait for ever. With `is_ordered` they follow each other weakly. */
const Expr *parts_last(Builder *builder, Node *const *parts, guint count, bool is_ordered);

#endif
