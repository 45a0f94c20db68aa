/* The classes and enumerations by name, and which declarations are one and the same.
 * merge_declarations() makes it. */
#ifndef HUGOC_UML_RESOLVE_SYMBOLS_DECLARATIONS_H
#define HUGOC_UML_RESOLVE_SYMBOLS_DECLARATIONS_H

#include "uml/resolve/resolver.h"

typedef struct {
  /* resolve_classes() and choose_machines() add those that only a machine declares. */
  Names *classes;
  Names *enumerations;
  Names *constants;
  Names *literals; /* the enumerations that have it; in the scope of one, its entry there */
  /* Element -> the one that stands for it. resolve_classes() adds what redefines or overrides. */
  GHashTable *merged;
} Declarations;

/* What stands for a class, enumeration, attribute or signal. NULL for NULL. */
void *canonical(const Declarations *declarations, const void *element);
UmlClass *add_implicit_class(const Resolver *resolver, Declarations *declarations, const char *name,
                             Place place);

#endif
