/* The states and transitions of a UTE class. */
#include "src/read/ute/parser.h"

#include <string.h>

/* What a path names. UTE writes the regions of a concurrent state as composite states. */
typedef struct {
  UmlVertex *vertex;
  UmlRegion *region; /* until it has to be a state */
} Named;

typedef struct {
  UteParser *parser;
  UmlMachine *machine;
  GHashTable *paths; /* "Outer.Inner" -> Named */
} Behaviour;

static const struct {
  const char *keyword;
  UmlVertexKind kind;
} vertex_kinds[] = {
    {"simple", UML_STATE},     {"composite", UML_STATE},
    {"concurrent", UML_STATE}, {"final", UML_FINAL},
    {"initial", UML_INITIAL},  {"junction", UML_JUNCTION},
    {"choice", UML_CHOICE},    {"fork", UML_FORK},
    {"join", UML_JOIN},        {"history", UML_SHALLOW_HISTORY},
};

static bool find_vertex_kind(const char *keyword, UmlVertexKind *kind) {
  for (gsize i = 0; i < G_N_ELEMENTS(vertex_kinds); i++) {
    if (strcmp(keyword, vertex_kinds[i].keyword) == 0) {
      *kind = vertex_kinds[i].kind;
      return true;
    }
  }
  return false;
}

bool ute_is_state_keyword(const char *word) {
  UmlVertexKind kind = UML_STATE;
  return find_vertex_kind(word, &kind);
}

static UmlTrigger *parse_trigger(Behaviour *behaviour) {
  UteParser *parser = behaviour->parser;
  UmlTrigger *trigger = ARENA_NEW(parser->arena, UmlTrigger);
  trigger->place = ute_place(parser);
  if (ute_accept(parser, "wait")) {
    trigger->kind = UML_TRIGGER_TIME;
  } else if (ute_sees(parser, 1, "[") && ute_accept(parser, "after")) {
    trigger->kind = UML_TRIGGER_TIME;
    ute_expect(parser, "[");
    trigger->expression = ute_expression(parser, "]");
    ute_expect(parser, "]");
  } else {
    const char *name = ute_expect_name(parser, "an event");
    trigger->message = ute_feature(parser, behaviour->machine->owner, name, trigger->place);
  }
  return trigger;
}

/* ---- States ---- */

static bool can_complete(UmlRegionList regions) {
  FOR_EACH (const UmlRegion *region, regions) {
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      if (vertex->kind == UML_FINAL)
        return true;
    }
  }
  return false;
}

/* Puts `state` into the empty `region`, which then starts and completes with it. */
static void fill_region_with(Behaviour *behaviour, UmlRegion *region, UmlVertex *state) {
  UmlModel *model = behaviour->parser->model;
  state->region = region;
  LIST_PUSH(model->arena, region->vertices, state);
  UmlVertex *initial = uml_add_vertex(model, region, UML_INITIAL, NULL, state->place);
  uml_add_transition(model, behaviour->machine, initial, state, state->place);
  if (can_complete(state->regions))
    uml_add_transition(model, behaviour->machine, state,
                       uml_add_vertex(model, region, UML_FINAL, NULL, state->place), state->place);
}

/* A region with behaviours, regions or transitions of its own stays a state, in a new region. */
static void keep_as_state(Behaviour *behaviour, Named *named) {
  UmlRegion *region = named->region;
  named->region = NULL;
  region->name = NULL;
  region->vertices = (UmlVertexList){0};
  FOR_EACH (UmlRegion *inner, named->vertex->regions) {
    FOR_EACH (UmlVertex *vertex, inner->vertices)
      vertex->region = inner;
  }
  fill_region_with(behaviour, region, named->vertex);
}

static void make_region(Behaviour *behaviour, Named *named, UmlVertex *concurrent) {
  const UmlVertex *state = named->vertex;
  named->region =
      uml_add_region(behaviour->parser->model, behaviour->machine, concurrent, state->place);
  if (state->entry.text || state->exit.text || state->deferred.len > 0 || state->regions.len != 1) {
    keep_as_state(behaviour, named);
    return;
  }
  named->region->name = state->name;
  named->region->vertices = state->regions.items[0]->vertices;
  FOR_EACH (UmlVertex *vertex, named->region->vertices)
    vertex->region = named->region;
}

static bool parse_state_clause(Behaviour *behaviour, UmlVertex *state) {
  UteParser *parser = behaviour->parser;
  if (ute_accept(parser, "defer")) {
    do
      LIST_PUSH(parser->arena, state->deferred, parse_trigger(behaviour));
    while (ute_accept(parser, ","));
    ute_expect(parser, ";");
  } else if (!state->entry.text && ute_accept(parser, "entry")) {
    state->entry = ute_statements(parser);
  } else if (!state->exit.text && ute_accept(parser, "exit")) {
    state->exit = ute_statements(parser);
  } else {
    return false;
  }
  return true;
}

static void put_into(Behaviour *behaviour, const Named *named, UmlVertex *state) {
  UmlModel *model = behaviour->parser->model;
  UmlRegionList regions = state ? state->regions : behaviour->machine->regions;
  UmlVertex *vertex = named->vertex;
  vertex->region = regions.len > 0
                       ? regions.items[0]
                       : uml_add_region(model, behaviour->machine, state, vertex->place);
  LIST_PUSH(model->arena, vertex->region->vertices, vertex);
}

/* State ::= keyword Name (";" | "{" Body {State} "}"). The vertex is in no region yet. */
static Named *parse_state(Behaviour *behaviour, const char *outer_path) {
  UteParser *parser = behaviour->parser;
  UmlVertex *vertex = ARENA_NEW(parser->arena, UmlVertex);
  const char *keyword = ute_peek(parser, 0)->text;
  if (!find_vertex_kind(keyword, &vertex->kind)) {
    ute_fail(parser, "a state, such as 'simple Idle;'");
    return NULL;
  }
  ute_accept(parser, keyword);
  vertex->place = ute_place(parser);
  vertex->name = ute_expect_name(parser, "the state's name");
  if (parser->failed)
    return NULL;
  Named *named = ARENA_NEW(parser->arena, Named);
  named->vertex = vertex;
  const char *path =
      outer_path ? arena_printf(parser->arena, "%s.%s", outer_path, vertex->name) : vertex->name;
  if (!g_hash_table_insert(behaviour->paths, (gpointer)path, named))
    diagnose_error(parser->diagnostics, vertex->place, "state '%s' is declared twice", path);
  UmlCounts *counts = &parser->model->counts;
  *(vertex->kind == UML_STATE || vertex->kind == UML_FINAL ? &counts->states
                                                           : &counts->pseudostates) += 1;
  if (vertex->kind != UML_STATE || ute_sees(parser, 0, ";")) {
    ute_expect(parser, ";");
    return named;
  }
  UteBlock block = ute_open(parser);
  while (ute_has_item(parser, &block)) {
    Named *inner = parse_state_clause(behaviour, vertex) ? NULL : parse_state(behaviour, path);
    if (inner && strcmp(keyword, "concurrent") == 0 && inner->vertex->kind == UML_STATE)
      make_region(behaviour, inner, vertex);
    else if (inner && strcmp(keyword, "composite") == 0)
      put_into(behaviour, inner, vertex);
    else if (inner)
      diagnose_error(parser->diagnostics, inner->vertex->place, "%s state '%s' cannot contain '%s'",
                     keyword, vertex->name, inner->vertex->name);
  }
  return named;
}

/* ---- Transitions ---- */

static UmlVertex *parse_path(Behaviour *behaviour) {
  UteParser *parser = behaviour->parser;
  Place place = ute_place(parser);
  g_autoptr(GString) path = g_string_new(ute_expect_name(parser, "a state's name"));
  while (ute_accept(parser, "."))
    g_string_append_printf(path, ".%s", ute_expect_name(parser, "a state's name"));
  Named *named = g_hash_table_lookup(behaviour->paths, path->str);
  if (!named && !parser->failed)
    diagnose_error(parser->diagnostics, place, "class '%s' has no state '%s'",
                   behaviour->machine->owner->name, path->str)
        ->hint = "a state is named by its path from the top, as in Outer.Inner";
  if (named && named->region)
    keep_as_state(behaviour, named);
  return named ? named->vertex : NULL;
}

/* Transition ::= Path "->" Path (";" | "{" ["trigger" Trig ";"] ["guard" Expr ";"] ["effect" Stm]
 * "}") */
static void parse_transition(Behaviour *behaviour) {
  UteParser *parser = behaviour->parser;
  UmlTransition transition = {.place = ute_place(parser)};
  transition.source = parse_path(behaviour);
  ute_expect(parser, "->");
  transition.target = parse_path(behaviour);
  UteBlock block = ute_accept(parser, ";") ? (UteBlock){0} : ute_open(parser);
  bool has_guard = false;
  while (ute_has_item(parser, &block)) {
    if (ute_accept(parser, "trigger")) {
      LIST_PUSH(parser->arena, transition.triggers, parse_trigger(behaviour));
      ute_expect(parser, ";");
    } else if (!has_guard && ute_accept(parser, "guard")) {
      has_guard = true;
      transition.guard = ute_expression(parser, "");
      ute_expect(parser, ";");
    } else if (!transition.effect.text && ute_accept(parser, "effect")) {
      transition.effect = ute_statements(parser);
    } else {
      ute_fail(parser, "'trigger', 'guard' or 'effect'");
    }
  }
  /* Hugo/RT writes "guard true" where there is none, also where UML allows none. */
  if (g_strcmp0(transition.guard.text, "true") == 0)
    transition.guard.text = NULL;
  parser->model->counts.transitions++;
  if (transition.source && transition.target)
    *uml_add_transition(parser->model, behaviour->machine, NULL, NULL, transition.place) =
        transition;
}

/* Behaviour ::= "behaviour" "{" "states" "{" {State} "}" "transitions" "{" {Transition} "}" "}" */
void ute_parse_behaviour(UteParser *parser, UmlClass *class) {
  g_autoptr(GHashTable) paths = g_hash_table_new(g_str_hash, g_str_equal);
  Behaviour behaviour = {parser, uml_add_machine(parser->model, class->name, ute_place(parser)),
                         paths};
  behaviour.machine->owner = class;
  parser->model->counts.state_machines++;
  UteBlock block = ute_open(parser);
  while (ute_has_item(parser, &block)) {
    bool has_states = ute_accept(parser, "states");
    if (!has_states && !ute_accept(parser, "transitions"))
      ute_fail(parser, "'states' or 'transitions'");
    UteBlock items = ute_open(parser);
    while (ute_has_item(parser, &items)) {
      const Named *named = has_states ? parse_state(&behaviour, NULL) : NULL;
      if (named)
        put_into(&behaviour, named, NULL);
      if (!has_states)
        parse_transition(&behaviour);
    }
  }
}
