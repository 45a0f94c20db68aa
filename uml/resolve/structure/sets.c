#include "uml/resolve/structure/sets.h"

#include "uml/resolve/symbols/types.h"

#include <string.h>

void type_collections(const Resolver *resolver, const Declarations *declarations,
                      const Mentions *mentions) {
  FOR_EACH (const UmlClass *class, resolver->model->classes) {
    FOR_EACH (UmlAttribute *attribute, class->attributes) {
      const char *name = attribute->type.name;
      const bool matters =
          is_mentioned(mentions, attribute) || (attribute->is_part && attribute->lower > 1);
      if (!attribute->is_many || attribute->is_port || !matters || !name ||
          !g_str_has_suffix(name, "[*]"))
        continue;
      UmlType type = {.name = arena_strndup(resolver->arena, name, strlen(name) - strlen("[*]"))};
      resolve_type(declarations, &type);
      attribute->set_of = type.referent;
      attribute->type = type.referent ? type : attribute->type;
    }
  }
}

/* XMI's `*` may also be used as one reference, or as an array that is as long as its fullest slot.
 */
static bool is_used_as_set(const Symbols *symbols, const UmlAttribute *attribute) {
  const Mentions *mentions = symbols->mentions;
  if (!attribute->is_many || !attribute->type.referent || attribute->is_port ||
      !is_mentioned(mentions, attribute))
    return false;
  const bool is_single = names_find(mentions->as_single, NULL, attribute->name) != NULL;
  if (names_find(mentions->as_collection, NULL, attribute->name))
    return !is_single || attribute->length == 0;
  return !is_single && attribute->length == 0 &&
         objects_of(symbols->objects, attribute->type.referent)->len > 1;
}

void open_sets(const Resolver *resolver, const Symbols *symbols) {
  FOR_EACH (const UmlClass *class, resolver->model->classes) {
    FOR_EACH (UmlAttribute *attribute, class->attributes) {
      if (attribute->owner != class)
        continue;
      if (!attribute->set_of && !is_used_as_set(symbols, attribute)) {
        if (attribute->is_many && attribute->is_part && attribute->length == 0 &&
            attribute->lower > 1)
          attribute->length = attribute->lower;
        continue;
      }
      attribute->set_of = attribute->type.referent;
      FOR_EACH (UmlObject *object, *objects_of(symbols->objects, attribute->set_of))
        LIST_PUSH(resolver->arena, attribute->candidates, object);
      attribute->length = MAX(attribute->candidates.len, 1);
    }
  }
}

void close_sets(const Resolver *resolver) {
  FOR_EACH (const UmlClass *class, resolver->model->classes) {
    FOR_EACH (UmlAttribute *attribute, class->attributes) {
      if (attribute->set_of)
        attribute->type = boolean_type;
    }
  }
}
