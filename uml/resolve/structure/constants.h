/* Lists the model's constants, and gives them the values of -D. */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_CONSTANTS_H
#define HUGOC_UML_RESOLVE_STRUCTURE_CONSTANTS_H

#include "uml/resolve/symbols/symbols.h"

/* A constant that has got another text. */
typedef struct {
  const char *name, *before, *after;
  UmlClass *class; /* NULL for a {const} */
  UmlExpression *expression;
} Definition;
typedef LIST(Definition) DefinitionList;

/* `texts` is NULL-terminated, or NULL. It comes before any text is read. */
DefinitionList define_constants(const Resolver *resolver, const char *const *texts,
                                const Members *members, Declarations *declarations);
/* Refuses a value that is not of its constant's type, and puts the old one back. Before the objects
 * are made, it passes over what may name one. */
void check_definitions(const Resolver *resolver, const Symbols *symbols,
                       const DefinitionList *definitions);
/* Evaluates the constant in each `lossy K`. */
void resolve_loss_limits(const Resolver *resolver, const Symbols *symbols);

#endif
