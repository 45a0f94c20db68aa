/* The special signals that stand for a signal arriving through one port. route_signals() makes
 * them. */
#ifndef HUGOC_UML_RESOLVE_SYMBOLS_PORT_SIGNALS_H
#define HUGOC_UML_RESOLVE_SYMBOLS_PORT_SIGNALS_H

#include "base/names.h"

typedef struct {
  Names *by_name; /* in the scope of their port */
} PortSignals;

#endif
