/* The node for sloop, which has one round under way at a time. */
#ifndef HUGOC_OBSERVERS_MOVES_STRICT_LOOP_H
#define HUGOC_OBSERVERS_MOVES_STRICT_LOOP_H

#include "observers/moves/node.h"

Node *node_sloop(Builder *builder, const Term *term);

#endif
