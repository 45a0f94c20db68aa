/* Splits a label such as `verify(1, _)` into a name and arguments. The name of a known signal is
 * never split. */
#ifndef HUGOC_UML_RESOLVE_SYMBOLS_SIGNATURES_H
#define HUGOC_UML_RESOLVE_SYMBOLS_SIGNATURES_H

#include "uml/resolve/symbols/signals.h"

typedef struct {
  const char *name;
  StringList arguments;
} Signature;

Signature split_signature(const Resolver *resolver, const Signals *signals, const char *text);
/* What a scenario's message says, without its sequence number. */
Signature message_signature(const Resolver *resolver, const Signals *signals,
                            const UmlMessage *message);

/* The first of `stops` that lies outside brackets and strings, or the end. */
const char *find_unbracketed(const char *at, const char *stops);
/* The parts between commas that lie outside brackets, tidied. */
StringList split_list(const Resolver *resolver, const char *text);

#endif
