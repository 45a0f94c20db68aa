/* The attributes and parameters that were declared with no type. Each takes that of the first
 * value that it meets: in a trigger, as a default, or in a behaviour. So every pass up to
 * resolve_behaviors() may change this, and that one leaves it empty. */
#ifndef HUGOC_UML_RESOLVE_SYMBOLS_INFERENCE_H
#define HUGOC_UML_RESOLVE_SYMBOLS_INFERENCE_H

#include "uml/resolve/symbols/declarations.h"

typedef struct {
  GHashTable *untyped;
} Inference;

/* Resolves the type of an attribute, port or parameter, or notes that it has none. */
void declare_type(const Declarations *declarations, Inference *inference, UmlAttribute *attribute);
/* False, and nothing is changed, if it has a type already. */
bool settle_type(Inference *inference, const UmlAttribute *attribute, UmlType type);

#endif
