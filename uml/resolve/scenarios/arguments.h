/* Turns the arguments of a scenario's message into patterns: a value, a variable, or any value. */
#ifndef HUGOC_UML_RESOLVE_SCENARIOS_ARGUMENTS_H
#define HUGOC_UML_RESOLVE_SCENARIOS_ARGUMENTS_H

#include "uml/resolve/actions/data_flow.h"
#include "uml/resolve/symbols/signatures.h"
#include "uml/resolve/symbols/symbols.h"

/* For a message that has its signal. `texts` are those of its label, and count if it has no
 * `arguments`. */
void bind_patterns(const Resolver *resolver, const Symbols *symbols, DataFlow *flow,
                   const UmlInteraction *interaction, UmlMessage *message, StringList texts);
/* The value at the end of a reply's label, such as `verify(1) : true`, or NULL. `is_named` says
 * that the reply's operation is known without the call. */
const char *result_in_label(const Resolver *resolver, const Symbols *symbols,
                            const UmlMessage *reply, const Signature *signature, bool is_named);

#endif
