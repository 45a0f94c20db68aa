/* Objects and what joins them: instances, slots and links; roles, parts and connectors. */
#include "src/read/xmi/reader.h"
#include "uml/faults.h"

#include <string.h>

static UmlObject *add_object(Reader *reader, const char *name, Place place, UmlClass *class) {
  UmlObject *object = uml_add_object(reader->model, name, place);
  object->type = (UmlType){.name = class->name, .referent = class};
  return object;
}

/* ---- Faults ---- */

/* Tools make a stereotype hard to give a value, so the element's name may have it too. */
static void read_faults(Reader *reader, const Element *element, Place place, UmlFaults **faults) {
  if (!element)
    return;
  g_hash_table_add(reader->fallible, (void *)element);
  FOR_EACH (const char *stereotype, element->stereotypes)
    uml_read_faults(reader->model, reader->diagnostics, stereotype, place, false, faults);
  g_autoptr(GString) name = g_string_new(element_name(element));
  g_string_replace(name, "«", "<<", 0);
  g_string_replace(name, "»", ">>", 0);
  char *marks = strstr(name->str, "<<");
  if (marks)
    uml_read_faults(reader->model, reader->diagnostics, g_strdelimit(marks, "<>", ','), place,
                    false, faults);
  else if (!*faults)
    uml_suspect_faults(reader->model, reader->diagnostics, name->str, place,
                       element->meta != META_ASSOCIATION || strcasestr(name->str, "lossy"));
}

/* An association that types no connector and no link is about all objects of its classes. */
static void read_association(Reader *reader, const Element *element) {
  UmlAssociation association = {0};
  read_faults(reader, element, element->place, &association.faults);
  if (!association.faults)
    return;
  const ReferenceList ends =
      references(element, refers(element, "memberEnd") ? "memberEnd" : "ownedEnd");
  for (guint i = 0; ends.len == 2 && i < 2; i++)
    association.ends[i] = class_of(reader, peek(ends.items[i].target, "type"));
  if (association.ends[0] && association.ends[1])
    LIST_PUSH(reader->model->arena, reader->model->associations, association);
  else
    assume(reader, element, "it does not join two classes, so it never fails");
}

/* `application` may be that of a stereotype, as <Net:lossy base_Connector="c" most="2"/>. */
static void warn_of_tagged_values(Reader *reader, const Element *application) {
  const bool takes_value = g_ascii_strcasecmp(application->feature, "lossy") == 0 ||
                           g_ascii_strcasecmp(application->feature, "delayed") == 0;
  for (guint i = 0; takes_value && i < application->fields.len; i++) {
    const Field field = application->fields.items[i];
    if (!g_str_has_prefix(field.feature, "base_") && !g_str_equal(field.feature, "id"))
      diagnose_assumption(reader->diagnostics, application->place,
                          "the value '%s' of the stereotype <<%s>> is left out", field.feature,
                          application->feature)
          ->hint = "put <<lossy 2>> or <<delayed 1..5 ms>> into the connector's name";
  }
}

/* On a port, a message or a connector that joins nothing, such a stereotype only decorates. */
static void read_other_faults(Reader *reader, const Element *element) {
  if (element->meta == META_ASSOCIATION) {
    read_association(reader, element);
    return;
  }
  warn_of_tagged_values(reader, element);
  FOR_EACH (const char *stereotype, element->stereotypes) {
    if (element->meta == META_CONNECTOR || element->meta == META_MESSAGE ||
        g_ascii_strcasecmp(stereotype, "lossy") == 0)
      uml_suspect_faults(reader->model, reader->diagnostics,
                         arena_printf(reader->scratch, "<<%s>>", stereotype), element->place,
                         false);
  }
}

/* ---- Instances ---- */

/* Of several classes, the first that has a state machine; else the first. */
static UmlClass *class_of_instance(Reader *reader, const Element *instance) {
  const ReferenceList classifiers = references(instance, "classifier");
  UmlClass *chosen = NULL;
  FOR_EACH (const Reference classifier, classifiers) {
    UmlClass *class = class_of(reader, classifier.target);
    if (!chosen && !classifier.target && !reference_is_to_library(&classifier) &&
        !element_has_quirk(instance, QUIRK_PARTIAL_EXPORT))
      complain(reader, SEVERITY_WARNING, instance, "classifier", &classifier);
    if (!chosen || (is_active(reader, class) && !is_active(reader, chosen)))
      chosen = class;
    else if (is_active(reader, class) && class != chosen)
      assume(reader, instance, "several of its classes have a state machine; it runs the first's");
  }
  if (chosen)
    return chosen;
  /* Without a classifier its slots tell, unless they are the ends of a link. */
  const Element *feature = peek(element_child(instance, "slot"), "definingFeature");
  const bool tells = classifiers.len == 0 && attribute_of(feature) && !peek(feature, "association");
  return tells ? attribute_of(feature)->owner : NULL;
}

static UmlObject *object_in(const Element *value) {
  return element_made(peek(value, "instance"), META_INSTANCE);
}

static void read_slot(Reader *reader, const Element *element, UmlObject *object) {
  UmlSlot slot = {.place = element->place};
  slot.attribute = attribute_of(is_active(reader, object->type.referent)
                                    ? follow_optional(reader, element, "definingFeature")
                                    : peek(element, "definingFeature"));
  if (!slot.attribute)
    return;
  slot.name = slot.attribute->name;
  const ElementList values = element_children(element, "value");
  FOR_EACH (const Element *value, values) {
    if (object_in(value))
      LIST_PUSH(reader->model->arena, slot.objects, object_in(value));
    read_values(reader, value, &slot.values);
  }
  if (slot.objects.len == values.len)
    slot.values.len = 0;
  else
    slot.objects.len = 0;
  /* A multiplicity of * is as many as the fullest slot holds. */
  if (slot.objects.len > MAX(slot.attribute->length, 1) &&
      g_hash_table_contains(reader->unbounded, slot.attribute))
    slot.attribute->length = slot.objects.len;
  if (slot.objects.len + slot.values.len > 0)
    LIST_PUSH(reader->model->arena, object->slots, slot);
}

/* An instance of an association has a slot for each end. */
static void read_link(Reader *reader, const Element *instance) {
  const ElementList slots = element_children(instance, "slot");
  if (slots.len != 2)
    return;
  UmlLink link = {.place = instance->place};
  for (guint i = 0; i < 2; i++) {
    const Element *end = peek(slots.items[i], "definingFeature");
    const Element *value = element_child(slots.items[i], "value");
    follow(reader, value, "instance");
    link.ends[i].object = object_in(value);
    link.ends[i].role = attribute_of(end) ? attribute_of(end)->name : NULL;
    if (!link.ends[i].object)
      return;
  }
  read_faults(reader, peek(instance, "classifier"), link.place, &link.faults);
  read_faults(reader, instance, link.place, &link.faults);
  LIST_PUSH(reader->model->arena, reader->model->links, link);
}

static void define_instance(Reader *reader, const Element *instance) {
  const ElementList slots = element_children(instance, "slot");
  const Element *classifier = peek(instance, "classifier");
  if (instance->made) {
    FOR_EACH (const Element *slot, slots)
      read_slot(reader, slot, instance->made);
  } else if (!classifier || classifier->meta == META_ASSOCIATION) {
    read_link(reader, instance);
  }
}

/* ---- Roles and connectors ---- */

/* Enterprise Architect's role for an instance, and Modelio's "this", are no further objects. */
static bool is_role(const Element *property) {
  return attribute_of(property) && element_is(property->parent, META_COLLABORATION) &&
         !element_is(peek(property, "type"), META_INSTANCE) &&
         !element_says(property, "name", "this");
}

static void declare_role(Reader *reader, GHashTable *objects, const Element *property) {
  UmlAttribute *role = property->made;
  if (!role->type.referent)
    return;
  UmlObject *object = add_object(reader, role->name, role->place, role->type.referent);
  object->is_role = true;
  object->role = role;
  const guint count = role->is_many ? role->lower : role->length;
  if (is_active(reader, role->type.referent))
    object->count = count > 1
                        ? (UmlExpression){.text = arena_printf(reader->model->arena, "%u", count),
                                          .place = role->place}
                        : role->length_text;
  g_hash_table_insert(objects, role, object);
}

/* The name of the association's end that corresponds to this end of the connector. */
static const char *role_of_end(const Element *connector, const Element *end,
                               const UmlAttribute *part) {
  const UmlAttribute *defining = attribute_of(peek(end, "definingEnd"));
  const ReferenceList members = references(peek(connector, "type"), "memberEnd");
  guint matches = 0;
  const UmlAttribute *match = NULL;
  FOR_EACH (const Reference member, members) {
    const UmlAttribute *attribute = attribute_of(member.target);
    if (attribute && part && attribute->type.referent == part->type.referent) {
      match = attribute;
      matches++;
    }
  }
  /* Where the types do not tell, the ends are in the order of the association's. */
  if (matches == 2)
    match = attribute_of(members.items[end != element_child(connector, "end")].target);
  if (defining)
    return defining->name;
  return match ? match->name : NULL;
}

static bool read_end(Reader *reader, GHashTable *objects, const Element *connector,
                     const Element *element, UmlLinkEnd *end) {
  UmlAttribute *role = attribute_of(peek(element, "role"));
  const ReferenceList roles = references(element, "role");
  if (roles.len > 0 && !roles.items[0].file)
    follow_optional(reader, element, "role");
  if (!role)
    return false;
  end->port = role->is_port ? role : NULL;
  end->part = role->is_port ? attribute_of(follow_optional(reader, element, "partWithPort")) : role;
  end->role = role_of_end(connector, element, end->part);
  if (end->part && !end->part->owner) {
    end->object = g_hash_table_lookup(objects, end->part);
    end->part = NULL;
    return end->object != NULL;
  }
  return true;
}

static void read_connector(Reader *reader, GHashTable *objects, const Element *connector) {
  const ElementList ends = element_children(connector, "end");
  UmlClass *class = element_made(connector->parent, META_CLASS);
  if (!class && !element_is(connector->parent, META_COLLABORATION))
    return;
  if (ends.len > 2)
    assume(reader, connector, "only a connector with two ends is handled, so it joins nothing");
  UmlLink link = {.place = connector->place};
  if (ends.len != 2 || !read_end(reader, objects, connector, ends.items[0], &link.ends[0]) ||
      !read_end(reader, objects, connector, ends.items[1], &link.ends[1]))
    return;
  read_faults(reader, peek(connector, "type"), link.place, &link.faults);
  read_faults(reader, connector, link.place, &link.faults);
  if (class)
    LIST_PUSH(reader->model->arena, class->connectors, link);
  else if (link.ends[0].object && link.ends[1].object)
    LIST_PUSH(reader->model->arena, reader->model->links, link);
}

void read_objects(Reader *reader) {
  g_autoptr(GHashTable) objects = g_hash_table_new(NULL, NULL); /* role -> UmlObject */
  reader->fallible = arena_table(reader->scratch);
  FOR_EACH (Element *element, reader->elements) {
    UmlClass *class = element->meta == META_INSTANCE ? class_of_instance(reader, element) : NULL;
    if (class)
      element->made = add_object(reader, element_name(element), element->place, class);
    else if (is_role(element))
      declare_role(reader, objects, element);
  }
  FOR_EACH (const Element *element, reader->elements) {
    if (element->meta == META_INSTANCE)
      define_instance(reader, element);
    else if (element->meta == META_CONNECTOR)
      read_connector(reader, objects, element);
  }
  FOR_EACH (const Element *element, reader->elements) {
    if (!g_hash_table_contains(reader->fallible, element))
      read_other_faults(reader, element);
  }
}
