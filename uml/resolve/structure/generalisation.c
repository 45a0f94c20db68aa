#include "uml/resolve/structure/generalisation.h"

/* Bounds the work of uml_class_is_a() and uml_signal_is_a(). */
enum { MAX_ANCESTORS = 2000 };
/* Members that all classes inherit together; likewise the parameters of all signals. */
enum { MAX_INHERITED = 1000000 };

Heir *heir_of(const Hierarchy *hierarchy, void *element) {
  Heir *heir = table_entry(hierarchy->resolver, hierarchy->heirs, element, sizeof(Heir));
  heir->element = element;
  return heir;
}

void add_general(const Hierarchy *hierarchy, Heir *heir, const void *general) {
  Heir *parent = heir_of(hierarchy, canonical(hierarchy->declarations, general));
  LIST_PUSH(hierarchy->resolver->scratch, heir->generals, parent);
}

Heir *declare_heir(const Hierarchy *hierarchy, void *element, const char *name, Place place,
                   const StringList *general_names, const Names *known) {
  Heir *heir = heir_of(hierarchy, element);
  heir->name = shown(name);
  heir->place = place;
  FOR_EACH (const char *general_name, *general_names) {
    const void *general = names_find(known, NULL, general_name);
    if (general)
      add_general(hierarchy, heir, general);
    else
      diagnose_warning(hierarchy->resolver->diagnostics, place,
                       "'%s' specialises '%s', which is not declared, and inherits nothing from it",
                       heir->name, general_name);
  }
  return heir;
}

void order_heir(Hierarchy *hierarchy, Heir *heir, guint depth) {
  if (heir->is_visited)
    return;
  heir->is_visited = true;
  Diagnostics *diagnostics = hierarchy->resolver->diagnostics;
  guint kept = 0;
  FOR_EACH (Heir *general, heir->generals) {
    if (depth < MAX_ANCESTORS)
      order_heir(hierarchy, general, depth + 1);
    if (general->is_visited && !general->is_ordered) {
      diagnose_error(diagnostics, heir->place, "'%s' is its own ancestor, by way of '%s'",
                     heir->name, general->name);
    } else if (!general->is_ordered || heir->ancestors + general->ancestors >= MAX_ANCESTORS) {
      diagnose_error(diagnostics, heir->place, "'%s' has more than %d ancestors", heir->name,
                     MAX_ANCESTORS);
    } else {
      heir->ancestors += general->ancestors + 1;
      heir->generals.items[kept++] = general;
    }
  }
  heir->generals.len = kept;
  heir->is_ordered = true;
  LIST_PUSH(hierarchy->resolver->scratch, hierarchy->order, heir);
}

bool may_inherit(Hierarchy *hierarchy, const Heir *heir, gsize members) {
  const bool had_room = hierarchy->inherited <= MAX_INHERITED;
  hierarchy->inherited += members;
  if (had_room && hierarchy->inherited > MAX_INHERITED)
    diagnose_error(hierarchy->resolver->diagnostics, heir->place,
                   "'%s' takes the model past %d inherited members", heir->name, MAX_INHERITED);
  return hierarchy->inherited <= MAX_INHERITED;
}
