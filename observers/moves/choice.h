/* The node for alt. All operands stay in play until one of them moves, or until
 * a lifeline that they need is left. One that is out of play is cleared. */
#ifndef HUGOC_OBSERVERS_MOVES_CHOICE_H
#define HUGOC_OBSERVERS_MOVES_CHOICE_H

#include "observers/moves/node.h"

Node *node_choice(Builder *builder, const Term *term);

#endif
