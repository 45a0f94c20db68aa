/* Types: what their names mean, and which values they accept. */
#ifndef HUGOC_UML_RESOLVE_SYMBOLS_TYPES_H
#define HUGOC_UML_RESOLVE_SYMBOLS_TYPES_H

#include "uml/resolve/symbols/declarations.h"

extern const UmlType integer_type, boolean_type;

UmlType reference_type(UmlClass *referent);
UmlType string_type(const UmlModel *model);
bool is_string_type(const UmlModel *model, UmlType type);
void resolve_type(const Declarations *declarations, UmlType *type);
bool type_accepts(UmlType wanted, UmlType given);
/* "an integer", "a reference to 'Bank'" */
const char *describe_type(const Resolver *resolver, UmlType type);

#endif
