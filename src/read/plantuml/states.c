/* Makes a state machine of each state diagram, and finds its class. */
#include "src/read/plantuml/labels.h"
#include "src/read/plantuml/outline.h"

#include <string.h>

/* ---- Owners ---- */

/* "Bank" for "Bank state machine" or "State diagram of the Bank". */
static const char *without_genre(Arena *arena, const char *name) {
  g_auto(GStrv) words = g_strsplit_set(name, " _-:", -1);
  g_autoptr(GString) rest = g_string_new(NULL);
  for (char **word = words; *word; word++) {
    if (!is_keyword(*word, "state states machine statemachine diagram chart statechart sm fsm "
                           "behavior behaviour lifecycle of for the a an"))
      g_string_append(rest, *word);
  }
  return arena_strdup(arena, rest->str);
}

static void find_owner(Reader *reader, UmlMachine *machine, const Diagram *diagram) {
  Arena *arena = reader->arena;
  const char *names[] = {machine->name, diagram->title ? diagram->title : machine->name};
  for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
    const char *colons = g_strrstr(names[i], "::");
    const char *class = colons ? arena_strndup(arena, names[i], (gsize)(colons - names[i])) : "";
    if (colons && !g_hash_table_contains(reader->classes, names[i]) &&
        (g_hash_table_contains(reader->classes, class) ||
         (is_identifier(class) && is_identifier(colons + 2)))) {
      machine->owner = class_named(reader, class, diagram->place);
      machine->name = colons + 2;
      return;
    }
  }
  for (gsize i = 0; i < G_N_ELEMENTS(names) && !machine->owner; i++)
    machine->owner = class_like(reader, names[i]);
  machine->is_classifier_behavior = machine->owner != NULL;
  for (gsize i = 0; i < G_N_ELEMENTS(names) && !machine->owner; i++)
    machine->owner = class_like(reader, without_genre(arena, names[i]));
  if (!machine->owner && !g_hash_table_contains(reader->enumerations, machine->name) &&
      names_find(reader->typed, NULL, machine->name))
    machine->owner = class_named(reader, machine->name, diagram->place);
}

/* ---- Vertices and transitions ---- */

typedef struct {
  Reader *reader;
  UmlMachine *machine;
} Builder;

static void build_area(Builder *builder, const Area *area, UmlVertex *state);

static void build_vertex(Builder *builder, Node *node, UmlRegion *region, UmlVertex *state) {
  UmlModel *model = builder->reader->model;
  /* PlantUML draws <<end>> as a final state, which can do nothing. */
  bool is_end =
      node->kind == UML_FINAL && (node->has_outgoing || node->texts.len > 0 || node->areas.len > 0);
  UmlVertexKind kind = is_end ? UML_STATE : node->kind;
  if (region) {
    node->vertex = uml_add_vertex(model, region, kind, node->name, node->place);
  } else {
    node->vertex = ARENA_NEW(model->arena, UmlVertex);
    *node->vertex =
        (UmlVertex){.kind = kind, .name = node->name, .place = node->place, .state = state};
    UmlVertexList *points = state ? &state->points : &builder->machine->points;
    LIST_PUSH(model->arena, *points, node->vertex);
  }
  node->vertex->is_end = is_end;
  if (g_strcmp0(node->id, node->name) != 0)
    node->vertex->alias = node->id;
  *(kind == UML_STATE || kind == UML_FINAL ? &model->counts.states : &model->counts.pseudostates) +=
      1;
  if (kind != UML_STATE && node->areas.len > 0)
    diagnose_error(builder->reader->diagnostics, node->place,
                   "pseudostate '%s' cannot contain states", node->name);
  FOR_EACH (const Area *area, node->areas)
    build_area(builder, area, node->vertex);
}

/* An area is a region of `state`, unless it holds only points and <<region>>s. */
static void build_area(Builder *builder, const Area *area, UmlVertex *state) {
  UmlModel *model = builder->reader->model;
  UmlRegion *region = NULL;
  if (area->owner && area->owner->is_region) {
    region = uml_add_region(model, builder->machine, state, area->place);
    region->name = area->owner->name;
  }
  FOR_EACH (Node *node, area->nodes) {
    if (node->is_region) {
      if (node->areas.len == 0)
        uml_add_region(model, builder->machine, state, node->place)->name = node->name;
      FOR_EACH (const Area *inner, node->areas)
        build_area(builder, inner, state);
    } else if (node->kind == UML_ENTRY_POINT || node->kind == UML_EXIT_POINT) {
      build_vertex(builder, node, NULL, state);
    } else {
      if (!region)
        region = uml_add_region(model, builder->machine, state, area->place);
      build_vertex(builder, node, region, state);
    }
  }
}

static void build_transition(Builder *builder, Edge edge) {
  Reader *reader = builder->reader;
  if (!edge.source->vertex || !edge.target->vertex) {
    diagnose_error(reader->diagnostics, edge.place,
                   "a transition cannot start or end at region '%s'",
                   (edge.source->vertex ? edge.target : edge.source)->name);
    return;
  }
  UmlTransition *transition = uml_add_transition(
      reader->model, builder->machine, edge.source->vertex, edge.target->vertex, edge.place);
  reader->model->counts.transitions++;
  read_transition_label(reader, builder->machine, transition, edge.label);
}

static void read_machine(Reader *reader, const Diagram *diagram, UmlVertexList *submachine_states) {
  UmlMachine *machine =
      uml_add_machine(reader->model, diagram_name(reader->arena, diagram), diagram->place);
  reader->model->counts.state_machines++;
  find_owner(reader, machine, diagram);
  Builder builder = {reader, machine};
  Outline outline = diagram->outline ? *diagram->outline : outline_state_diagram(reader, diagram);
  FOR_EACH (const Area *area, outline.areas)
    build_area(&builder, area, NULL);
  FOR_EACH (Edge edge, outline.edges)
    build_transition(&builder, edge);
  FOR_EACH (const Node *node, outline.nodes) {
    if (node->vertex && node->vertex->kind == UML_STATE)
      read_state_texts(reader, machine, node->vertex, node->texts);
    else if (node->texts.len > 0)
      diagnose_warning(reader->diagnostics, node->texts.items[0].place,
                       "'%s' is no state, so its text is a description only", node->name);
    if (node->vertex && node->vertex->submachine_name)
      LIST_PUSH(reader->arena, *submachine_states, node->vertex);
  }
}

/* ---- Submachines ---- */

/* A name that no machine has is left for the resolver to report. */
static void link_submachine(Reader *reader, const Names *machines, UmlVertex *state) {
  state->submachine = names_find(machines, NULL, state->submachine_name);
  if (!state->submachine)
    return;
  FOR_EACH (UmlVertex *reference, state->points) {
    FOR_EACH (UmlVertex *point, state->submachine->points) {
      if (point->kind == reference->kind && g_strcmp0(point->name, reference->name) == 0)
        reference->refers_to = point;
    }
    if (!reference->refers_to)
      diagnose_error(reader->diagnostics, reference->place, "submachine '%s' has no %s point '%s'",
                     state->submachine_name, reference->kind == UML_ENTRY_POINT ? "entry" : "exit",
                     reference->name);
  }
}

void read_state_diagrams(Reader *reader, DiagramList diagrams) {
  UmlVertexList submachine_states = {0};
  FOR_EACH (const Diagram *diagram, diagrams)
    read_machine(reader, diagram, &submachine_states);
  Names *machines = names_new(reader->arena);
  FOR_EACH (UmlMachine *machine, reader->model->machines)
    names_add(machines, NULL, machine->name, machine);
  FOR_EACH (UmlVertex *state, submachine_states)
    link_submachine(reader, machines, state);
}
