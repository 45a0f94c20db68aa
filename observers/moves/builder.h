/* Where the translation of a term into moves starts: it gives each kind of term its kind of
 * node. */
#ifndef HUGOC_OBSERVERS_MOVES_BUILDER_H
#define HUGOC_OBSERVERS_MOVES_BUILDER_H

#include "observers/moves/node.h"

/* For node_build_root(). It approximates no loop until `inexact` is set. */
Builder builder_new(ObserverContext *context, const Alphabet *alphabet);

#endif
