#include "uml/resolve/behaviour/vertices.h"

#include "uml/hierarchy.h"

#include <string.h>

static const struct {
  const char *noun, *label;
} kinds[] = {
    [UML_STATE] = {"state", "state"},
    [UML_FINAL] = {"final state", "final"},
    [UML_INITIAL] = {"initial pseudostate", "initial"},
    [UML_CHOICE] = {"choice", "choice"},
    [UML_JUNCTION] = {"junction", "junction"},
    [UML_FORK] = {"fork", "fork"},
    [UML_JOIN] = {"join", "join"},
    [UML_SHALLOW_HISTORY] = {"history", "history"},
    [UML_DEEP_HISTORY] = {"deep history", "deep history"},
    [UML_ENTRY_POINT] = {"entry point", "entry"},
    [UML_EXIT_POINT] = {"exit point", "exit"},
    [UML_TERMINATE] = {"terminate pseudostate", "terminate"},
};

bool state_contains(const UmlVertex *state, const UmlVertex *vertex) {
  do
    vertex = uml_state_around(vertex);
  while (vertex && vertex != state);
  return vertex != NULL;
}

UmlRegion *top_region_of(const UmlVertex *vertex) {
  while (uml_state_around(vertex))
    vertex = uml_state_around(vertex);
  return vertex->region;
}

const char *describe_vertex(const Resolver *resolver, const UmlVertex *vertex) {
  const char *name = tidy_name(resolver->scratch, vertex->name);
  const char *noun = kinds[vertex->kind].noun;
  return name ? arena_printf(resolver->scratch, "the %s '%s'", noun, name)
              : arena_printf(resolver->scratch, "the %s", noun);
}

void assume_about(const Resolver *resolver, Place place, const UmlVertex *vertex,
                  const char *rest) {
  Diagnostics *diagnostics = resolver->diagnostics;
  const Concern *whole = diagnostics->concern;
  /* Whether a bar is reached may itself depend on its repair. */
  if (whole && (is_state(vertex) || vertex->kind == UML_CHOICE))
    diagnostics->concern = new_concern(
        resolver, (Concern){.kind = vertex->kind == UML_FINAL ? CONCERN_OMISSION : whole->kind,
                            .class = whole->class,
                            .vertex = vertex});
  diagnose_assumption(diagnostics, place, "%s %s", describe_vertex(resolver, vertex), rest)->topic =
      arena_strdup(diagnostics->arena, rest);
  diagnostics->concern = whole;
}

static void index_vertex(Arena *arena, UmlMachine *machine, UmlVertex *vertex) {
  vertex->index = machine->vertices.len;
  vertex->incoming.len = 0;
  vertex->outgoing.len = 0;
  LIST_PUSH(arena, machine->vertices, vertex);
}

static void index_regions(Arena *arena, UmlMachine *machine, const UmlRegionList *regions) {
  FOR_EACH (UmlRegion *region, *regions) {
    region->index = machine->all_regions.len;
    region->initial = NULL;
    LIST_PUSH(arena, machine->all_regions, region);
    FOR_EACH (UmlVertex *vertex, region->vertices) {
      index_vertex(arena, machine, vertex);
      if (vertex->kind == UML_INITIAL && !region->initial)
        region->initial = vertex;
      FOR_EACH (UmlVertex *point, vertex->points)
        index_vertex(arena, machine, point);
      index_regions(arena, machine, &vertex->regions);
    }
  }
}

/* A transition whose source has been cleared is dropped. */
void index_machine(const Resolver *resolver, UmlMachine *machine) {
  machine->vertices.len = 0;
  machine->all_regions.len = 0;
  index_regions(resolver->arena, machine, &machine->regions);
  guint kept = 0;
  FOR_EACH (UmlTransition *transition, machine->transitions) {
    if (!transition->source)
      continue;
    transition->index = kept;
    machine->transitions.items[kept++] = transition;
    LIST_PUSH(resolver->arena, transition->source->outgoing, transition);
    LIST_PUSH(resolver->arena, transition->target->incoming, transition);
  }
  machine->transitions.len = kept;
}

static bool has_name(const UmlVertex *vertex) {
  return vertex->name && vertex->name[strspn(vertex->name, " \t\r\n")];
}

void label_vertices(const Resolver *resolver, States *states, UmlClass *class) {
  UmlMachine *machine = class->machine;
  Names *drawn = names_new(resolver->scratch);
  FOR_EACH (UmlVertex *vertex, machine->vertices) {
    vertex->label = has_name(vertex) ? vertex->name : kinds[vertex->kind].label;
    names_add(drawn, NULL, vertex->label, vertex);
  }
  Names *labels = names_new(resolver->scratch);
  FOR_EACH (UmlVertex *vertex, machine->vertices) {
    const UmlVertex *parent = uml_state_around(vertex);
    const bool is_distinct = has_name(vertex) && names_only(drawn, NULL, vertex->name);
    if (parent && !is_distinct)
      vertex->label = arena_printf(resolver->arena, "%s.%s", parent->label, vertex->label);
    vertex->label = unique_name(resolver, labels, NULL, vertex->label);
    names_add(labels, NULL, vertex->label, vertex);
    if (!is_state(vertex))
      continue;
    names_add(states->by_name, class, tidy_name(resolver->scratch, vertex->name), vertex);
    names_add(states->by_name, class, vertex->alias, vertex);
    names_add(states->by_name, class, vertex->label, vertex);
  }
}
