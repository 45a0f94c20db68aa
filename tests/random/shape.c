/* The tree of a machine's regions and vertices, and its declarations in PlantUML. */
#include "tests/random/machine.h"

enum { MAX_DEPTH = 3 };

static const char *new_name(Machine *machine, const char *kind) {
  return arena_printf(machine->grammar->arena, "%s%s%u", machine->is_submachine ? "Sub" : "",
                      kind ? "P" : "S", machine->names++);
}

static Vertex *new_vertex(Machine *machine, Region *region, const char *kind) {
  Vertex *vertex = ARENA_NEW(machine->grammar->arena, Vertex);
  *vertex = (Vertex){.name = new_name(machine, kind), .kind = kind, .region = region};
  return vertex;
}

Vertex *machine_add_vertex(Machine *machine, Region *region, const char *kind) {
  Arena *arena = machine->grammar->arena;
  Vertex *vertex = new_vertex(machine, region, kind);
  if (kind) {
    LIST_PUSH(arena, region->others, vertex);
  } else {
    LIST_PUSH(arena, region->states, vertex);
    LIST_PUSH(arena, machine->states, vertex);
  }
  return vertex;
}

Vertex *machine_add_point(Machine *machine, Vertex *state, const char *kind) {
  Vertex *point = new_vertex(machine, state->region, kind);
  LIST_PUSH(machine->grammar->arena, state->points, point);
  return point;
}

static Region *new_region(Machine *machine, Vertex *state, guint size, guint depth) {
  Grammar *grammar = machine->grammar;
  Region *region = ARENA_NEW(grammar->arena, Region);
  region->name = arena_printf(grammar->arena, "R%u", machine->names++);
  region->state = state;
  guint count = depth == 1 && !grammar_has(grammar, HIERARCHY) ? 2 + draw(grammar, 3) : 2;
  for (guint i = 0; i < count; i++)
    machine_add_vertex(machine, region, NULL);
  FOR_EACH (Vertex *child, region->states) {
    if (machine->states.len >= size || depth == MAX_DEPTH)
      break;
    if (!machine->is_submachine && chance_of(grammar, SUBMACHINES, 35)) {
      child->is_submachine_state = true;
    } else if (chance_of(grammar, HIERARCHY, 65)) {
      guint regions = chance_of(grammar, REGIONS, 70) ? 2 + chance(grammar, 15) : 1;
      for (guint i = 0; i < regions; i++) {
        Region *inner = new_region(machine, child, size, depth + 1);
        LIST_PUSH(grammar->arena, child->regions, inner);
      }
    }
  }
  return region;
}

Machine *machine_new(Grammar *grammar, const char *name, guint size, bool is_submachine) {
  Machine *machine = ARENA_NEW(grammar->arena, Machine);
  *machine = (Machine){.grammar = grammar, .name = name, .is_submachine = is_submachine};
  guint regions = !is_submachine && chance_of(grammar, TOP_REGIONS, 50) ? 2 : 1;
  for (guint i = 0; i < regions; i++) {
    Region *region = new_region(machine, NULL, size, 1);
    LIST_PUSH(grammar->arena, machine->regions, region);
  }
  return machine;
}

static void write_regions(RegionList regions, int indent, GString *out);

static void write_vertex(const Vertex *vertex, int indent, GString *out) {
  g_string_append_printf(out, "%*sstate %s", indent, "", vertex->name);
  if (vertex->kind)
    g_string_append_printf(out, " <<%s>>", vertex->kind);
  if (vertex->regions.len || vertex->points.len) {
    g_string_append(out, " {\n");
    FOR_EACH (const Vertex *point, vertex->points) {
      write_vertex(point, indent + 2, out);
    }
    write_regions(vertex->regions, indent + 2, out);
    g_string_append_printf(out, "%*s}", indent, "");
  }
  g_string_append_c(out, '\n');
}

static void write_regions(RegionList regions, int indent, GString *out) {
  bool is_framed = regions.len > 1;
  int inner = is_framed ? indent + 2 : indent;
  FOR_EACH (const Region *region, regions) {
    if (is_framed)
      g_string_append_printf(out, "%*sstate %s <<region>> {\n", indent, "", region->name);
    FOR_EACH (const Vertex *state, region->states) {
      write_vertex(state, inner, out);
    }
    FOR_EACH (const Vertex *other, region->others) {
      write_vertex(other, inner, out);
    }
    if (is_framed)
      g_string_append_printf(out, "%*s}\n", indent, "");
  }
}

void machine_write_shape(const Machine *machine, GString *out) {
  write_regions(machine->regions, 0, out);
}
