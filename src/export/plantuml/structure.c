/* The class diagram, with the properties in its legend, and the object diagram. */
#include "src/export/plantuml/writer.h"
#include "uml/faults.h"

typedef struct {
  const PlantumlWriter *writer;
  GString *out;
  Arena *arena;
  PlantumlIds *ids;
  GHashTable *boxed_signals; /* by name: the one with the fewest parameters has a box */
} Structure;

/* ---- Members ---- */

/* NULL if it has none. */
static const char *type_name(const Structure *structure, UmlType type) {
  const char *name = type.kind == UML_TYPE_INTEGER   ? "int"
                     : type.kind == UML_TYPE_BOOLEAN ? "bool"
                                                     : type.name;
  if (type.kind == UML_TYPE_ENUMERATION)
    name = type.enumeration->name;
  if (type.kind == UML_TYPE_REFERENCE &&
      g_hash_table_contains(structure->writer->class_names, type.referent))
    name = g_hash_table_lookup(structure->writer->class_names, type.referent);
  return name && *name ? plantuml_name(structure->arena, name) : NULL;
}

static void write_typed_name(const Structure *structure, const char *name, UmlType type) {
  g_string_append(structure->out, plantuml_name(structure->arena, name && *name ? name : "_"));
  const char *spelt = type_name(structure, type);
  if (spelt)
    g_string_append_printf(structure->out, " : %s", spelt);
}

/* Commas and braces in code would make it a list. */
static const char *single_value(Arena *arena, const char *code) {
  g_autoptr(GString) text = g_string_new(plantuml_code(arena, code));
  g_string_replace(text, ",", "<U+002C>", 0);
  g_string_replace(text, "{", "<U+007B>", 0);
  g_string_replace(text, "}", "<U+007D>", 0);
  return arena_strdup(arena, text->str);
}

static void write_values(GString *out, StringList values) {
  if (values.len > 0)
    g_string_append(out, values.len > 1 ? " = {" : " = ");
  for (guint i = 0; i < values.len; i++)
    g_string_append_printf(out, "%s%s", i > 0 ? ", " : "", values.items[i]);
  g_string_append(out, values.len > 1 ? "}\n" : "\n");
}

static void write_attribute(const Structure *structure, const UmlAttribute *attribute) {
  GString *out = structure->out;
  g_string_append_printf(out, "  %s%s%s%s", attribute->is_static ? "{static} " : "",
                         attribute->is_part ? "<<part>> " : "",
                         attribute->is_port ? "<<port>> " : "",
                         attribute->is_constant ? "const " : "");
  write_typed_name(structure, attribute->name,
                   attribute->set_of
                       ? (UmlType){.kind = UML_TYPE_REFERENCE, .referent = attribute->set_of}
                       : attribute->type);
  if (attribute->set_of)
    g_string_append(out, attribute->lower > 1
                             ? arena_printf(structure->arena, "[%u..*]", attribute->lower)
                             : "[*]");
  else if (attribute->length > 0 && attribute->length_text.text)
    g_string_append_printf(out, "[%s]",
                           plantuml_code(structure->arena, attribute->length_text.text));
  else if (attribute->length > 0)
    g_string_append_printf(out, "[%u]", attribute->length);
  StringList values = {0};
  FOR_EACH (UmlExpression value, attribute->initial) {
    const char *text = single_value(structure->arena, value.text);
    if (*text)
      LIST_PUSH(structure->arena, values, text);
  }
  values.len = MIN(values.len, MAX(attribute->length, 1));
  write_values(out, values);
}

static void write_feature(const Structure *structure, const UmlSignal *feature) {
  GString *out = structure->out;
  g_string_append_printf(out, "  %s%s(", feature->is_operation ? "" : "<<signal>> ",
                         plantuml_name(structure->arena, feature->name));
  bool has_box = plantuml_id(structure->ids, feature) != NULL;
  for (guint i = 0; !has_box && i < feature->parameters.len; i++) {
    g_string_append(out, i > 0 ? ", " : "");
    write_typed_name(structure, feature->parameters.items[i]->name,
                     feature->parameters.items[i]->type);
  }
  const char *result = feature->is_operation ? type_name(structure, feature->result) : NULL;
  g_string_append_printf(out, ")%s%s", result ? " : " : "", result ? result : "");
  if (feature->is_operation && feature->method.text)
    g_string_append_printf(out, " { %s }", plantuml_code(structure->arena, feature->method.text));
  g_string_append_c(out, '\n');
}

static bool is_declared(const UmlSignal *signal) {
  return signal && !signal->is_assumed && signal->name && *signal->name;
}

/* Its own features, and what its machine takes that a name alone would not tell. */
static void write_features(const Structure *structure, const UmlClass *class) {
  g_autoptr(GHashTable) written = g_hash_table_new(g_str_hash, g_str_equal);
  FOR_EACH (const UmlSignal *feature, class->features) {
    bool is_inherited =
        feature->owner && feature->owner != class && uml_class_is_a(class, feature->owner);
    if (is_declared(feature) && g_hash_table_add(written, (gpointer)feature->name) && !is_inherited)
      write_feature(structure, feature);
  }
  for (guint i = 0; class->machine && i < class->machine->transitions.len; i++) {
    FOR_EACH (const UmlTrigger *trigger, class->machine->transitions.items[i]->triggers) {
      const UmlSignal *signal = trigger->message.signal;
      if (is_declared(signal) && !plantuml_id(structure->ids, signal) &&
          !(signal->owner && uml_class_is_a(class, signal->owner)) &&
          g_hash_table_add(written, (gpointer)signal->name))
        write_feature(structure, signal);
    }
  }
}

static const UmlAttribute *attribute_named(const UmlClass *class, const char *name) {
  for (guint i = 0; class && name && *name && i < class->attributes.len; i++) {
    if (g_strcmp0(class->attributes.items[i]->name, name) == 0)
      return class->attributes.items[i];
  }
  return NULL;
}

/* " <<lossy>> <<delayed>>", or nothing. */
static const char *stereotypes_of(Arena *arena, const UmlFaults *faults) {
  return faults ? arena_printf(arena, " <<%s>>",
                               string_list_join(arena, uml_spell_faults(arena, faults), ">> <<"))
                : "";
}

/* NULL for an end that is no part or port of `class`: no message passes there. */
static const char *connector_end(Arena *arena, const UmlClass *class, UmlLinkEnd end) {
  const char *part = end.part ? end.part->name : end.name;
  const UmlAttribute *holder = attribute_named(class, part);
  if ((part && !holder) ||
      (end.port && !attribute_named(holder ? holder->type.referent : class, end.port->name)))
    return NULL;
  if (!part)
    return end.port ? plantuml_name(arena, end.port->name) : NULL;
  if (!end.port)
    return plantuml_name(arena, part);
  return arena_printf(arena, "\"%s\".\"%s\"", plantuml_escape(arena, part),
                      plantuml_escape(arena, end.port->name));
}

static void write_property(const Structure *structure, const UmlProperty *property) {
  g_string_append_printf(structure->out, "  {%s %s: %s}\n",
                         property->kind == UML_PROPERTY_LTL ? "ltl" : "invariant",
                         plantuml_name(structure->arena, property->name),
                         plantuml_code(structure->arena, property->formula.text));
}

/* ---- Classifiers ---- */

static void open_box(const Structure *structure, const char *keyword, const void *element,
                     const char *name, const char *stereotype) {
  const char *id = plantuml_ids_add(structure->ids, element, name);
  g_string_append_printf(structure->out, "%s %s%s {\n", keyword,
                         plantuml_declaration(structure->arena, name, id), stereotype);
}

static void write_enumeration(const Structure *structure, const UmlEnumeration *enumeration) {
  open_box(structure, "enum", enumeration, enumeration->name, "");
  FOR_EACH (const char *literal, enumeration->literals)
    g_string_append_printf(structure->out, "  %s\n", plantuml_name(structure->arena, literal));
  g_string_append(structure->out, "}\n");
}

static void write_signal(const Structure *structure, const UmlSignal *signal) {
  open_box(structure, "class", signal, signal->name, " <<signal>>");
  FOR_EACH (const UmlAttribute *parameter, signal->parameters) {
    bool is_inherited = false;
    FOR_EACH (const UmlSignal *general, signal->generals) {
      for (guint i = 0; i < general->parameters.len; i++)
        is_inherited |= general->parameters.items[i] == parameter;
    }
    if (!is_inherited)
      write_attribute(structure, parameter);
  }
  g_string_append(structure->out, "}\n");
}

/* An object that is not written has slots only where its class redefines a default. */
static void write_redefinitions(const Structure *structure, const UmlClass *class) {
  FOR_EACH (const UmlObject *object, structure->writer->model->objects) {
    if (!object->is_assumed || object->type.referent != class)
      continue;
    FOR_EACH (const UmlSlot slot, object->slots) {
      if (!slot.attribute || slot.attribute->owner == class)
        continue;
      UmlAttribute redefinition = *slot.attribute;
      redefinition.initial = slot.values;
      write_attribute(structure, &redefinition);
    }
    return;
  }
}

static void write_class(const Structure *structure, const UmlClass *class) {
  open_box(structure, class->is_abstract ? "abstract class" : "class", class,
           g_hash_table_lookup(structure->writer->class_names, class), "");
  FOR_EACH (const UmlAttribute *attribute, class->attributes) {
    if (attribute->owner == class && attribute->name && *attribute->name)
      write_attribute(structure, attribute);
  }
  write_redefinitions(structure, class);
  write_features(structure, class);
  FOR_EACH (UmlLink connector, class->connectors) {
    const char *left = connector_end(structure->arena, class, connector.ends[0]);
    const char *right = connector_end(structure->arena, class, connector.ends[1]);
    if (left && right)
      g_string_append_printf(structure->out, "  {connector %s -- %s%s}\n", left, right,
                             stereotypes_of(structure->arena, connector.faults));
  }
  FOR_EACH (const UmlProperty *property, structure->writer->model->properties) {
    if (property->context == class)
      write_property(structure, property);
  }
  g_string_append(structure->out, "}\n");
}

static void write_generalization(const Structure *structure, const void *special,
                                 const void *general) {
  const char *from = plantuml_id(structure->ids, special);
  const char *to = plantuml_id(structure->ids, general);
  if (from && to)
    g_string_append_printf(structure->out, "%s <|-- %s\n", to, from);
}

static void write_classes(const Structure *structure) {
  const UmlModel *model = structure->writer->model;
  FOR_EACH (const UmlEnumeration *enumeration, model->enumerations) {
    if (enumeration->name && *enumeration->name)
      write_enumeration(structure, enumeration);
  }
  FOR_EACH (UmlSignal *signal, model->signals) {
    if (!is_declared(signal) || signal->is_operation)
      continue;
    const UmlSignal *rival = g_hash_table_lookup(structure->boxed_signals, signal->name);
    if (!rival || signal->parameters.len < rival->parameters.len)
      g_hash_table_insert(structure->boxed_signals, (gpointer)signal->name, signal);
  }
  FOR_EACH (const UmlSignal *signal, model->signals) {
    if (signal->name && g_hash_table_lookup(structure->boxed_signals, signal->name) == signal)
      write_signal(structure, signal);
  }
  FOR_EACH (const UmlClass *class, model->classes)
    write_class(structure, class);
  FOR_EACH (const UmlClass *class, model->classes) {
    for (guint i = 0; i < class->generals.len; i++)
      write_generalization(structure, class, class->generals.items[i]);
  }
  FOR_EACH (const UmlSignal *signal, model->signals) {
    for (guint i = 0; i < signal->generals.len; i++)
      write_generalization(structure, signal, signal->generals.items[i]);
  }
  /* A dotted line adds no attribute. */
  FOR_EACH (const UmlAssociation association, model->associations)
    g_string_append_printf(structure->out, "%s .. %s :%s\n",
                           plantuml_id(structure->ids, association.ends[0]),
                           plantuml_id(structure->ids, association.ends[1]),
                           stereotypes_of(structure->arena, association.faults));
}

static void write_legend(const Structure *structure) {
  const UmlModel *model = structure->writer->model;
  GString *out = structure->out;
  const gsize start = out->len;
  if (model->timing != UML_TIMING_UNSAID)
    g_string_append(out, model->timing == UML_TIMED ? "  {timed}\n" : "  {untimed}\n");
  const StringList faults =
      model->network ? uml_spell_faults(structure->arena, model->network) : (StringList){0};
  if (faults.len > 0)
    g_string_append_printf(out, "  {%snetwork %s}\n", model->network->is_only_timed ? "timed " : "",
                           string_list_join(structure->arena, faults, ", "));
  FOR_EACH (const UmlConstant *constant, model->constants)
    g_string_append_printf(out, "  {const %s = %s}\n", constant->name,
                           plantuml_code(structure->arena, constant->value.text));
  FOR_EACH (const UmlProperty *property, model->properties) {
    if (!property->context)
      write_property(structure, property);
  }
  if (out->len > start)
    g_string_append(g_string_insert(out, (gssize)start, "legend\n"), "endlegend\n");
}

/* ---- Objects ---- */

/* A reference always needs its value, or it would be guessed; but parts and ports are made and
 * connected anew. */
static bool needs_slot(const UmlModel *model, const UmlObject *object, UmlInitialValue initial) {
  const UmlAttribute *attribute = initial.attribute;
  if (attribute->is_port || !attribute->name || !*attribute->name)
    return false;
  if (attribute->set_of)
    return !attribute->is_part;
  if (attribute->type.kind == UML_TYPE_REFERENCE) {
    const UmlObject *first = initial.values[0] ? model->objects.items[initial.values[0] - 1] : NULL;
    return !first || !first->is_assumed || first->role != attribute;
  }
  FOR_EACH (UmlSlot slot, object->slots) {
    if (slot.attribute == attribute)
      return true;
  }
  return false;
}

/* Objects by name, where all the members of a population in a row go by its name. */
static StringList object_names(const Structure *structure, UmlObjectList objects) {
  Arena *arena = structure->arena;
  const UmlPopulation *population = objects.len > 0 ? objects.items[0]->population : NULL;
  bool is_whole = population && population->members.len == objects.len;
  for (guint i = 0; is_whole && i < objects.len; i++)
    is_whole = objects.items[i] == population->members.items[i];
  StringList names = {0};
  for (guint i = 0; i < (is_whole ? 1 : objects.len); i++) {
    const UmlObject *object = objects.items[i];
    const char *name = is_whole ? population->name : object->name;
    FOR_EACH (const UmlPopulation *other, structure->writer->model->populations)
      name = other->drawn == object ? other->name : name;
    LIST_PUSH(arena, names,
              plantuml_is_word(name) ? name
                                     : arena_printf(arena, "`%s`", plantuml_escape(arena, name)));
  }
  return names;
}

static StringList written_values(const Structure *structure, const UmlSlot *slot) {
  StringList values = object_names(structure, slot->objects);
  FOR_EACH (const UmlExpression value, slot->values)
    LIST_PUSH(structure->arena, values, single_value(structure->arena, value.text));
  return values;
}

static void write_slot(const Structure *structure, const char *name, StringList values) {
  g_string_append_printf(structure->out, "  %s%s", plantuml_name(structure->arena, name),
                         values.len == 0 ? " = {}" : "");
  write_values(structure->out, values);
}

/* A slot stays as it is written where it may name constants or populations. */
static StringList first_values(const Structure *structure, const UmlObject *object,
                               UmlInitialValue initial) {
  const UmlModel *model = structure->writer->model;
  const UmlAttribute *attribute = initial.attribute;
  for (guint i = object->slots.len; model->constants.len + model->populations.len > 0 && i-- > 0;) {
    if (object->slots.items[i].attribute == attribute && object->slots.items[i].values.len > 0)
      return written_values(structure, &object->slots.items[i]);
  }
  StringList values = {0};
  UmlObjectList objects = {0};
  for (guint i = 0; i < MAX(attribute->length, 1); i++) {
    const gint32 value = initial.values[i];
    if (value != 0 && (attribute->set_of || attribute->type.kind == UML_TYPE_REFERENCE))
      LIST_PUSH(structure->arena, objects,
                attribute->set_of ? attribute->candidates.items[i]
                                  : model->objects.items[value - 1]);
    LIST_PUSH(structure->arena, values,
              plantuml_value(structure->arena, model, attribute->type, value));
  }
  return attribute->set_of || (objects.len > 0 && objects.len == attribute->length)
             ? object_names(structure, objects)
             : values;
}

static void write_population(const Structure *structure, const UmlPopulation *population) {
  Arena *arena = structure->arena;
  const UmlObject *drawn = population->drawn;
  const char *class = g_hash_table_lookup(structure->writer->class_names,
                                          population->members.items[0]->type.referent);
  g_string_append_printf(structure->out, "object \"%s[%s] : %s\" as %s {\n",
                         plantuml_escape(arena, population->name),
                         plantuml_code(arena, drawn->count.text), plantuml_escape(arena, class),
                         plantuml_ids_add(structure->ids, drawn, population->name));
  FOR_EACH (const UmlSlot slot, drawn->slots)
    write_slot(structure, slot.name, written_values(structure, &slot));
  g_string_append(structure->out, "}\n");
}

static void write_object(const Structure *structure, const UmlObject *object) {
  const PlantumlWriter *writer = structure->writer;
  const char *class = g_hash_table_lookup(writer->class_names, object->type.referent);
  const char *id = plantuml_ids_add(structure->ids, object, object->name);
  g_string_append_printf(structure->out, "object %s {\n",
                         plantuml_typed_declaration(structure->arena, object->name, class, id));
  FOR_EACH (UmlInitialValue initial, object->initial) {
    if (needs_slot(writer->model, object, initial))
      write_slot(structure, initial.attribute->name, first_values(structure, object, initial));
  }
  g_string_append(structure->out, "}\n");
}

static bool is_population(const Structure *structure, UmlLinkEnd end) {
  FOR_EACH (const UmlPopulation *population, structure->writer->model->populations) {
    if (end.object && population->drawn == end.object)
      return true;
  }
  return false;
}

/* Members have no slots for what their links give them. */
static void write_link(const Structure *structure, const UmlLink *link, const char *left,
                       const char *right) {
  const UmlLinkEnd *ends = link->ends;
  const char *colon = link->faults ? " :" : "";
  const bool has_ports = ends[0].port || ends[1].port;
  if (has_ports || (!ends[0].role && !ends[1].role))
    g_string_append_printf(structure->out, "%s -- %s%s", left, right, colon);
  else if (ends[0].role && ends[1].role)
    g_string_append_printf(structure->out, "%s \"%s\" -- \"%s\" %s%s", left,
                           plantuml_escape(structure->arena, ends[0].role),
                           plantuml_escape(structure->arena, ends[1].role), right, colon);
  else
    g_string_append_printf(structure->out, "%s %s %s : %s", left, ends[1].role ? "-->" : "<--",
                           right,
                           plantuml_escape(structure->arena, ends[ends[1].role != NULL].role));
  g_string_append_printf(structure->out, "%s\n", stereotypes_of(structure->arena, link->faults));
}

/* NULL if it is no object of the diagram. */
static const char *link_end(const Structure *structure, UmlLinkEnd end) {
  const char *population =
      is_population(structure, end) ? plantuml_id(structure->ids, end.object) : NULL;
  if (population)
    return end.port ? arena_printf(structure->arena, "%s::%s", population,
                                   plantuml_escape(structure->arena, end.port->name))
                    : population;
  UmlObjectList objects = structure->writer->model->objects;
  if (plantuml_id(structure->ids, end.object))
    objects = (UmlObjectList){.items = &end.object, .len = 1};
  FOR_EACH (const UmlObject *object, objects) {
    const char *name = end.object ? end.object->name : end.name;
    const char *id = plantuml_id(structure->ids, object);
    if (!id || !(g_strcmp0(object->name, name) == 0 ||
                 (!end.object && end.part && object->role == end.part)))
      continue;
    if (!end.port)
      return id;
    const char *port = plantuml_escape(structure->arena, end.port->name);
    return arena_printf(structure->arena, plantuml_is_word(port) ? "%s::%s" : "\"%s::%s\"", id,
                        port);
  }
  return NULL;
}

static void write_objects(const Structure *structure) {
  const UmlModel *model = structure->writer->model;
  FOR_EACH (const UmlObject *object, model->objects) {
    if (object->is_assumed)
      continue;
    if (!object->population)
      write_object(structure, object);
    else if (object->position == 0)
      write_population(structure, object->population);
  }
  FOR_EACH (UmlLink link, model->links) {
    if (model->wires.len == 0 && !link.ends[0].port && !link.ends[1].port &&
        !is_population(structure, link.ends[0]) && !is_population(structure, link.ends[1]))
      continue; /* the slots say it */
    const char *left = link_end(structure, link.ends[0]);
    const char *right = link_end(structure, link.ends[1]);
    if (left && right)
      write_link(structure, &link, left, right);
  }
}

void plantuml_write_structure(const PlantumlWriter *writer) {
  g_autoptr(GHashTable) boxed_signals = g_hash_table_new(g_str_hash, g_str_equal);
  Structure structure = {writer, writer->out, writer->arena, plantuml_ids_new(writer->arena),
                         boxed_signals};
  g_string_append(writer->out, "@startuml\ntitle Classes\n");
  write_classes(&structure);
  write_legend(&structure);
  g_string_append(writer->out, "@enduml\n");

  bool has_objects = false;
  FOR_EACH (const UmlObject *object, writer->model->objects)
    has_objects |= !object->is_assumed;
  if (!has_objects)
    return;
  structure.ids = plantuml_ids_new(writer->arena);
  g_string_append(writer->out, "\n@startuml\ntitle Objects\n");
  write_objects(&structure);
  g_string_append(writer->out, "@enduml\n");
}
