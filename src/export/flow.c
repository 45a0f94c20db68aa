/* Orders a machine's vertices: the reverse postorder of a depth-first search from its start. */
#include "src/export/flow.h"

typedef struct {
  const UmlVertex *vertex;
  bool is_leaving;
} Visit;
typedef LIST(Visit) VisitStack;

static void plan_visit(Arena *arena, VisitStack *stack, const UmlVertex *vertex) {
  if (vertex)
    LIST_PUSH(arena, *stack, ((Visit){vertex, false}));
}

/* What is planned first is visited last, and so comes first in the order. */
static void plan_initials(Arena *arena, VisitStack *stack, UmlRegionList regions) {
  FOR_EACH (const UmlRegion *region, regions)
    plan_visit(arena, stack, region->initial);
}

const guint *machine_flow(Arena *arena, const UmlMachine *machine) {
  guint *positions = ARENA_ARRAY(arena, guint, machine->vertices.len + 1);
  bool *is_seen = ARENA_ARRAY(arena, bool, machine->vertices.len + 1);
  VisitStack stack = {0};
  FOR_EACH (const UmlVertex *unreachable, machine->vertices)
    plan_visit(arena, &stack, unreachable);
  plan_initials(arena, &stack, machine->regions);

  guint next = machine->vertices.len;
  while (stack.len > 0) {
    Visit visit = stack.items[--stack.len];
    const UmlVertex *vertex = visit.vertex;
    if (visit.is_leaving) {
      positions[vertex->index] = --next;
    } else if (!is_seen[vertex->index]) {
      is_seen[vertex->index] = true;
      LIST_PUSH(arena, stack, ((Visit){vertex, true}));
      plan_initials(arena, &stack, vertex->regions);
      FOR_EACH (const UmlTransition *transition, vertex->outgoing)
        plan_visit(arena, &stack, transition->target);
      plan_visit(arena, &stack, uml_state_around(vertex));
    }
  }
  return positions;
}
