#include "uml/resolve/symbols/inference.h"

#include "uml/resolve/symbols/types.h"

void declare_type(const Declarations *declarations, Inference *inference, UmlAttribute *attribute) {
  UmlType *type = &attribute->type;
  if (attribute->is_port) {
    *type = (UmlType){.name = type->referent ? type->referent->name : type->name,
                      .kind = UML_TYPE_REFERENCE};
  } else if ((!type->name || !*type->name) && !type->referent && !type->enumeration) {
    type->name = NULL;
    g_hash_table_add(inference->untyped, attribute);
  } else {
    resolve_type(declarations, type);
  }
}

bool settle_type(Inference *inference, const UmlAttribute *attribute, UmlType type) {
  if (!g_hash_table_remove(inference->untyped, attribute))
    return false;
  ((UmlAttribute *)attribute)->type = type;
  return true;
}
