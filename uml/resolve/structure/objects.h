/* Decides which objects there are: the model's instances, else the roles of its collaborations,
 * with their parts; else the parts of its outermost composite classes; else one for each state
 * machine. The environment comes last. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_OBJECTS_H
#define HUGOC_UML_RESOLVE_STRUCTURE_OBJECTS_H

#include "uml/resolve/symbols/symbols.h"

/* The number of a part's objects may be a text, so this takes all symbols but the objects. The
 * model keeps only the objects that have a machine, hold one, or are mentioned. */
Objects resolve_objects(const Resolver *resolver, const Symbols *so_far);
/* Empty tables, for texts that are read before that. */
Objects no_objects(const Resolver *resolver);

#endif
