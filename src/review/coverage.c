/* `coverage`: one finding for each cause, so what follows a state that is never entered goes with
 * that state. */
#include "src/review/checks.h"

typedef struct {
  Arena *arena;
  Result *result;
  GHashTable *missed; /* states and transitions */
  GHashTable *told;   /* vertices that a finding accounts for */
} Coverage;

static bool is_missed(const Coverage *coverage, const void *element) {
  return g_hash_table_contains(coverage->missed, element);
}

static bool is_state_or_final(const UmlVertex *vertex) {
  return vertex->kind == UML_STATE || vertex->kind == UML_FINAL;
}

static bool is_reached(const Coverage *coverage, const UmlVertex *vertex) {
  if (is_state_or_final(vertex))
    return !is_missed(coverage, vertex);
  FOR_EACH (const UmlTransition *transition, vertex->incoming) {
    if (!is_missed(coverage, transition))
      return true;
  }
  return false;
}

static void follow(Coverage *coverage, UmlVertexList *found, UmlVertex *vertex) {
  if (vertex && !is_reached(coverage, vertex) && g_hash_table_add(coverage->told, vertex))
    LIST_PUSH(coverage->arena, *found, vertex);
}

static void report_state(Coverage *coverage, UmlVertex *state) {
  Arena *arena = coverage->arena;
  UmlVertexList found = {0};
  StringList others = {0};
  follow(coverage, &found, state);
  FOR_EACH (UmlVertex *vertex, found) {
    if (vertex != state && vertex->kind == UML_STATE)
      LIST_PUSH(arena, others, vertex->label);
    follow(coverage, &found, uml_state_around(vertex));
    FOR_EACH (const UmlTransition *transition, vertex->outgoing)
      follow(coverage, &found, transition->target);
    FOR_EACH (const UmlRegion *region, vertex->regions) {
      for (guint i = 0; i < region->vertices.len; i++)
        follow(coverage, &found, region->vertices.items[i]);
    }
  }
  if (found.len == 0)
    return;
  const char *rest =
      others.len > 0 ? arena_printf(arena, ", and so neither %s %s", others.len > 1 ? "are" : "is",
                                    quote_some(arena, others, "and"))
                     : "";
  add_finding(arena, coverage->result,
              (ReviewFinding){.place = state->place,
                              .message = arena_printf(arena, "%s is never entered%s",
                                                      quote_vertex(arena, state), rest),
                              .hint = state->incoming.len == 0
                                          ? "no arrow leads to it"
                                          : "no arrow that leads to it is ever taken"});
}

static bool follows_missed(const Coverage *coverage, const UmlVertex *state) {
  FOR_EACH (const UmlTransition *transition, state->incoming) {
    if (transition->source != state && !is_reached(coverage, transition->source))
      return true;
  }
  return false;
}

static void report_transition(Coverage *coverage, const UmlTransition *transition) {
  Arena *arena = coverage->arena;
  const UmlVertex *source = transition->source;
  if (!is_reached(coverage, source) || g_hash_table_contains(coverage->told, transition->target))
    return;
  const char *hint = transition->guard.text ? "its guard is never true there" : NULL;
  FOR_EACH (const UmlTransition *other, source->outgoing) {
    if (transition->triggers.len > 0 && other->triggers.len == 0 && !is_missed(coverage, other))
      hint = arena_printf(arena, "the arrow of line %u has no trigger, so it is taken at once",
                          other->place.line);
  }
  add_finding(
      arena, coverage->result,
      (ReviewFinding){.place = transition->place,
                      .message = arena_printf(arena, "the arrow from %s to %s is never taken",
                                              quote_vertex(arena, source),
                                              quote_vertex(arena, transition->target)),
                      .hint = hint});
}

bool check_coverage(Arena *arena, const Space *space, Result *result) {
  g_autoptr(GHashTable) missed = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) told = g_hash_table_new(NULL, NULL);
  Coverage coverage = {arena, result, missed, told};
  UmlVertexList states = {0};
  LIST(const UmlTransition *) transitions = {0};
  for (guint i = 0; i < space->design->coverables.len; i++) {
    const Coverable element = space->design->coverables.items[i];
    if (space->is_covered[i])
      continue;
    g_hash_table_add(missed, element.state ? (void *)element.state : (void *)element.transition);
    if (element.state)
      LIST_PUSH(arena, states, element.class->machine->vertices.items[element.state->index]);
    else
      LIST_PUSH(arena, transitions, element.transition);
  }
  if (!space->cut_short) {
    FOR_EACH (UmlVertex *state, states) {
      if (!follows_missed(&coverage, state))
        report_state(&coverage, state);
    }
    FOR_EACH (UmlVertex *state, states)
      report_state(&coverage, state);
    FOR_EACH (const UmlTransition *transition, transitions)
      report_transition(&coverage, transition);
  }
  return g_hash_table_size(missed) == 0;
}
