/* Where the arguments of a message are. */
#ifndef HUGOC_STATEMACHINES_LOWER_SIGNATURE_H
#define HUGOC_STATEMACHINES_LOWER_SIGNATURE_H

#include "uml/model.h"

/* The number of its parameters if it has none of that name. */
guint parameter_position(const UmlSignal *signal, const char *name);

/* Where `special` has that parameter of `general`. With several generals it may have moved. */
guint inherited_position(const UmlSignal *special, const UmlSignal *general, guint position);

#endif
