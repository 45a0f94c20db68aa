/* The node for a critical region. node_build_root() keeps the other moves out of it. */
#ifndef HUGOC_OBSERVERS_MOVES_CRITICAL_H
#define HUGOC_OBSERVERS_MOVES_CRITICAL_H

#include "observers/moves/node.h"

Node *node_critical(Builder *builder, const Term *term);

#endif
