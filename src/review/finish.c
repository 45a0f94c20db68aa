/* `finish`: configurations from which an object can reach no end. */
#include "src/review/checks.h"

#include "uml/resolve.h"

static bool draws_end(const UmlMachine *machine) {
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    if (vertex->kind == UML_TERMINATE || (vertex->kind == UML_FINAL && !uml_state_around(vertex)))
      return true;
  }
  return false;
}

static bool has_way_out(const UmlVertex *state) {
  for (const UmlVertex *around = state; around; around = uml_state_around(around)) {
    FOR_EACH (const UmlTransition *transition, around->outgoing) {
      if (transition->target != around || (around != state && transition->kind != UML_INTERNAL))
        return true;
    }
  }
  return false;
}

UmlVertexList implied_ends(Arena *arena, const UmlMachine *machine) {
  UmlVertexList ends = {0};
  if (draws_end(machine))
    return ends;
  FOR_EACH (UmlVertex *vertex, machine->vertices) {
    const bool is_leaf = vertex->kind == UML_STATE && vertex->regions.len == 0;
    if ((is_leaf || vertex->kind == UML_FINAL) && !has_way_out(vertex))
      LIST_PUSH(arena, ends, vertex);
  }
  return ends;
}

static void report_trap(Arena *arena, const Space *space, guint node, const UmlVertex *state,
                        Result *result) {
  const char *hint = has_way_out(state) ? NULL
                     : state->kind == UML_FINAL
                         ? "no arrow leaves the state round it"
                         : "no arrow leaves it; if the machine ends here, draw one to [*]";
  add_finding(arena, result,
              (ReviewFinding){.place = state->place,
                              .message = arena_printf(arena, "from %s no end can be reached",
                                                      quote_vertex(arena, state)),
                              .hint = hint,
                              .run = space_run_to(arena, space, node, (IndexList){0})});
}

/* Whether a message waits, and some machine can still step. */
static bool is_transient(const Space *space, guint node) {
  const SpaceEdgeList edges = space_edges(space, node);
  FOR_EACH (SpaceEdge edge, edges) {
    if (space_origin(space, edge)->kind != STEP_SEND && space->nodes.items[node].waiting)
      return true;
  }
  return false;
}

void check_finish(Arena *arena, const Space *space, const UmlObject *object, Result *result) {
  const UmlMachine *machine = uml_running_machine(object);
  UmlVertexList ends = implied_ends(arena, machine);
  FOR_EACH (UmlVertex *vertex, machine->vertices) {
    if (uml_is_end_state(object, vertex))
      LIST_PUSH(arena, ends, vertex);
  }
  /* A machine with no end at all is meant to run for ever. */
  if ((ends.len == 0 && !draws_end(machine)) || space->design->sampled)
    return;
  g_autofree bool *is_settled = g_new0(bool, space->nodes.len);
  for (guint node = 0; node < space->nodes.len; node++) {
    is_settled[node] =
        space->nodes.items[node].is_open || space_has_terminated(space, node, object);
    for (guint i = 0; i < ends.len && !is_settled[node]; i++)
      is_settled[node] = space_is_active(space, node, object, ends.items[i]);
  }
  space_spread_back(space, is_settled);
  g_autoptr(GHashTable) told = g_hash_table_new(NULL, NULL);
  /* The place to name is the state in which the object has arrived, and not the one in which the
   * fatal message waits. Only where no state is left is it a pseudostate. */
  for (guint pass = 0; pass < 2; pass++) {
    for (guint node = 0; node < space->nodes.len; node++) {
      const UmlVertex *state = is_settled[node] ? NULL : space_innermost(space, node, object);
      const bool is_state = state && (state->kind == UML_STATE || state->kind == UML_FINAL);
      if (!state || (pass == 0 && (!is_state || is_transient(space, node))) ||
          (pass == 1 && g_hash_table_size(told) > 0))
        continue;
      if (g_hash_table_add(told, (void *)state))
        report_trap(arena, space, node, state, result);
      space_spread(space, node, is_settled);
    }
  }
}
