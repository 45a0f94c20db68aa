/* The order in which a state machine reads best from top to bottom. */
#ifndef HUGOC_EXPORT_FLOW_H
#define HUGOC_EXPORT_FLOW_H

#include "uml/model.h"

/* A position for each vertex, by its index. As far as cycles allow, a vertex comes
 * before those that it leads to, and a state's contents before what follows the state. */
const guint *machine_flow(Arena *arena, const UmlMachine *machine);

#endif
