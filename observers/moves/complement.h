/* The nodes that follow all traces of their operand at once: `not`, and the monitor, which
 * follows the operand of an `assert` while what precedes that is not yet complete. */
#ifndef HUGOC_OBSERVERS_MOVES_COMPLEMENT_H
#define HUGOC_OBSERVERS_MOVES_COMPLEMENT_H

#include "observers/moves/node.h"

Node *node_not(Builder *builder, const Term *term);
Node *node_monitor(Builder *builder, const Term *term);

#endif
