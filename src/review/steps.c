/* `livelock` and `overlap`, which look at the steps that one object can take. */
#include "src/review/checks.h"

#include "src/review/sketch.h"

#include <string.h>

/* The guard in prose that the step passes, or NULL. */
static const char *prose_guard(const Origin *origin) {
  FOR_EACH (const UmlTransition *transition, origin->transitions) {
    if (transition->guard.expr && transition->guard.expr->kind == ACTION_UNKNOWN)
      return transition->guard.text ? transition->guard.text : "";
  }
  return NULL;
}

/* ---- livelock ---- */

static bool is_free_choice(const UmlVertex *source) {
  FOR_EACH (const UmlTransition *transition, source->outgoing) {
    const ActionExpr *guard = transition->guard.expr;
    if (source->outgoing.len > 1 && transition->triggers.len == 0 && guard &&
        guard->kind == ACTION_UNKNOWN)
      return true;
  }
  return false;
}

/* A guard in prose, on this arrow or one beside it, may be what ends the loop. */
static bool spins(const Origin *origin, const UmlObject *object) {
  return origin->object == object && !origin->trigger && !origin_reads_queue(origin) &&
         !prose_guard(origin) &&
         !(origin->transitions.len > 0 && is_free_choice(origin->transitions.items[0]->source));
}

typedef struct {
  guint node, next_edge;
} Visit;
typedef LIST(Visit) VisitList;

/* The path's nodes from `start` on are a cycle. */
static void report_cycle(Arena *arena, const Space *space, VisitList path, guint start,
                         GHashTable *told, Result *result) {
  IndexList actions = {0};
  StringList states = {0};
  const UmlTransition *first = NULL;
  bool is_new = true;
  for (guint i = start; i < path.len; i++) {
    const SpaceEdge edge =
        space_edges(space, path.items[i].node).items[path.items[i].next_edge - 1];
    LIST_PUSH(arena, actions, edge.action);
    FOR_EACH (const UmlTransition *transition, space_origin(space, edge)->transitions) {
      first = first ? first : transition;
      is_new &= !g_hash_table_contains(told, transition);
      if (transition->source->name)
        string_list_add_once(arena, &states, transition->source->label);
    }
  }
  if (!first || !is_new)
    return;
  g_hash_table_add(told, (void *)first);
  add_finding(
      arena, result,
      (ReviewFinding){
          .place = first->place,
          .message =
              arena_printf(arena, "the machine can go round %s for ever, and never read its queue",
                           states.len > 0 ? quote_some(arena, states, "and") : "this arrow"),
          .hint = "an arrow without a trigger is taken at once; give one of these a trigger",
          .run = space_run_to(arena, space, path.items[start].node, actions)});
}

void check_livelock(Arena *arena, const Space *space, const UmlObject *object, Result *result) {
  enum { UNSEEN = 0, DONE = G_MAXINT, MOST_CYCLES = 1000 }; /* else 1 + its position in the path */
  g_autoptr(Arena) scratch = arena_new();
  g_autoptr(GHashTable) told = g_hash_table_new(NULL, NULL);
  guint *status = ARENA_ARRAY(scratch, guint, space->nodes.len);
  VisitList path = {0};
  guint cycles = 0;
  for (guint root = 0; root < space->nodes.len && cycles < MOST_CYCLES; root++) {
    if (status[root] == UNSEEN) {
      LIST_PUSH(scratch, path, ((Visit){root, 0}));
      status[root] = path.len;
    }
    while (path.len > 0) {
      Visit *visit = &LIST_LAST(path);
      const SpaceEdgeList edges = space_edges(space, visit->node);
      if (visit->next_edge == edges.len) {
        status[path.items[--path.len].node] = DONE;
        continue;
      }
      const SpaceEdge edge = edges.items[visit->next_edge++];
      if (status[edge.target] == DONE || !spins(space_origin(space, edge), object))
        continue;
      if (status[edge.target] == UNSEEN) {
        LIST_PUSH(scratch, path, ((Visit){edge.target, 0}));
        status[edge.target] = path.len;
      } else if (cycles++ < MOST_CYCLES) {
        report_cycle(arena, space, path, status[edge.target] - 1, told, result);
      }
    }
  }
}

/* ---- overlap ---- */

static bool takes_named_message(const Origin *origin, const UmlObject *object) {
  return origin->object == object && origin->kind == STEP_FIRE && origin->transitions.len > 0 &&
         origin->trigger && origin->trigger->kind == UML_TRIGGER_MESSAGE &&
         !is_some_event(origin->trigger->message.signal);
}

/* Guards in prose are taken to exclude each other, and so are `key(A)` and `key(B)` where no
 * declaration says that these are parameters. Arrows to several states that are all labelled
 * `connect()` show how that call may end. */
static bool overlap(const Origin *a, const Origin *b) {
  const UmlTransition *first = a->transitions.items[0];
  const UmlTransition *second = b->transitions.items[0];
  const UmlSignalRef *message = &a->trigger->message;
  const bool is_same_text = g_strcmp0(message->name, b->trigger->message.name) == 0;
  const bool shows_outcomes = message->name && g_str_has_suffix(message->name, "()") &&
                              !first->guard.text && !second->guard.text &&
                              first->target != second->target;
  return !shows_outcomes && first != second && first->source == second->source &&
         g_strcmp0(prose_guard(a), prose_guard(b)) == 0 &&
         (is_same_text || !message->signal->is_assumed || message->signal->parameters.len == 0 ||
          first->guard.text || second->guard.text);
}

static void report_overlap(Arena *arena, const Space *space, guint node, const Origin *origin,
                           StringList targets, Result *result) {
  const UmlTransition *transition = origin->transitions.items[0];
  add_finding(
      arena, result,
      (ReviewFinding){.place = transition->place,
                      .message = arena_printf(arena, "in %s, %u transitions take '%s' at once: %s",
                                              quote_vertex(arena, transition->source), targets.len,
                                              origin->trigger->message.signal->name,
                                              string_list_enumerate(arena, targets, "and")),
                      .hint = "give them guards that exclude each other, or events of their own",
                      .run = space_run_to(arena, space, node, (IndexList){0})});
}

static void add_target(Arena *arena, StringList *targets, const Origin *origin) {
  const UmlTransition *transition = origin->transitions.items[0];
  LIST_PUSH(arena, *targets,
            arena_printf(arena, "to %s (line %u)", quote_vertex(arena, transition->target),
                         transition->place.line));
}

void check_overlap(Arena *arena, const Space *space, const UmlObject *object, Result *result) {
  g_autoptr(GHashTable) told = g_hash_table_new(NULL, NULL); /* triggers */
  for (guint node = 0; node < space->nodes.len; node++) {
    const SpaceEdgeList edges = space_edges(space, node);
    for (guint i = 0; i < edges.len; i++) {
      const Origin *origin = space_origin(space, edges.items[i]);
      if (!takes_named_message(origin, object))
        continue;
      StringList targets = {0};
      for (guint j = i + 1; j < edges.len; j++) {
        const Origin *other = space_origin(space, edges.items[j]);
        if (!takes_named_message(other, object) || !overlap(origin, other) ||
            !g_hash_table_add(told, (void *)other->trigger))
          continue;
        if (targets.len == 0)
          add_target(arena, &targets, origin);
        add_target(arena, &targets, other);
      }
      if (targets.len > 0)
        report_overlap(arena, space, node, origin, targets, result);
    }
  }
}
