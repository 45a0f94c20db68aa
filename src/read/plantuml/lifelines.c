/* Makes lifelines of participants, and names each so that it binds to the object meant. */
#include "src/read/plantuml/scenario.h"

#include <string.h>

static bool is_taken(const UmlInteraction *interaction, const char *name) {
  FOR_EACH (const UmlLifeline *lifeline, interaction->lifelines) {
    if (g_strcmp0(lifeline->name, name) == 0)
      return true;
  }
  return false;
}

/* Without objects, a machine of no class is an object of its name. */
static const char *machine_like(const UmlModel *model, const char *name) {
  FOR_EACH (const UmlMachine *machine, model->machines) {
    if (!machine->owner && !machine->owner_name && machine->name &&
        names_are_alike(machine->name, name))
      return machine->name;
  }
  return NULL;
}

static UmlLifeline *new_lifeline(Scenario *scenario, const Declaration *participant, Place place) {
  Reader *reader = scenario->reader;
  const char *type = NULL;
  const char *shown = markup_plain(reader->arena, participant->shown);
  const char *name = split_typed_name(reader->arena, participant->shown, &type);
  const char *id = participant->id == participant->shown ? name : participant->id;
  UmlClass *class = type ? g_hash_table_lookup(reader->classes, type) : NULL;
  const char *machine = type && !class ? machine_like(reader->model, type) : NULL;
  const UmlObject *aliased = g_hash_table_lookup(reader->object_aliases, id);
  if (g_hash_table_contains(reader->objects, shown)) {
    name = shown;
    class = NULL;
  } else if (aliased && !type && !g_hash_table_contains(reader->objects, id)) {
    name = aliased->name;
  } else if (!g_hash_table_contains(reader->objects, name)) {
    if (!type) {
      class = class_like(reader, name);
      class = class ? class : class_like(reader, id);
      machine = machine_like(reader->model, name);
      machine = machine ? machine : machine_like(reader->model, id);
    }
    if (g_hash_table_contains(reader->objects, id) || !*name ||
        is_taken(scenario->interaction, name))
      name = *id ? id : shown;
    if (g_hash_table_contains(reader->objects, name) && !type) {
      class = NULL;
      machine = NULL;
    }
  }
  UmlLifeline *lifeline = uml_add_lifeline(reader->model, scenario->interaction, name, place);
  lifeline->type = (UmlType){.name = class ? class->name : machine, .referent = class};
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
  return class_of_type(reader, object ? object->type : lifeline->type);
}

void warn_of_creation(Scenario *scenario, const UmlLifeline *lifeline, Place place) {
  diagnose_assumption(scenario->reader->diagnostics, place,
                      "object creation is not handled: '%s' is taken to exist from the start",
                      lifeline->name);
}
