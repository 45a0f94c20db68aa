#include "statemachines/lower/compound.h"

#include "statemachines/lower/hierarchy.h"

enum { MAX_PATHS = 100000, MAX_PATH_LENGTH = 200 };

typedef LIST(RouteList) Alternatives;
typedef LIST(UmlTransitionList) Groups;

typedef struct {
  Arena *arena;
  Diagnostics *diagnostics;
  bool *is_on_path; /* by vertex */
  guint depth, paths;
  bool has_failed;
} Search;

static bool is_passed_through(const UmlVertex *vertex) {
  return vertex->kind == UML_JUNCTION || vertex->kind == UML_FORK || vertex->kind == UML_JOIN ||
         vertex->kind == UML_ENTRY_POINT || vertex->kind == UML_EXIT_POINT;
}

/* UML 2.5.1, 14.2.3.7: an exit point reached from orthogonal regions acts as a join. */
static bool acts_as_join(const UmlVertex *vertex) {
  if ((vertex->kind != UML_JOIN && vertex->kind != UML_EXIT_POINT) || vertex->incoming.len < 2)
    return false;
  FOR_EACH (const UmlTransition *segment, vertex->incoming) {
    if (segment->source->kind != UML_STATE || segment->triggers.len > 0 ||
        (vertex->kind == UML_EXIT_POINT && !child_toward(vertex->state, segment->source)))
      return false;
    FOR_EACH (const UmlTransition *other, vertex->incoming) {
      if (other != segment && !are_orthogonal(segment->source, other->source))
        return false;
    }
  }
  return true;
}

static bool leads_apart(const UmlTransition *transition, UmlTransitionList group) {
  FOR_EACH (const UmlTransition *member, group) {
    if (!are_orthogonal(transition->target, member->target))
      return false;
  }
  return true;
}

/* The outgoing transitions, of which one is taken from each group. */
static Groups group_outgoing(Search *search, const UmlVertex *vertex) {
  Groups groups = {0};
  bool fans_out = vertex->kind == UML_FORK || vertex->kind == UML_ENTRY_POINT;
  for (guint i = 0; fans_out && i < vertex->outgoing.len; i++) {
    UmlTransition *transition = vertex->outgoing.items[i];
    guint home = groups.len;
    for (guint j = 0; j < groups.len; j++) {
      if (leads_apart(transition, groups.items[j]))
        continue;
      fans_out &= home == groups.len;
      home = j;
    }
    if (vertex->kind == UML_ENTRY_POINT && !child_toward(vertex->state, transition->target))
      fans_out = false;
    if (home == groups.len)
      LIST_PUSH(search->arena, groups, (UmlTransitionList){0});
    LIST_PUSH(search->arena, groups.items[home], transition);
  }
  if (!fans_out) {
    groups = (Groups){0};
    LIST_PUSH(search->arena, groups, vertex->outgoing);
  }
  return groups;
}

static bool count_path(Search *search, const UmlVertex *vertex) {
  if (!search->has_failed && (++search->paths > MAX_PATHS || search->depth > MAX_PATH_LENGTH)) {
    diagnose_error(search->diagnostics, vertex->place,
                   "more than %d paths, or one of more than %d transitions, lead through '%s' and "
                   "the pseudostates after it; make one of the junctions a choice",
                   MAX_PATHS, MAX_PATH_LENGTH, vertex->label);
    search->has_failed = true;
  }
  return !search->has_failed;
}

static void add_routes(Search *search, const UmlTransition *segment, RouteList *routes);

static Alternatives combine(Search *search, const UmlVertex *vertex, Alternatives partial,
                            RouteList options) {
  Alternatives combined = {0};
  FOR_EACH (RouteList chosen, partial) {
    FOR_EACH (const Route *option, options) {
      if (!count_path(search, vertex))
        return (Alternatives){0};
      RouteList longer = {0};
      FOR_EACH (const Route *route, chosen) {
        LIST_PUSH(search->arena, longer, route);
      }
      LIST_PUSH(search->arena, longer, option);
      LIST_PUSH(search->arena, combined, longer);
    }
  }
  return combined;
}

static Alternatives ways_beyond(Search *search, const UmlVertex *vertex) {
  Alternatives ways = {0};
  if (search->is_on_path[vertex->index]) {
    diagnose_assumption(search->diagnostics, vertex->place,
                        "'%s' lies on a cycle of pseudostates whose guards are read in advance, "
                        "which is never taken; make it a choice to loop",
                        vertex->label);
    return ways;
  }
  LIST_PUSH(search->arena, ways, (RouteList){0});
  if (!is_passed_through(vertex))
    return ways;
  if (!count_path(search, vertex))
    return (Alternatives){0};
  search->is_on_path[vertex->index] = true;
  search->depth++;
  const Groups groups = group_outgoing(search, vertex);
  FOR_EACH (UmlTransitionList group, groups) {
    RouteList options = {0};
    FOR_EACH (const UmlTransition *segment, group) {
      add_routes(search, segment, &options);
    }
    ways = combine(search, vertex, ways, options);
  }
  search->depth--;
  search->is_on_path[vertex->index] = false;
  return ways;
}

static void add_routes(Search *search, const UmlTransition *segment, RouteList *routes) {
  const Alternatives ways = ways_beyond(search, segment->target);
  FOR_EACH (RouteList next, ways) {
    Route *route = ARENA_NEW(search->arena, Route);
    *route = (Route){segment, next};
    LIST_PUSH(search->arena, *routes, route);
  }
}

bool find_compounds(Arena *arena, const UmlMachine *machine, CompoundList *compounds,
                    Diagnostics *diagnostics) {
  Search search = {.arena = arena,
                   .diagnostics = diagnostics,
                   .is_on_path = ARENA_ARRAY(arena, bool, machine->vertices.len)};
  g_autofree bool *joins = g_new0(bool, machine->vertices.len + 1);
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    joins[vertex->index] = acts_as_join(vertex);
  }
  FOR_EACH (const UmlTransition *segment, machine->transitions) {
    const bool is_joined = joins[segment->target->index];
    if (is_passed_through(segment->source) ||
        (is_joined && segment != segment->target->incoming.items[0]))
      continue;
    RouteList routes = {0};
    add_routes(&search, segment, &routes);
    FOR_EACH (const Route *route, routes) {
      Compound *compound = ARENA_NEW(arena, Compound);
      *compound = (Compound){compounds->len, route, is_joined};
      LIST_PUSH(arena, *compounds, compound);
    }
  }
  return !search.has_failed;
}
