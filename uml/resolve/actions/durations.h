/* Reads the text of a duration where it stands, with the constants that it names. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_DURATIONS_H
#define HUGOC_UML_RESOLVE_ACTIONS_DURATIONS_H

#include "uml/resolve/actions/data_flow.h"
#include "uml/resolve/symbols/symbols.h"
#include "uml/syntax/range.h"

/* `class` is NULL in a scenario. An attribute counts as a constant if nothing assigns it and all
 * objects agree on it. */
bool read_range(const Resolver *resolver, const Symbols *symbols, const DataFlow *flow,
                UmlClass *class, const char *text, Range *range);

#endif
