/* Makes values of the strings that are only assigned and compared. Attributes and parameters count
 * by name, in groups between which strings pass. A group stays opaque if anything else is put into
 * it. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_STRINGS_H
#define HUGOC_UML_RESOLVE_STRUCTURE_STRINGS_H

#include "uml/resolve/symbols/signals.h"

/* It reads the texts as drawn, since the triggers need these types. */
void type_strings(const Resolver *resolver, const Signals *signals);

#endif
