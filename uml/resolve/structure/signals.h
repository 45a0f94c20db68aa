/* Gives each declared signal and operation its index, its inherited parameters and their types. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_SIGNALS_H
#define HUGOC_UML_RESOLVE_STRUCTURE_SIGNALS_H

#include "uml/resolve/symbols/signals.h"

/* The model keeps one of those that were merged, or that override each other. */
Signals resolve_signals(const Resolver *resolver, const Declarations *declarations,
                        Inference *inference);

#endif
