/* The nodes that follow all traces of their operand at once: `not`, and the
 * watch that an `assert` keeps while what precedes it is not yet complete. */
#ifndef HUGOC_OBSERVERS_MOVES_COMPLEMENT_H
#define HUGOC_OBSERVERS_MOVES_COMPLEMENT_H

#include "observers/moves/node.h"

Node *node_not(Builder *builder, const Term *term);
Node *node_watch(Builder *builder, const Term *term);

#endif
