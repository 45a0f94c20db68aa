#include "uml/resolve/behaviour/repair.h"

#include "uml/hierarchy.h"
#include "uml/resolve/behaviour/vertices.h"
#include "uml/resolve/behaviour/warnings.h"

typedef struct {
  const Resolver *resolver;
  UmlMachine *machine;
  DeadEndList *dead_ends;
} Repair;

static UmlVertex *add_vertex(const Repair *repair, UmlRegion *region, UmlVertexKind kind,
                             Place place) {
  return uml_add_vertex(repair->resolver->model, region, kind, NULL, place);
}

static void add_transition(const Repair *repair, UmlVertex *source, UmlVertex *target) {
  uml_add_transition(repair->resolver->model, repair->machine, source, target, target->place);
}

static void move_to_region(const Repair *repair, UmlVertex *point, UmlRegion *region,
                           UmlVertexKind kind) {
  point->kind = kind;
  point->state = NULL;
  point->region = region;
  LIST_PUSH(repair->resolver->arena, region->vertices, point);
}

/* A final state ends one region, so each other region that leads to the point gets its own. */
static void end_in_own_region(const Repair *repair, UmlTransition *transition) {
  UmlRegion *own = top_region_of(transition->source);
  const UmlVertex *point = transition->target;
  if (own != point->region)
    transition->target = add_vertex(repair, own, UML_FINAL, point->place);
}

/* Nothing lies outside a machine that an object runs: to leave it is to end. */
static void settle_own_points(const Repair *repair) {
  UmlMachine *machine = repair->machine;
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    UmlVertex *ends[] = {transition->source, transition->target};
    for (guint i = 0; i < 2; i++) {
      if (top_region_of(ends[i]))
        continue;
      if (machine->regions.len == 0)
        uml_add_region(repair->resolver->model, machine, NULL, machine->place);
      UmlRegion *region = top_region_of(ends[1 - i]);
      move_to_region(repair, ends[i], region ? region : machine->regions.items[0],
                     ends[i]->kind == UML_EXIT_POINT ? UML_FINAL : UML_JUNCTION);
    }
  }
  FOR_EACH (const UmlVertex *point, machine->points) {
    for (guint i = 0; point->kind == UML_FINAL && i < machine->transitions.len; i++) {
      if (machine->transitions.items[i]->target == point)
        end_in_own_region(repair, machine->transitions.items[i]);
    }
  }
  machine->points.len = 0;
}

/* UML 2.5.1, 14.2.3.8.1: which ends a local or internal transition may have. */
static void repair_kind(const Repair *repair, UmlTransition *transition) {
  const UmlVertex *source = transition->source;
  const UmlVertex *target = transition->target;
  if (transition->kind == UML_INTERNAL && source != target)
    assume_about(repair->resolver, transition->place, source,
                 "has an internal transition to another vertex; it is read as external");
  const bool fits = transition->kind == UML_INTERNAL
                        ? source == target && source->kind == UML_STATE
                        : source->kind == UML_ENTRY_POINT || state_contains(source, target) ||
                              state_contains(target, source) ||
                              (source == target && source->regions.len > 0);
  if (transition->kind == UML_LOCAL && !fits)
    diagnose_warning(repair->resolver->diagnostics, repair->machine->place,
                     "'%s' has local transitions that do not stay within a composite state; they "
                     "are read as external",
                     shown(repair->machine->name));
  if (!fits)
    transition->kind = UML_EXTERNAL;
}

static void repair_transition(const Repair *repair, UmlTransition *transition) {
  const UmlVertex *source = transition->source;
  if (source->kind == UML_FINAL || source->kind == UML_TERMINATE) {
    assume_about(repair->resolver, transition->place, source,
                 "cannot be left; the transition from it is left out");
    transition->source = NULL;
    return;
  }
  if (!is_state(source) && transition->triggers.len > 0) {
    assume_about(repair->resolver, transition->place, source,
                 "cannot wait for an event; the trigger on the transition from it is left out");
    transition->triggers.len = 0;
  }
  repair_kind(repair, transition);
}

static bool ends_are_orthogonal(const UmlTransitionList *segments, bool at_source) {
  for (guint i = 0; i < segments->len; i++) {
    for (guint j = 0; j < i; j++) {
      const UmlTransition *a = segments->items[i];
      const UmlTransition *b = segments->items[j];
      if (!(at_source ? are_orthogonal(a->source, b->source)
                      : are_orthogonal(a->target, b->target)))
        return false;
    }
  }
  return true;
}

static void wait_before_target(const Repair *repair, UmlTransition *segment) {
  UmlVertex *target = segment->target;
  UmlVertex *waiting =
      add_vertex(repair, anchor_of(segment->source)->region, UML_STATE, segment->place);
  waiting->name = "joining";
  segment->target = waiting;
  add_transition(repair, waiting, target);
}

/* UML 2.5.1, 14.2.3.7, join. A join's segments have neither trigger nor guard, so a region waits
 * in a state of its own. */
static void repair_join(const Repair *repair, UmlVertex *join) {
  if (join->incoming.len < 2 || !ends_are_orthogonal(&join->incoming, true)) {
    if (join->incoming.len > 1)
      assume_about(repair->resolver, join->place, join,
                   "has sources that are never active together; it is read as a junction");
    join->kind = UML_JUNCTION;
    return;
  }
  FOR_EACH (UmlTransition *segment, join->incoming) {
    if (segment->triggers.len == 0 && is_state(segment->source))
      continue;
    assume_about(
        repair->resolver, segment->place, join,
        "takes only completion transitions from states; this one leads to a state that waits "
        "for the others");
    wait_before_target(repair, segment);
  }
}

/* Whether every way to the transition begins with the completion of a state inside `state`. */
static bool follows_completion(const UmlTransition *last, const UmlVertex *state) {
  g_autoptr(GPtrArray) segments = g_ptr_array_new();
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_ptr_array_add(segments, (void *)last);
  for (guint i = 0; i < segments->len; i++) {
    const UmlTransition *segment = segments->pdata[i];
    const UmlVertex *source = segment->source;
    if (segment->triggers.len > 0 || !child_toward(state, source) ||
        (!is_state(source) && source->incoming.len == 0))
      return false;
    if (is_state(source) || !g_hash_table_add(seen, (void *)source))
      continue;
    FOR_EACH (UmlTransition *before, source->incoming)
      g_ptr_array_add(segments, before);
  }
  return true;
}

/* UML 2.5.1, 14.2.3.7, exitPoint. Completions from orthogonal regions join at an exit point,
 * also those that come by way of pseudostates. Like a join, it takes them from states only. */
static void join_at_exit_point(const Repair *repair, const UmlVertex *point) {
  UmlTransitionList completions = {0};
  FOR_EACH (UmlTransition *segment, point->incoming) {
    if (follows_completion(segment, point->state))
      LIST_PUSH(repair->resolver->scratch, completions, segment);
  }
  FOR_EACH (UmlTransition *segment, completions) {
    for (guint i = 0; !is_state(segment->source) && i < completions.len; i++) {
      if (are_orthogonal(segment->source, completions.items[i]->source)) {
        wait_before_target(repair, segment);
        break;
      }
    }
  }
}

/* UML 2.5.1, 14.2.3.7, fork: its targets lie in orthogonal regions. */
static void repair_fork(const Repair *repair, UmlVertex *fork) {
  if (fork->outgoing.len > 1 && ends_are_orthogonal(&fork->outgoing, false))
    return;
  if (fork->outgoing.len > 1)
    assume_about(repair->resolver, fork->place, fork,
                 "has targets that cannot be active together; it is read as a choice among them");
  fork->kind = UML_JUNCTION;
}

/* A fork and a join are drawn alike, so the arrows tell which a bar is. It may be both. */
static void repair_bar(const Repair *repair, UmlVertex *bar) {
  const bool joins = bar->incoming.len > 1 && ends_are_orthogonal(&bar->incoming, true);
  const bool forks = bar->outgoing.len > 1 && ends_are_orthogonal(&bar->outgoing, false);
  if (joins && bar->kind == UML_FORK)
    assume_about(repair->resolver, bar->place, bar,
                 "has sources in orthogonal regions; it waits for them all, as a join does");
  if (forks && bar->kind == UML_JOIN)
    assume_about(repair->resolver, bar->place, bar,
                 "has targets in orthogonal regions; it enters them all, as a fork does");
  if (joins || forks)
    bar->kind = joins ? UML_JOIN : UML_FORK;
  if (joins && forks) {
    UmlVertex *fork = add_vertex(repair, bar->region, UML_FORK, bar->place);
    FOR_EACH (UmlTransition *segment, bar->outgoing)
      segment->source = fork;
    add_transition(repair, bar, fork);
  }
  if (bar->kind == UML_JOIN)
    repair_join(repair, bar);
  else
    repair_fork(repair, bar);
}

static void repair_pseudostate(const Repair *repair, UmlVertex *vertex) {
  const UmlVertexKind kind = vertex->kind;
  const bool passes_on = kind == UML_CHOICE || kind == UML_JUNCTION || kind == UML_FORK ||
                         kind == UML_JOIN || kind == UML_EXIT_POINT;
  if (passes_on && vertex->outgoing.len == 0 && vertex->incoming.len > 0) {
    if (kind == UML_EXIT_POINT) {
      LIST_PUSH(repair->resolver->scratch, *repair->dead_ends, ((DeadEnd){vertex, vertex->state}));
      move_to_region(repair, vertex, vertex->state->region, UML_STATE);
    } else {
      assume_about(repair->resolver, vertex->place, vertex,
                   "has no transition from it; it is read as a state");
    }
    vertex->kind = UML_STATE;
  } else if (kind == UML_JOIN || kind == UML_FORK) {
    repair_bar(repair, vertex);
  }
}

/* Keeps the vertices that are still where the list says, and are not idle pseudostates. */
static void prune(UmlVertexList *vertices, const UmlRegion *region) {
  guint kept = 0;
  FOR_EACH (UmlVertex *vertex, *vertices) {
    const bool is_idle = !is_state(vertex) && vertex->outgoing.len == 0 &&
                         vertex->incoming.len == 0 && vertex->regions.len == 0;
    if (vertex->region == region && !is_idle)
      vertices->items[kept++] = vertex;
  }
  vertices->len = kept;
}

static UmlVertex *first_state(const UmlRegion *region) {
  UmlVertex *first = NULL;
  FOR_EACH (UmlVertex *vertex, region->vertices) {
    if (vertex->kind == UML_STATE && vertex->incoming.len == 0)
      return vertex;
    if (!first || (first->kind != UML_STATE && vertex->kind == UML_STATE))
      first = vertex;
  }
  return first;
}

static void start_top_region(const Repair *repair, UmlRegion *region) {
  UmlVertex *start = first_state(region);
  if (!start)
    return;
  diagnose_assumption(repair->resolver->diagnostics, start->place,
                      "'%s' has no initial pseudostate; it starts in %s",
                      shown(repair->machine->name), describe_vertex(repair->resolver, start));
  add_transition(repair, add_vertex(repair, region, UML_INITIAL, region->place), start);
}

/* UML 2.5.1, 14.2.3.7, initial. An initial pseudostate that is also a target, or one of several,
 * becomes a choice behind a new one. */
static void repair_initials(const Repair *repair, UmlRegion *region) {
  UmlVertexList initials = {0};
  FOR_EACH (UmlVertex *vertex, region->vertices) {
    if (vertex->kind == UML_INITIAL)
      LIST_PUSH(repair->resolver->scratch, initials, vertex);
  }
  if (initials.len == 0 && !region->state)
    start_top_region(repair, region);
  if (initials.len == 0)
    return;
  UmlVertex *first = initials.items[0];
  bool is_target = false;
  bool is_source = false;
  FOR_EACH (UmlVertex *initial, initials) {
    if (initial != first)
      assume_about(repair->resolver, initial->place, initial,
                   "is not the only one in its region; any may be taken");
    FOR_EACH (UmlTransition *transition, initial->outgoing)
      transition->source = first;
    FOR_EACH (UmlTransition *transition, initial->incoming) {
      assume_about(repair->resolver, transition->place, initial,
                   "cannot be a target; the transition goes on along the one from it");
      transition->target = first;
    }
    is_target = is_target || initial->incoming.len > 0;
    is_source = is_source || initial->outgoing.len > 0;
    if (initial != first)
      initial->kind = UML_JUNCTION;
  }
  if (is_target) {
    first->kind = is_source ? UML_CHOICE : UML_STATE;
    add_transition(repair, add_vertex(repair, region, UML_INITIAL, first->place), first);
  }
}

static void prune_machine(const Repair *repair) {
  index_machine(repair->resolver, repair->machine);
  FOR_EACH (UmlRegion *region, repair->machine->all_regions)
    prune(&region->vertices, region);
}

void repair_machine(const Resolver *resolver, UmlMachine *machine) {
  DeadEndList dead_ends = {0};
  const Repair repair = {resolver, machine, &dead_ends};
  settle_own_points(&repair);
  FOR_EACH (UmlTransition *transition, machine->transitions)
    repair_transition(&repair, transition);
  prune_machine(&repair);
  FOR_EACH (UmlVertex *vertex, machine->vertices)
    repair_pseudostate(&repair, vertex);
  FOR_EACH (UmlVertex *vertex, machine->vertices)
    prune(&vertex->points, NULL);
  index_machine(resolver, machine);
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    if (vertex->kind == UML_EXIT_POINT)
      join_at_exit_point(&repair, vertex);
  }
  FOR_EACH (UmlRegion *region, machine->all_regions)
    repair_initials(&repair, region);
  prune_machine(&repair);
  index_machine(resolver, machine);
  warn_of_transitions(resolver, machine);
  warn_of_dead_ends(resolver, machine, &dead_ends);
}
