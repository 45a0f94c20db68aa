/* The signals and operations by name. resolve_signals() makes it. A sketch need not declare its
 * signals, so a pass that takes this without `const` may add implicit ones. */
#ifndef HUGOC_UML_RESOLVE_SYMBOLS_SIGNALS_H
#define HUGOC_UML_RESOLVE_SYMBOLS_SIGNALS_H

#include "uml/resolve/symbols/inference.h"

typedef struct {
  Names *by_name;  /* operations too */
  Names *declared; /* those that are neither implicit nor operations */
} Signals;

UmlSignal *add_implicit_signal(const Resolver *resolver, Signals *signals, const char *name,
                               Place place);
/* Gives an implicit signal one more parameter, of no type yet. `name` may be NULL. */
UmlAttribute *add_implicit_parameter(const Resolver *resolver, Inference *inference,
                                     UmlSignal *signal, const char *name);

#endif
