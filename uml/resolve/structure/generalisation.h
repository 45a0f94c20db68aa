/* Orders classes or signals so that the general come before the special, and refuses a hierarchy
 * that is cyclic or too large (UML 2.5.1, 9.2.3.2). */
#ifndef HUGOC_UML_RESOLVE_STRUCTURE_GENERALISATION_H
#define HUGOC_UML_RESOLVE_STRUCTURE_GENERALISATION_H

#include "uml/resolve/symbols/declarations.h"

/* A class or a signal, as far as generalisation goes. */
typedef struct Heir {
  void *element;
  const char *name;
  Place place;
  LIST(struct Heir *) generals;
  guint ancestors; /* one for each path upwards */
  bool is_visited, is_ordered;
} Heir;

typedef struct {
  const Resolver *resolver;
  const Declarations *declarations;
  GHashTable *heirs;  /* element -> Heir */
  LIST(Heir *) order; /* each general before its special ones */
  gsize inherited;
} Hierarchy;

Heir *heir_of(const Hierarchy *hierarchy, void *element);
/* With the generals that it names, which are looked up in `known`. */
Heir *declare_heir(const Hierarchy *hierarchy, void *element, const char *name, Place place,
                   const StringList *general_names, const Names *known);
void add_general(const Hierarchy *hierarchy, Heir *heir, const void *general);
/* Adds it to `order` after its generals, and cuts each generalisation that it refuses. */
void order_heir(Hierarchy *hierarchy, Heir *heir, guint depth);
/* Counts inherited members against a limit. False, with one error, once that is passed. */
bool may_inherit(Hierarchy *hierarchy, const Heir *heir, gsize members);

#endif
