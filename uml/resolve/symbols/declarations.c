#include "uml/resolve/symbols/declarations.h"

void *canonical(const Declarations *declarations, const void *element) {
  for (const void *next; (next = g_hash_table_lookup(declarations->merged, element));)
    element = next;
  return (void *)element;
}

UmlClass *add_implicit_class(const Resolver *resolver, Declarations *declarations, const char *name,
                             Place place) {
  UmlClass *class = uml_add_class(resolver->model, name, place);
  names_add(declarations->classes, NULL, class->name, class);
  return class;
}
