#include "uml/resolve/symbols/links.h"

#include "uml/resolve/symbols/objects.h"
#include "uml/resolve/symbols/types.h"

const ReferenceList *references_of(const Links *links, const UmlObject *object) {
  static const ReferenceList none = {0};
  const ReferenceList *references = g_hash_table_lookup(links->references, object);
  return references ? references : &none;
}

const PeerList *peers_of(const Links *links, const UmlObject *object) {
  static const PeerList none = {0};
  const PeerList *peers = g_hash_table_lookup(links->peers, object);
  return peers ? peers : &none;
}

/* A class that narrows the type of an inherited reference has both, with one value. */
static bool is_same_reference(const UmlAttribute *given, const UmlAttribute *other,
                              const UmlObject *target) {
  return other->owner != given->owner && given->name && g_strcmp0(other->name, given->name) == 0 &&
         given->type.referent && other->type.referent && type_accepts(other->type, target->type);
}

void add_reference(const Resolver *resolver, GHashTable *table, const UmlObject *object,
                   const UmlAttribute *attribute, UmlObject *target) {
  ReferenceList *references = table_entry(resolver, table, object, sizeof(ReferenceList));
  LIST_PUSH(resolver->scratch, *references, ((Reference){attribute, target}));
  FOR_EACH (const UmlAttribute *other, object_class(object)->attributes) {
    if (is_same_reference(attribute, other, target))
      LIST_PUSH(resolver->scratch, *references, ((Reference){other, target}));
  }
}
