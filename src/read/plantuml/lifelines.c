/* Makes lifelines of participants, and names each so that it binds to the object meant. */
#include "src/read/plantuml/scenario.h"

/* Without objects, a machine of no class is an object of its name. */
static const char *machine_like(const Scenario *scenario, const char *name) {
  const UmlMachine *machine =
      names_find(scenario->vocabulary->unowned, NULL, likeness(scenario->reader->arena, name));
  return machine ? machine->name : NULL;
}

/* For a type that is no class. A slip is kept for the resolver to refuse, since otherwise the
 * environment would play the lifeline. */
static const char *machine_or_slip(const Scenario *scenario, const char *type) {
  const char *machine = machine_like(scenario, type);
  if (machine)
    return machine;
  return names_suggest(scenario->vocabulary->types, NULL, type) ? type : NULL;
}

/* The population that `p[0]` is a member of, or NULL. */
static const UmlObject *population_of(const Reader *reader, const char *name) {
  g_autofree char *stem = g_strndup(name, strcspn(name, "["));
  const UmlObject *object = g_hash_table_lookup(reader->objects, g_strchomp(stem));
  return object && object->count.text ? object : NULL;
}

static UmlLifeline *new_lifeline(Scenario *scenario, const Declaration *participant, Place place) {
  Reader *reader = scenario->reader;
  const char *type = NULL;
  const char *shown = markup_plain(reader->arena, participant->shown);
  const char *name = split_typed_name(reader->arena, participant->shown, &type);
  const char *id = participant->id == participant->shown ? name : participant->id;
  UmlClass *class = type ? class_like(reader, type) : NULL;
  const char *machine = type && !class ? machine_or_slip(scenario, type) : NULL;
  const UmlObject *aliased = g_hash_table_lookup(reader->object_aliases, id);
  const UmlObject *population = population_of(reader, name);
  if (population) {
    class = NULL;
    machine = NULL;
  } else if (g_hash_table_contains(reader->objects, shown)) {
    name = shown;
    class = NULL;
  } else if (aliased && !type && !g_hash_table_contains(reader->objects, id)) {
    name = aliased->name;
  } else if (!g_hash_table_contains(reader->objects, name)) {
    if (!type) {
      class = class_like(reader, name);
      class = class ? class : class_like(reader, id);
      machine = machine_like(scenario, name);
      machine = machine ? machine : machine_like(scenario, id);
    }
    if (g_hash_table_contains(reader->objects, id) || !*name ||
        g_hash_table_contains(scenario->lifeline_names, name))
      name = *id ? id : shown;
    if (g_hash_table_contains(reader->objects, name) && !type) {
      class = NULL;
      machine = NULL;
    }
  }
  UmlLifeline *lifeline = uml_add_lifeline(reader->model, scenario->interaction, name, place);
  lifeline->alias = id;
  lifeline->type = (UmlType){.name = class ? class->name : machine, .referent = class};
  g_hash_table_add(scenario->lifeline_names, (gpointer)name);
  reader->model->counts.lifelines++;
  return lifeline;
}

UmlLifeline *lifeline_of(Scenario *scenario, const Declaration *participant, Place place) {
  if (!participant->id)
    return NULL;
  UmlLifeline *lifeline = g_hash_table_lookup(scenario->lifelines, participant->id);
  if (!lifeline) {
    lifeline = new_lifeline(scenario, participant, place);
    g_hash_table_insert(scenario->lifelines, (gpointer)participant->id, lifeline);
  }
  return lifeline;
}

UmlLifelineList scan_lifelines(Scenario *scenario, const char **at, Place place) {
  Arena *arena = scenario->reader->arena;
  UmlLifelineList lifelines = {0};
  do {
    const char *id = scan_reference(arena, at);
    if (id)
      LIST_PUSH(arena, lifelines,
                lifeline_of(scenario, &(Declaration){.id = id, .shown = id}, place));
  } while (scan_text(at, ","));
  return lifelines;
}

const UmlClass *lifeline_class(const Reader *reader, const UmlLifeline *lifeline) {
  if (!lifeline)
    return NULL;
  const UmlObject *object = g_hash_table_lookup(reader->objects, lifeline->name);
  if (!object)
    object = population_of(reader, lifeline->name);
  return class_of_type(reader, object ? object->type : lifeline->type);
}
