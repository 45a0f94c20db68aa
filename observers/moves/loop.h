/* Weak loops: which form one gets, how far its lifelines may drift apart, and
 * what happens when they drift further. */
#ifndef HUGOC_OBSERVERS_MOVES_LOOP_H
#define HUGOC_OBSERVERS_MOVES_LOOP_H

#include "observers/moves/node.h"

Node *node_loop(Builder *builder, const Term *term);

#endif
