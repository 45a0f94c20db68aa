/* Lists the model's constants, and gives them the values of -D. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_CONSTANTS_H
#define HUGOC_UML_RESOLVE_STRUCTURE_CONSTANTS_H

#include "uml/resolve/symbols/symbols.h"

/* A constant that has got another text. */
typedef struct {
  const char *name, *before, *after;
  UmlClass *class; /* NULL for a {const} */
} Definition;
typedef LIST(Definition) DefinitionList;

/* `texts` is NULL-terminated, or NULL. It comes before any text is read. */
DefinitionList define_constants(const Resolver *resolver, const char *const *texts,
                                const Members *members, Declarations *declarations);
/* Refuses a value that is not of its constant's type. */
void check_definitions(const Resolver *resolver, const Symbols *symbols,
                       const DefinitionList *definitions);

#endif
