/* Classes, enumerations and signals, with their attributes, operations and generalisations. */
#include "src/read/bounds.h"
#include "src/read/xmi/reader.h"

#include <string.h>

enum { MAX_CHAIN = 16 }; /* of references that may be cyclic */

static bool is_class(const Element *element) {
  return element_is(element, META_CLASS) || element_is(element, META_INTERFACE);
}

static bool is_property(const Element *element) {
  return element_is(element, META_PROPERTY) || element_is(element, META_PORT);
}

/* A state machine is a class itself in UML. One that has no owner gets one when it needs it,
 * except that a submachine shares the class of the machine that uses it. */
UmlClass *class_of(Reader *reader, Element *classifier) {
  UmlMachine *machine = element_made(classifier, META_MACHINE);
  if (!machine)
    return classifier && is_class(classifier) ? classifier->made : NULL;
  for (int depth = 0; !machine->owner && depth < MAX_CHAIN; depth++) {
    UmlMachine *user = g_hash_table_lookup(reader->users, machine);
    machine = user ? user : machine;
  }
  if (!machine->owner) {
    machine->owner = uml_add_class(reader->model, machine->name, machine->place);
    g_hash_table_add(reader->active, machine->owner);
  }
  return machine->owner;
}

bool is_active(const Reader *reader, const UmlClass *class) {
  return g_hash_table_contains(reader->active, class);
}

UmlSignal *signal_of(const Element *element) {
  if (!element)
    return NULL;
  if (element->meta == META_SIGNAL || element->meta == META_OPERATION ||
      element->meta == META_RECEPTION)
    return element->made;
  const Element *signal = peek(element, "signal");
  if (!signal)
    signal = peek(element, "operation");
  return element_is(signal, META_SIGNAL) || element_is(signal, META_OPERATION) ? signal->made
                                                                               : NULL;
}

UmlAttribute *attribute_of(const Element *element) {
  return is_property(element) ? element->made : NULL;
}

/* ---- Types ---- */

/* Whether behaviour can depend on the types of what `owner` holds. */
static bool bears_on_behavior(Reader *reader, Element *owner) {
  switch (owner->meta) {
  case META_SIGNAL:
  case META_COLLABORATION:
  case META_INTERACTION:
  case META_LIFELINE: return true;
  default: return is_active(reader, class_of(reader, owner));
  }
}

/* A classifier from an absent file only leaves a class with less, and what uses that says so. */
static void report_lost(Reader *reader, Element *owner, const Element *element, const char *feature,
                        const Reference *lost) {
  if (reference_is_to_library(lost) || element_has_quirk(element, QUIRK_PARTIAL_EXPORT) || !owner ||
      !bears_on_behavior(reader, owner))
    return;
  const bool is_role = owner->meta == META_INTERACTION || owner->meta == META_COLLABORATION;
  complain(reader, is_role ? SEVERITY_ERROR : SEVERITY_WARNING, element, feature, lost);
}

/* A type that only renames a primitive one, as SysML's value types do, is that one. */
static const char *data_type_name(Reference type) {
  for (int depth = 0; element_is(type.target, META_DATA_TYPE) && depth < MAX_CHAIN; depth++) {
    const ReferenceList generals =
        references(element_child(type.target, "generalization"), "general");
    if (generals.len == 0 || !reference_name(&generals.items[0]))
      break;
    type = generals.items[0];
  }
  return reference_name(&type);
}

static UmlType read_type(Reader *reader, const Element *typed) {
  const ReferenceList types = references(typed, "type");
  if (types.len == 0)
    return (UmlType){0};
  const Reference *type = &types.items[0];
  /* Enterprise Architect types the role of a lifeline by the object that is drawn there. */
  if (element_is(type->target, META_INSTANCE)) {
    Element *classifier = peek(type->target, "classifier");
    return (UmlType){.name = keep(reader, element_name(classifier)),
                     .referent = class_of(reader, classifier)};
  }
  const char *name = data_type_name(*type);
  if (!type->target && !name)
    report_lost(reader, typed->parent, typed, "type", type);
  return (UmlType){.name = keep(reader, name || type->target ? name : type->id),
                   .referent = class_of(reader, type->target),
                   .enumeration = element_made(type->target, META_ENUMERATION)};
}

/* ---- Attributes ---- */

static void read_multiplicity(Reader *reader, const Element *property, UmlAttribute *attribute) {
  const UmlExpression upper = read_value(reader, element_child(property, "upperValue"));
  const char *text = upper.text ? upper.text : element_text(property, "upper");
  guint count = 1;
  if (text && !parse_count(text, &count)) {
    if (g_str_equal(text, "n") || strstr(text, "..") || strchr(text, '*'))
      count = UML_UNBOUNDED;
    else
      attribute->length_text = upper;
  }
  const char *lower = read_value(reader, element_child(property, "lowerValue")).text;
  lower = lower ? lower : element_text(property, "lower");
  attribute->is_many = count == UML_UNBOUNDED && !attribute->is_port;
  if (lower && parse_count(lower, &attribute->lower) && attribute->lower == UML_UNBOUNDED)
    attribute->lower = 0;
  if (count > 1 && count <= MAX_ARRAY_LENGTH) {
    attribute->length = count;
  } else if (count > 1 && attribute->type.referent) {
    g_hash_table_add(reader->unbounded, attribute);
  } else if (count > 1 && attribute->type.name && !attribute->is_port) {
    /* A collection without a bound is opaque, and what uses it is not understood. */
    attribute->type = (UmlType){
        .name = arena_printf(reader->model->arena, "collection of %s", attribute->type.name)};
  }
}

/* Where a library's id does not show the type, or there is none, a literal default tells. */
static void guess_type(const Element *property, UmlType *type) {
  const ReferenceList types = references(property, "type");
  const Element *value = element_child(property, "defaultValue");
  if (types.len > 0 && reference_name(&types.items[0]))
    return;
  if (element_has_type(value, "LiteralInteger"))
    type->name = "Integer";
  else if (element_has_type(value, "LiteralBoolean"))
    type->name = "Boolean";
}

static void define_attribute(Reader *reader, Element *property, UmlAttribute *attribute) {
  if (is_property(property))
    property->made = attribute;
  attribute->type = read_type(reader, property);
  if (!peek(property, "type"))
    guess_type(property, &attribute->type);
  attribute->is_port = property->meta == META_PORT;
  attribute->is_part = !attribute->is_port && element_says(property, "aggregation", "composite") &&
                       !element_is(property->parent, META_ASSOCIATION);
  attribute->is_static = element_says(property, "isStatic", "true");
  read_multiplicity(reader, property, attribute);
  read_values(reader, element_child(property, "defaultValue"), &attribute->initial);
  const char *initial = keep(reader, element_text(property, "default"));
  if (attribute->initial.len == 0 && initial)
    LIST_PUSH(reader->model->arena, attribute->initial,
              ((UmlExpression){.text = initial, .place = property->place}));
  attribute->is_constant = element_says(property, "isReadOnly", "true") && attribute->initial.len;
}

static char *attribute_key(Reader *reader, const UmlClass *owner, const Element *property) {
  const char *name = element_name(property);
  return (char *)arena_printf(reader->scratch, "%p %s", (const void *)owner, name ? name : "");
}

static void add_attribute(Reader *reader, UmlClass *owner, Element *property) {
  const char *redefined = element_name(peek(property, "redefinedProperty"));
  if (redefined && g_strcmp0(redefined, element_name(property)) != 0 && is_active(reader, owner))
    assume(reader, property, "it redefines '%s' under another name, so they are two attributes",
           redefined);
  g_hash_table_add(reader->attributes, attribute_key(reader, owner, property));
  define_attribute(
      reader, property,
      uml_add_attribute(reader->model, owner, element_name(property), property->place));
}

/* The roles of a collaboration or interaction belong to no class. */
static void add_role(Reader *reader, Element *property) {
  UmlAttribute *role = ARENA_NEW(reader->model->arena, UmlAttribute);
  role->name = keep(reader, element_name(property));
  role->place = property->place;
  define_attribute(reader, property, role);
  if (role->is_constant && role->name && !role->type.referent && role->initial.len == 1)
    uml_add_constant(reader->model, role->name, role->initial.items[0].text, role->place);
}

static void define_property(Reader *reader, Element *property) {
  Element *owner = property->parent;
  UmlSignal *signal = element_made(owner, META_SIGNAL);
  if (signal)
    define_attribute(
        reader, property,
        uml_add_parameter(reader->model, signal, element_name(property), property->place));
  else if (element_is(owner, META_COLLABORATION) || element_is(owner, META_INTERACTION) ||
           element_is(owner, META_LIFELINE))
    add_role(reader, property);
  else if (class_of(reader, owner) && !g_str_equal(property->feature, "ownedEnd"))
    add_attribute(reader, class_of(reader, owner), property);
}

/* As in OCL, an end without a name has that of its class, with a small first letter. */
static void name_after_type(Reader *reader, Element *end) {
  const UmlClass *class = class_of(reader, peek(end, "type"));
  if (class && class->name && is_active(reader, class))
    element_set(
        end, "name",
        arena_printf(reader->scratch, "%c%s", g_ascii_tolower(class->name[0]), class->name + 1));
}

/* An end that the association owns is used like an attribute of the class at the other end. */
static void define_association(Reader *reader, const Element *association) {
  ElementList ends = element_children(association, "ownedEnd");
  const ReferenceList members = references(association, "memberEnd");
  FOR_EACH (const Reference member, members) {
    if (member.target && member.target->parent != association)
      LIST_PUSH(reader->scratch, ends, member.target);
  }
  for (guint i = 0; ends.len == 2 && i < 2; i++) {
    Element *end = ends.items[i];
    UmlClass *owner = class_of(reader, peek(ends.items[1 - i], "type"));
    if (end->parent != association || !owner)
      continue;
    if (!element_name(end) && !element_says(end, "isNavigable", "false") &&
        is_active(reader, owner))
      name_after_type(reader, end);
    if (element_name(end) &&
        !g_hash_table_contains(reader->attributes, attribute_key(reader, owner, end)))
      add_attribute(reader, owner, end);
  }
}

/* ---- Operations and receptions ---- */

bool parameter_is_result(const Element *parameter) {
  return element_says(parameter, "direction", "return") ||
         element_says(parameter, "kind", "return");
}

static void read_parameters(Reader *reader, const Element *feature, UmlSignal *signal) {
  const ElementList parameters = element_children(feature, "ownedParameter");
  FOR_EACH (Element *parameter, parameters) {
    if (parameter_is_result(parameter))
      signal->result = read_type(reader, parameter);
    else
      define_attribute(
          reader, parameter,
          uml_add_parameter(reader->model, signal, element_name(parameter), parameter->place));
  }
  if (!signal->result.name)
    signal->result = read_type(reader, feature);
  if (signal->result.name && g_ascii_strcasecmp(signal->result.name, "void") == 0)
    signal->result = (UmlType){0};
}

static void define_operation(Reader *reader, Element *operation) {
  UmlClass *owner = class_of(reader, operation->parent);
  if (!owner)
    return;
  UmlSignal *signal = uml_add_signal(reader->model, element_name(operation), operation->place);
  operation->made = signal;
  /* UML-RT keeps the messages of a protocol as operations of interfaces. */
  signal->is_operation =
      operation->parent->meta != META_INTERFACE || !element_has_quirk(operation, QUIRK_REAL_TIME);
  signal->owner = signal->is_operation ? owner : NULL;
  LIST_PUSH(reader->model->arena, owner->features, signal);
  read_parameters(reader, operation, signal);
  const UmlExpression method = read_value(reader, peek(operation, "method"));
  signal->method = (UmlBehavior){.text = method.text, .place = method.place};
  if (!method.text && peek(operation, "method") && is_active(reader, owner))
    signal->method = read_behavior(reader, operation, "method");
}

static void define_reception(Reader *reader, Element *reception) {
  UmlClass *owner = class_of(reader, reception->parent);
  if (!owner)
    return;
  const bool matters = is_active(reader, owner);
  UmlSignal *signal = element_made(matters ? follow_optional(reader, reception, "signal")
                                           : peek(reception, "signal"),
                                   META_SIGNAL);
  if (!signal && element_name(reception)) {
    signal = g_hash_table_lookup(reader->signals, element_name(reception));
    if (!signal) {
      signal = uml_add_signal(reader->model, element_name(reception), reception->place);
      g_hash_table_insert(reader->signals, (char *)signal->name, signal);
      read_parameters(reader, reception, signal);
    }
  }
  reception->made = signal;
  if (signal)
    LIST_PUSH(reader->model->arena, owner->features, signal);
}

/* ---- Generalisation ---- */

static void add_general(Reader *reader, Element *special, const Element *relation,
                        const char *feature) {
  const ReferenceList generals = references(relation, feature);
  UmlSignal *signal = element_made(special, META_SIGNAL);
  UmlClass *class = is_class(special) ? special->made : NULL;
  if (generals.len == 0 || (!signal && !class))
    return;
  const Reference *general = &generals.items[0];
  if (signal && element_made(general->target, META_SIGNAL))
    LIST_PUSH(reader->model->arena, signal->generals, general->target->made);
  else if (class && is_class(general->target) && general->target->made)
    LIST_PUSH(reader->model->arena, class->generals, general->target->made);
  else if (!general->target)
    report_lost(reader, special, relation, feature, general);
}

/* ---- All of them ---- */

static void declare_enumeration(Reader *reader, Element *element) {
  Arena *arena = reader->model->arena;
  UmlEnumeration *enumeration = ARENA_NEW(arena, UmlEnumeration);
  enumeration->name = keep(reader, element_name(element));
  enumeration->place = element->place;
  FOR_EACH (const Element *child, element->children) {
    if (child->meta == META_LITERAL && element_name(child))
      LIST_PUSH(arena, enumeration->literals, keep(reader, element_name(child)));
  }
  LIST_PUSH(arena, reader->model->enumerations, enumeration);
  element->made = enumeration;
}

/* Papyrus users nest a class of the same name in a component, to hold its attributes. */
static bool is_inside_of_component(const Element *class) {
  return element_has_type(class->parent, "Component") && element_name(class) &&
         g_strcmp0(element_name(class), element_name(class->parent)) == 0 &&
         !element_child(class, "ownedBehavior");
}

static void declare(Reader *reader, Element *element) {
  if (element->meta == META_CLASS && is_inside_of_component(element)) {
    element->made = element->parent->made;
  } else if (is_class(element)) {
    UmlClass *class = uml_add_class(reader->model, element_name(element), element->place);
    class->is_abstract =
        element->meta == META_INTERFACE || element_says(element, "isAbstract", "true");
    element->made = class;
  } else if (element->meta == META_ENUMERATION) {
    declare_enumeration(reader, element);
  } else if (element->meta == META_SIGNAL) {
    UmlSignal *signal = uml_add_signal(reader->model, element_name(element), element->place);
    if (signal->name)
      g_hash_table_insert(reader->signals, (char *)signal->name, signal);
    element->made = signal;
  }
}

static void define(Reader *reader, Element *element) {
  if (is_property(element))
    define_property(reader, element);
  else if (element->meta == META_OPERATION)
    define_operation(reader, element);
  else if (element->meta == META_RECEPTION)
    define_reception(reader, element);
  else if (element->meta == META_GENERALIZATION)
    add_general(reader, peek(element, "specific") ? peek(element, "specific") : element->parent,
                element, "general");
  else if (g_str_equal(element->feature, "interfaceRealization"))
    add_general(reader, element->parent, element, "contract");
}

void read_classes(Reader *reader) {
  FOR_EACH (Element *element, reader->elements)
    declare(reader, element);
  declare_machines(reader);
  FOR_EACH (Element *element, reader->elements)
    define(reader, element);
  FOR_EACH (const Element *element, reader->elements) {
    if (element->meta == META_ASSOCIATION || element_has_type(element, "AssociationClass"))
      define_association(reader, element);
  }
}
