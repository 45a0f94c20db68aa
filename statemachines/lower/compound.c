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

/* ---- Joins ---- */

static bool is_completion(const UmlTransition *segment) {
  return segment->source->kind == UML_STATE && segment->triggers.len == 0;
}

/* In the order in which they are drawn. */
static UmlTransitionList unite(Arena *arena, UmlTransitionList first, UmlTransitionList second) {
  UmlTransitionList both = {0};
  for (guint i = 0, j = 0; i + j < first.len + second.len;) {
    const bool is_first =
        j == second.len || (i < first.len && first.items[i]->index < second.items[j]->index);
    UmlTransition *next = is_first ? first.items[i++] : second.items[j++];
    LIST_PUSH(arena, both, next);
  }
  return both;
}

static Groups completions_inside(Search *search, const UmlVertex *state, const UmlVertex *point);

static Groups completions_in_region(Search *search, const UmlRegion *region,
                                    const UmlVertex *point) {
  Groups groups = {0};
  FOR_EACH (const UmlVertex *vertex, region->vertices) {
    for (guint i = 0; i < vertex->outgoing.len; i++) {
      UmlTransition **segment = &vertex->outgoing.items[i];
      if ((*segment)->target == point && is_completion(*segment))
        LIST_PUSH(search->arena, groups, ((UmlTransitionList){.items = segment, .len = 1}));
    }
    const Groups below = completions_inside(search, vertex, point);
    FOR_EACH (UmlTransitionList group, below) {
      LIST_PUSH(search->arena, groups, group);
    }
  }
  return groups;
}

/* The largest sets of completion transitions to `point` whose sources can be active together. */
static Groups completions_inside(Search *search, const UmlVertex *state, const UmlVertex *point) {
  Groups groups = {0};
  FOR_EACH (const UmlRegion *region, state->regions) {
    const Groups options = completions_in_region(search, region, point);
    if (groups.len == 0 || options.len == 0) {
      groups = groups.len > 0 ? groups : options;
      continue;
    }
    const Groups partial = groups;
    groups = (Groups){0};
    FOR_EACH (UmlTransitionList chosen, partial) {
      for (guint i = 0; i < options.len && count_path(search, point); i++)
        LIST_PUSH(search->arena, groups, unite(search->arena, chosen, options.items[i]));
    }
  }
  return groups;
}

/* The sets of incoming transitions that wait for each other. UML 2.5.1, 14.2.3.7: an exit point
 * that is reached from orthogonal regions acts as a join. */
static Groups joins_at(Search *search, const UmlVertex *vertex) {
  if (vertex->kind == UML_EXIT_POINT && vertex->incoming.len > 1)
    return completions_inside(search, vertex->state, vertex);
  Groups groups = {0};
  bool joins = vertex->kind == UML_JOIN;
  FOR_EACH (const UmlTransition *segment, vertex->incoming) {
    joins &= is_completion(segment);
  }
  if (joins)
    LIST_PUSH(search->arena, groups, vertex->incoming);
  return groups;
}

/* ---- Compounds ---- */

static void add_compounds(Search *search, const UmlTransition *first, UmlTransitionList joined,
                          CompoundList *compounds) {
  RouteList routes = {0};
  add_routes(search, first, &routes);
  FOR_EACH (const Route *route, routes) {
    Compound *compound = ARENA_NEW(search->arena, Compound);
    *compound = (Compound){compounds->len, route, joined};
    LIST_PUSH(search->arena, *compounds, compound);
  }
}

bool find_compounds(Arena *arena, const UmlMachine *machine, CompoundList *compounds,
                    Diagnostics *diagnostics) {
  Search search = {.arena = arena,
                   .diagnostics = diagnostics,
                   .is_on_path = ARENA_ARRAY(arena, bool, machine->vertices.len)};
  /* Both by transition. */
  g_autofree bool *is_joined = g_new0(bool, machine->transitions.len + 1);
  g_autofree Groups *joins_begun = g_new0(Groups, machine->transitions.len + 1);
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    const Groups joins = joins_at(&search, vertex);
    FOR_EACH (UmlTransitionList joined, joins) {
      if (joined.len < 2)
        continue;
      LIST_PUSH(arena, joins_begun[joined.items[0]->index], joined);
      for (guint i = 0; i < joined.len; i++)
        is_joined[joined.items[i]->index] = true;
    }
  }
  FOR_EACH (const UmlTransition *segment, machine->transitions) {
    if (!is_joined[segment->index] && !is_passed_through(segment->source))
      add_compounds(&search, segment, (UmlTransitionList){0}, compounds);
    FOR_EACH (UmlTransitionList joined, joins_begun[segment->index]) {
      add_compounds(&search, segment, joined, compounds);
    }
  }
  return !search.has_failed;
}
