#include "uml/resolve/symbols/types.h"

const UmlType integer_type = {.name = "int", .kind = UML_TYPE_INTEGER};
const UmlType boolean_type = {.name = "boolean", .kind = UML_TYPE_BOOLEAN};

UmlType reference_type(UmlClass *referent) {
  return (UmlType){
      .name = referent ? referent->name : NULL, .referent = referent, .kind = UML_TYPE_REFERENCE};
}

UmlType string_type(const UmlModel *model) {
  return (UmlType){.name = "String", .enumeration = model->strings, .kind = UML_TYPE_ENUMERATION};
}

bool is_string_type(const UmlModel *model, UmlType type) {
  return type.enumeration && type.enumeration == model->strings;
}

static UmlTypeKind primitive_kind(const char *name) {
  static const char *const booleans[] = {"bool", "boolean", "eboolean", "ebooleanobject", NULL};
  static const char *const integers[] = {"int",
                                         "integer",
                                         "short",
                                         "long",
                                         "byte",
                                         "natural",
                                         "nat",
                                         "unsigned",
                                         "uint",
                                         "size_t",
                                         "unsigned int",
                                         "unsigned long",
                                         "long long",
                                         "unsigned short",
                                         "long int",
                                         "eint",
                                         "unlimitednatural",
                                         "eintegerobject",
                                         "elong",
                                         "eshort",
                                         "int8",
                                         "int16",
                                         "int32",
                                         "int64",
                                         "uint8",
                                         "uint16",
                                         "uint32",
                                         "uint64",
                                         "int8_t",
                                         "int16_t",
                                         "int32_t",
                                         "int64_t",
                                         "uint8_t",
                                         "uint16_t",
                                         "uint32_t",
                                         "uint64_t",
                                         NULL};
  g_autofree char *lower = g_ascii_strdown(name ? name : "", -1);
  if (g_strv_contains(booleans, lower))
    return UML_TYPE_BOOLEAN;
  return g_strv_contains(integers, lower) ? UML_TYPE_INTEGER : UML_TYPE_OPAQUE;
}

/* Some tools declare `int` and `String` as classes. */
static bool stands_for_primitive(const UmlClass *class) {
  static const char *const opaque[] = {"String", "string", "Real", "double", "float", "void", NULL};
  return class->name && class->attributes.len == 0 &&
         (primitive_kind(class->name) != UML_TYPE_OPAQUE || g_strv_contains(opaque, class->name));
}

void resolve_type(const Declarations *declarations, UmlType *type) {
  type->referent = canonical(declarations, type->referent);
  type->enumeration = canonical(declarations, type->enumeration);
  if (!type->referent && !type->enumeration) {
    type->enumeration = names_find(declarations->enumerations, NULL, type->name);
    if (!type->enumeration)
      type->referent = names_find(declarations->classes, NULL, type->name);
  }
  if (type->referent && stands_for_primitive(type->referent))
    *type = (UmlType){.name = type->referent->name};
  if (type->enumeration && (type->enumeration->literals.len == 0 ||
                            primitive_kind(type->enumeration->name) == UML_TYPE_BOOLEAN))
    *type = (UmlType){.name = shown(type->enumeration->name)};
  if (type->referent)
    *type = reference_type(type->referent);
  else
    type->kind = type->enumeration ? UML_TYPE_ENUMERATION : primitive_kind(type->name);
}

/* A reference to any object, such as null, fits every reference. */
bool type_accepts(UmlType wanted, UmlType given) {
  if (wanted.kind != given.kind || wanted.enumeration != given.enumeration)
    return false;
  return !given.referent || uml_class_is_a(given.referent, wanted.referent);
}

const char *describe_type(const Resolver *resolver, UmlType type) {
  if (is_string_type(resolver->model, type))
    return "a string";
  switch (type.kind) {
  case UML_TYPE_INTEGER: return "an integer";
  case UML_TYPE_BOOLEAN: return "a boolean";
  case UML_TYPE_ENUMERATION:
    return arena_printf(resolver->scratch, "a literal of '%s'", shown(type.enumeration->name));
  case UML_TYPE_REFERENCE:
    return type.referent
               ? arena_printf(resolver->scratch, "a reference to '%s'", shown(type.referent->name))
               : "a reference";
  case UML_TYPE_OPAQUE: break;
  }
  return type.name ? arena_printf(resolver->scratch, "of the type '%s'", type.name) : "of no type";
}
