#include "tests/statemachines/sketch.h"

#include "base/arena.h"

#include <stdbool.h>
#include <string.h>

enum { MOST_STATES = 9, MOST_DEPTH = 3 };

/* The machine, a region or a vertex. */
typedef struct Part Part;
typedef LIST(Part *) PartList;

struct Part {
  const char *name;
  const char *stereotype; /* NULL for a state, and for the machine */
  Part *parent;
  PartList parts;
  bool keeps_track;
};

typedef struct {
  Arena *arena;
  GRand *random;
  guint count;
  PartList states, regions, targets;
  GString *transitions;
} Sketch;

static guint below(const Sketch *sketch, guint limit) {
  return (guint)g_rand_int_range(sketch->random, 0, (gint32)limit);
}

static Part *any_of(const Sketch *sketch, PartList parts) {
  return parts.items[below(sketch, parts.len)];
}

#define ONE_OF(sketch, ...)                                                                        \
  ((const char *[]){                                                                               \
      __VA_ARGS__}[below(sketch, sizeof((const char *[]){__VA_ARGS__}) / sizeof(const char *))])

static bool is_a(const Part *part, const char *stereotype) {
  return g_strcmp0(part->stereotype, stereotype) == 0;
}

static Part *add_part(Sketch *sketch, Part *parent, const char *stereotype) {
  Part *part = ARENA_NEW(sketch->arena, Part);
  *part = (Part){.name = arena_printf(sketch->arena, "v%u", sketch->count++),
                 .stereotype = stereotype,
                 .parent = parent};
  LIST_PUSH(sketch->arena, parent->parts, part);
  return part;
}

/* ---- Transitions ---- */

static const char *some_action(const Sketch *sketch) {
  return ONE_OF(sketch, "b = !b", "b = !b", "b = true", "peer.op()");
}

static void add_transition(Sketch *sketch, const Part *from, const Part *to, const char *label) {
  const char *effect = below(sketch, 3) == 0 ? some_action(sketch) : NULL;
  g_string_append_printf(sketch->transitions, "%s --> %s%s%s%s%s\n", from->name, to->name,
                         *label || effect ? " : " : "", label, effect ? " / " : "",
                         effect ? effect : "");
}

static void add_triggered(Sketch *sketch, const Part *to) {
  add_transition(sketch, any_of(sketch, sketch->states), to,
                 ONE_OF(sketch, "e", "e", "e [b]", "f", "<<local>> f", "after(1)", "[b]", ""));
}

/* One vertex in the region, at any depth. */
static Part *state_in(const Sketch *sketch, const Part *region) {
  Part *state = region->parts.items[0];
  FOR_EACH (Part *part, region->parts) {
    state = is_a(part, NULL) && below(sketch, 2) ? part : state;
  }
  const Part *inner = state->parts.len > 0 ? any_of(sketch, state->parts) : NULL;
  return inner && is_a(inner, "region") && below(sketch, 2) ? state_in(sketch, inner) : state;
}

/* Transitions between `hub` and states in orthogonal regions of `state`. */
static void fan(Sketch *sketch, const Part *state, const Part *hub, bool is_outward) {
  FOR_EACH (const Part *region, state->parts) {
    if (!is_a(region, "region") || below(sketch, 5) == 0)
      continue;
    const Part *end = state_in(sketch, region);
    if (end->parts.len > 1 && below(sketch, 2))
      fan(sketch, end, hub, is_outward);
    else
      add_transition(sketch, is_outward ? hub : end, is_outward ? end : hub, "");
  }
}

/* ---- Vertices ---- */

static void add_regions(Sketch *sketch, Part *owner, guint count, guint depth) {
  for (guint i = 0; i < count; i++) {
    Part *region = add_part(sketch, owner, "region");
    LIST_PUSH(sketch->arena, sketch->regions, region);
    do {
      Part *state = add_part(sketch, region, NULL);
      state->keeps_track = below(sketch, 2);
      LIST_PUSH(sketch->arena, sketch->states, state);
      LIST_PUSH(sketch->arena, sketch->targets, state);
      if (depth < MOST_DEPTH && sketch->states.len < MOST_STATES && below(sketch, depth + 1) == 0)
        add_regions(sketch, state, 1 + (below(sketch, 4) > 0), depth + 1);
    } while (sketch->states.len < MOST_STATES && below(sketch, 2));
  }
}

static void add_hub(Sketch *sketch, Part *state) {
  const bool is_outward = below(sketch, 2);
  Part *region = below(sketch, 4) ? state->parent : any_of(sketch, sketch->regions);
  Part *hub = below(sketch, 2) ? add_part(sketch, region, is_outward ? "fork" : "join")
                               : add_part(sketch, state, is_outward ? "entryPoint" : "exitPoint");
  fan(sketch, state, hub, is_outward);
  if (is_outward)
    add_triggered(sketch, hub);
  else
    add_transition(sketch, hub, any_of(sketch, sketch->targets), "");
  if (is_outward || is_a(hub, "exitPoint"))
    LIST_PUSH(sketch->arena, sketch->targets, hub);
}

static void add_pseudostate(Sketch *sketch) {
  Part *region = any_of(sketch, sketch->regions);
  Part *vertex = add_part(sketch, region,
                          ONE_OF(sketch, "choice", "choice", "junction", "junction", "history",
                                 "history*", "history*", "end", "end", "terminate"));
  if (is_a(vertex, "choice") || is_a(vertex, "junction")) {
    add_transition(sketch, vertex, any_of(sketch, sketch->targets), "[b]");
    add_transition(sketch, vertex, any_of(sketch, sketch->targets), "[else]");
  } else if (g_str_has_prefix(vertex->stereotype, "history") && below(sketch, 2)) {
    add_transition(sketch, vertex, state_in(sketch, region), "");
  }
  add_triggered(sketch, vertex);
  LIST_PUSH(sketch->arena, sketch->targets, vertex);
}

/* ---- The text ---- */

static void write_parts(GString *out, const Part *whole) {
  FOR_EACH (const Part *part, whole->parts) {
    g_string_append_printf(out, "state %s", part->name);
    if (part->stereotype)
      g_string_append_printf(out, " <<%s>>", part->stereotype);
    g_string_append(out, part->parts.len > 0 ? " {\n" : "\n");
    write_parts(out, part);
    g_string_append(out, part->parts.len > 0 ? "}\n" : "");
  }
}

static void write_behaviors(const Sketch *sketch, GString *out, const Part *state) {
  const char *name = state->name;
  if (below(sketch, 8) == 0)
    g_string_append_printf(
        out, "%s : %s\n", name,
        ONE_OF(sketch, "do / b = !b", "do / peer.op()", "defer f", "e / b = !b"));
  if (!state->keeps_track)
    return;
  g_autoptr(GString) outer = g_string_new(NULL);
  for (const Part *above = state->parent; above; above = above->parent) {
    if (above->keeps_track)
      g_string_append_printf(outer, " && in_%s", above->name);
  }
  const char *call = below(sketch, 6) == 0 ? "peer.op(); " : "";
  g_string_append_printf(out, "%s : entry / %sassert !in_%s%s; in_%s = true\n", name, call, name,
                         outer->str, name);
  g_string_append_printf(out, "%s : exit / %sassert in_%s%s; in_%s = false\n", name, call, name,
                         outer->str, name);
}

static char *write_design(const Sketch *sketch, const Part *machine) {
  GString *out = g_string_new("@startuml\nclass M {\n  peer : Peer\n  b : bool\n");
  FOR_EACH (const Part *state, sketch->states) {
    if (state->keeps_track)
      g_string_append_printf(out, "  in_%s : bool\n", state->name);
  }
  g_string_append(out, "}\nclass Peer {\n  op()\n}\nobject m <<M>>\nobject p <<Peer>>\n@enduml\n"
                       "@startuml Peer\n[*] --> S\nS --> S : op\n@enduml\n@startuml M\n");
  write_parts(out, machine);
  g_string_append(out, sketch->transitions->str);
  FOR_EACH (const Part *state, sketch->states) {
    write_behaviors(sketch, out, state);
  }
  return g_string_free(g_string_append(out, "@enduml\n"), FALSE);
}

char *sketch_machine(guint seed) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autoptr(GString) transitions = g_string_new(NULL);
  Sketch sketch = {.arena = arena, .random = random, .transitions = transitions};
  Part machine = {0};
  add_regions(&sketch, &machine, 1 + (below(&sketch, 6) == 0), 0);
  FOR_EACH (Part *state, sketch.states) {
    if (state->parts.len > 0 && below(&sketch, 2))
      add_hub(&sketch, state);
  }
  for (guint i = below(&sketch, 4); i > 0; i--)
    add_pseudostate(&sketch);
  FOR_EACH (Part *region, sketch.regions) {
    if (below(&sketch, 12) > 0)
      add_transition(
          &sketch, add_part(&sketch, region, "start"),
          below(&sketch, 12) ? state_in(&sketch, region) : any_of(&sketch, sketch.targets), "");
  }
  for (guint i = 2 + below(&sketch, 5); i > 0; i--)
    add_triggered(&sketch, any_of(&sketch, sketch.targets));
  return write_design(&sketch, &machine);
}
