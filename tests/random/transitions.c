/* Connects a machine's states by every kind of transition that UML allows. */
#include "tests/random/machine.h"

typedef struct {
  Machine *machine;
  Grammar *grammar;
  GString *lines;
  bool shows_points; /* of the submachine */
} Wiring;

static const char *optional(Wiring *wiring, guint percent, const char *text) {
  return chance(wiring->grammar, percent) ? grammar_expand(wiring->grammar, text) : "";
}

static void write_arrow(Wiring *wiring, const Vertex *source, const Vertex *target,
                        const char *label) {
  g_string_append_printf(wiring->lines, "%s --> %s%s%s\n", source->name, target->name,
                         label[0] ? " :" : "", label);
}

/* A transition that leaves a pseudostate, or enters a join. */
static void write_segment(Wiring *wiring, const Vertex *source, const Vertex *target,
                          const char *guard) {
  const char *test = grammar_expand(wiring->grammar, guard);
  const char *effect = optional(wiring, 40, " / $behavior");
  write_arrow(wiring, source, target, arena_printf(wiring->grammar->arena, "%s%s", test, effect));
}

/* Lets the texts that follow read what `trigger` brings. */
static void set_context(Grammar *grammar, const char *trigger) {
  bool is_get = g_str_equal(trigger, "get");
  grammar_set(grammar, HAS_NUMBER,
              is_get || g_str_equal(trigger, "data") || g_str_equal(trigger, "pair"));
  grammar_set(grammar, HAS_SENDER, g_str_equal(trigger, "ask"));
  grammar_set(grammar, SERVES_CALL, is_get);
}

static const char *draw_label(Wiring *wiring, const char *triggers) {
  Grammar *grammar = wiring->grammar;
  set_context(grammar, "");
  const char *trigger = grammar_expand(grammar, triggers);
  set_context(grammar, trigger);
  const char *guard = optional(wiring, trigger[0] ? 25 : 60, " [$guard]");
  bool is_time = g_str_has_prefix(trigger, "after");
  const char *effect = optional(wiring, 70, is_time ? " / $send" : " / $behavior");
  return arena_printf(grammar->arena, "%s%s%s%s", trigger[0] ? " " : "", trigger, guard, effect);
}

static void write_transition(Wiring *wiring, const Vertex *source, const Vertex *target) {
  write_arrow(wiring, source, target, draw_label(wiring, "$trigger"));
}

static const Region *parent_region(const Region *region) {
  return region->state ? region->state->region : NULL;
}

/* No transition joins two regions of one state. */
static bool are_orthogonal(const Vertex *a, const Vertex *b) {
  for (const Region *left = a->region; left; left = parent_region(left))
    for (const Region *right = b->region; right; right = parent_region(right))
      if (left != right && left->state == right->state)
        return true;
  return false;
}

static bool lies_in(const Vertex *vertex, const Vertex *state) {
  for (const Region *region = vertex->region; region; region = parent_region(region))
    if (region->state == state)
      return true;
  return false;
}

/* A state that a transition may join to `vertex`; not within it, if `outside`. */
static Vertex *draw_partner(Wiring *wiring, const Vertex *vertex, bool outside) {
  for (;;) {
    Vertex *state = DRAW_FROM(wiring->grammar, wiring->machine->states);
    if (!are_orthogonal(vertex, state) && !(outside && (state == vertex || lies_in(state, vertex))))
      return state;
  }
}

static Vertex *draw_inner(Wiring *wiring, const Region *region) {
  Vertex *state = DRAW_FROM(wiring->grammar, region->states);
  if (state->regions.len && chance(wiring->grammar, 40))
    return draw_inner(wiring, DRAW_FROM(wiring->grammar, state->regions));
  return state;
}

static const char *draw_branch_kind(Wiring *wiring) {
  if (chance_of(wiring->grammar, CHOICES, 20))
    return "choice";
  return chance_of(wiring->grammar, JUNCTIONS, 20) ? "junction" : NULL;
}

static void write_branches(Wiring *wiring, const Vertex *branch, const Vertex *target) {
  const char *kind = draw_branch_kind(wiring);
  const Vertex *other = kind ? machine_add_vertex(wiring->machine, branch->region, kind)
                             : draw_partner(wiring, branch, false);
  bool may_lack_else = grammar_has(wiring->grammar, FAILURES) || branch->kind[0] == 'j';
  bool has_else = !may_lack_else || chance(wiring->grammar, 50);
  write_segment(wiring, branch, target, " [$guard]");
  write_segment(wiring, branch, other, has_else ? " [else]" : " [$guard]");
  if (kind)
    write_branches(wiring, other, draw_partner(wiring, other, false));
}

/* Directly, or through choices and junctions. */
static void connect_states(Wiring *wiring, const Vertex *source, const Vertex *target) {
  const char *kind = draw_branch_kind(wiring);
  const Vertex *next = kind ? machine_add_vertex(wiring->machine, source->region, kind) : target;
  write_transition(wiring, source, next);
  if (kind)
    write_branches(wiring, next, target);
}

static void add_fork_and_join(Wiring *wiring, const Vertex *state) {
  if (chance_of(wiring->grammar, FORKS, 70)) {
    const Vertex *fork = machine_add_vertex(wiring->machine, state->region, "fork");
    write_transition(wiring, draw_partner(wiring, state, true), fork);
    for (guint i = 0; i < 2; i++)
      write_segment(wiring, fork, draw_inner(wiring, state->regions.items[i]), "");
  }
  set_context(wiring->grammar, "");
  if (chance_of(wiring->grammar, FORKS, 70)) {
    const Vertex *join = machine_add_vertex(wiring->machine, state->region, "join");
    for (guint i = state->regions.len - 2; i < state->regions.len; i++)
      write_segment(wiring, draw_inner(wiring, state->regions.items[i]), join, "");
    write_segment(wiring, join, draw_partner(wiring, state, true), "");
  }
}

/* The ways into, within and out of a composite state. */
static void wire_composite(Wiring *wiring, Vertex *state) {
  Grammar *grammar = wiring->grammar;
  Region *region = DRAW_FROM(grammar, state->regions);
  if (chance_of(grammar, HISTORY, 80)) {
    const char *kind = chance(grammar, 50) ? "history" : "history*";
    const Vertex *history = machine_add_vertex(wiring->machine, region, kind);
    write_transition(wiring, draw_partner(wiring, state, true), history);
    set_context(grammar, "");
    if (chance(grammar, 50))
      write_segment(wiring, history, DRAW_FROM(grammar, region->states), "");
  }
  if (chance_of(grammar, POINTS, 60)) {
    const Vertex *point = machine_add_point(wiring->machine, state, "entryPoint");
    write_transition(wiring, draw_partner(wiring, state, true), point);
    write_segment(wiring, point, draw_inner(wiring, region), "");
  }
  if (chance_of(grammar, POINTS, 60)) {
    const Vertex *point = machine_add_point(wiring->machine, state, "exitPoint");
    write_transition(wiring, draw_inner(wiring, region), point);
    write_segment(wiring, point, draw_partner(wiring, state, true), "");
  }
  if (chance_of(grammar, INTERNALS, 50)) {
    const Vertex *target = draw_inner(wiring, region);
    write_arrow(wiring, state, target, draw_label(wiring, "<<local>> $signal"));
  }
  if (state->regions.len > 1)
    add_fork_and_join(wiring, state);
}

static void wire_submachine_state(Wiring *wiring, Vertex *state) {
  g_string_append_printf(wiring->lines, "%s : include / Sub\n", state->name);
  /* A name stands for one vertex in a diagram, so only one state can show the points. */
  if (!wiring->shows_points) {
    wiring->shows_points = true;
    Vertex *enter = machine_add_point(wiring->machine, state, "entryPoint");
    Vertex *leave = machine_add_point(wiring->machine, state, "exitPoint");
    enter->name = "enter";
    leave->name = "leave";
    write_transition(wiring, draw_partner(wiring, state, true), enter);
    set_context(wiring->grammar, "");
    write_segment(wiring, leave, draw_partner(wiring, state, true), "");
  }
}

static void write_compartment(Wiring *wiring, const Vertex *state) {
  static const struct {
    Feature feature;
    guint percent;
    const char *text;
  } lines[] = {
      {BEHAVIORS, 35, "entry / $behavior"},
      {BEHAVIORS, 30, "exit / $behavior"},
      {ACTIVITIES, 30, "do / $behavior"},
      {DEFERRING, 45, "defer $signal"},
      {END_STATES, 40, "end"},
  };
  set_context(wiring->grammar, "");
  for (gsize i = 0; i < G_N_ELEMENTS(lines); i++)
    if (chance_of(wiring->grammar, lines[i].feature, lines[i].percent))
      g_string_append_printf(wiring->lines, "%s : %s\n", state->name,
                             grammar_expand(wiring->grammar, lines[i].text));
  if (chance_of(wiring->grammar, INTERNALS, 35)) {
    const char *label =
        draw_label(wiring, chance_of(wiring->grammar, TIMED, 50) ? "$timeout" : "$signal");
    bool lacks_effect =
        g_regex_match_simple("^ \\w+(\\(.* s\\))?$|\\]$", label, 0, 0) && !strstr(label, " = ");
    g_string_append_printf(wiring->lines, "%s :%s%s\n", state->name, label,
                           lacks_effect ? " /" : "");
  }
}

static void wire_region(Wiring *wiring, Region *region) {
  Grammar *grammar = wiring->grammar;
  set_context(grammar, "");
  write_segment(wiring, machine_add_vertex(wiring->machine, region, "start"),
                region->states.items[0], "");
  for (guint i = 0; i < region->states.len; i++) {
    Vertex *state = region->states.items[i];
    connect_states(wiring, state, region->states.items[(i + 1) % region->states.len]);
    if (chance(grammar, 45))
      connect_states(wiring, state, draw_partner(wiring, state, false));
    write_compartment(wiring, state);
    if (state->is_submachine_state)
      wire_submachine_state(wiring, state);
    if (state->regions.len)
      wire_composite(wiring, state);
    FOR_EACH (Region *inner, state->regions) {
      wire_region(wiring, inner);
    }
  }
  if (chance_of(grammar, FINALS, 60))
    write_transition(wiring, LIST_LAST(region->states),
                     machine_add_vertex(wiring->machine, region, "end"));
  if (chance_of(grammar, TERMINATE, 25))
    write_transition(wiring, LIST_LAST(region->states),
                     machine_add_vertex(wiring->machine, region, "terminate"));
}

static void wire_own_points(Wiring *wiring) {
  Region *top = wiring->machine->regions.items[0];
  Vertex *enter = machine_add_vertex(wiring->machine, top, "entryPoint");
  Vertex *leave = machine_add_vertex(wiring->machine, top, "exitPoint");
  enter->name = "enter";
  leave->name = "leave";
  set_context(wiring->grammar, "");
  write_segment(wiring, enter, draw_inner(wiring, top), "");
  write_transition(wiring, draw_inner(wiring, top), leave);
}

void machine_write(Machine *machine, GString *out) {
  g_autoptr(GString) lines = g_string_new(NULL);
  Wiring wiring = {.machine = machine, .grammar = machine->grammar, .lines = lines};
  FOR_EACH (Region *region, machine->regions) {
    wire_region(&wiring, region);
  }
  if (machine->is_submachine)
    wire_own_points(&wiring);
  set_context(machine->grammar, "");
  g_string_append_printf(out, "@startuml %s\n", machine->name);
  machine_write_shape(machine, out);
  g_string_append_printf(out, "%s@enduml\n", lines->str);
}
