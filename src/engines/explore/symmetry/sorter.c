#include "src/engines/explore/symmetry/sorter.h"

#include <string.h>

/* Integers in the memory of recent results, which should fit in a core's cache. */
enum { RECENT_ROOM = 1 << 17 };

/* A component says something of a member: it names it, or has an element of an array for it. */
typedef struct {
  guint component, member;
  guint64 what;
} Mention;

/* What no renaming changes of a process. */
typedef struct {
  /* Those that a hub names come first, in its order, so that it has few local states. */
  guint turn;
  guint64 hash;
} Portrait;

struct Sorter {
  Arena *arena;
  const Roles *roles;
  const Partition *partition;
  Locals *locals;
  Orbits orbits;
  guint *orbit_of;   /* by component: the first of its orbit; NO_INDEX if it has none */
  IndexList movable; /* the components that a renaming may change */
  guint64 *tags;     /* by variable: its role, up to renaming */

  LIST(Mention) mentions;
  guint turns;
  guint64 *shapes; /* by component */
  Portrait *portraits;
  guint *renaming, *order;
  bool *changes; /* by component */
  Local *before;
  gint32 *values, *fields;
  Local *recent; /* by hash: each component's local state plus 1, and then the representative */
  guint recent_count;
  Local *asked; /* in that form */
};

static guint orbit_or_self(const Sorter *sorter, guint process) {
  return process != NO_PROCESS && sorter->orbit_of[process] != NO_INDEX ? sorter->orbit_of[process]
                                                                        : process;
}

Sorter *sorter_new(Arena *arena, const Symmetry *symmetry, Locals *locals) {
  const Partition *partition = locals->partition;
  const System *system = partition->system;
  const Roles *roles = symmetry_roles(symmetry);
  const guint count = partition->components.len;
  Sorter *sorter = ARENA_NEW(arena, Sorter);
  *sorter = (Sorter){.arena = arena,
                     .roles = roles,
                     .partition = partition,
                     .locals = locals,
                     .orbits = symmetry_orbits(symmetry),
                     .orbit_of = ARENA_ARRAY(arena, guint, count),
                     .tags = ARENA_ARRAY(arena, guint64, system->variables.len),
                     .shapes = ARENA_ARRAY(arena, guint64, count),
                     .portraits = ARENA_ARRAY(arena, Portrait, count),
                     .renaming = ARENA_ARRAY(arena, guint, count),
                     .order = ARENA_ARRAY(arena, guint, count),
                     .changes = ARENA_ARRAY(arena, bool, count),
                     .before = ARENA_ARRAY(arena, Local, count)};
  for (guint i = 0; i < count; i++) {
    sorter->orbit_of[i] = NO_INDEX;
    sorter->renaming[i] = i;
  }
  FOR_EACH (IndexSet orbit, sorter->orbits) {
    for (guint i = 0; i < orbit.len; i++)
      sorter->orbit_of[orbit.items[i]] = orbit.items[0];
  }
  guint longest = 0;
  for (guint i = 0; i < count; i++) {
    const Component *component = &partition->components.items[i];
    const bool is_process = i < system->processes.len;
    bool is_movable =
        sorter->orbit_of[i] != NO_INDEX || (is_process && roles->fields[roles->kinds[i]]);
    FOR_EACH (guint variable, component->variables) {
      const Role *role = &roles->variables[variable];
      is_movable |= role->code || role->index != NO_PROCESS;
      sorter->tags[variable] =
          hash_mix(hash_mix(1, role->rank), orbit_or_self(sorter, role->index));
    }
    if (is_movable && i != partition->observer)
      LIST_PUSH(arena, sorter->movable, i);
    longest = MAX(longest, component->variables.len + 1 + component->capacity);
    longest = MAX(longest, is_process ? system->processes.items[i].fields.len : 0);
  }
  sorter->values = ARENA_ARRAY(arena, gint32, longest);
  sorter->fields = ARENA_ARRAY(arena, gint32, longest);
  return sorter;
}

/* ---- Portraits ---- */

static inline void mention(Sorter *sorter, guint component, guint member, guint64 what) {
  const Mention made = {component, member, what};
  if (sorter->mentions.len < sorter->mentions.capacity)
    sorter->mentions.items[sorter->mentions.len++] = made;
  else
    LIST_PUSH(sorter->arena, sorter->mentions, made);
}

/* A hash of a value in the place `tag`, up to renaming. `is_in_turn` if renaming leaves the place
 * where it is. */
static inline guint64 describe(Sorter *sorter, guint component, guint64 tag, const Code *code,
                               gint32 value, bool is_in_turn) {
  const Meaning meaning = code_meaning(code, value);
  if (meaning.member == NO_PROCESS || sorter->orbit_of[meaning.member] == NO_INDEX)
    return hash_mix(tag, (guint32)value);
  const guint64 what = hash_mix(hash_mix(~tag, sorter->orbit_of[meaning.member]),
                                2 * meaning.rank + (meaning.member == component));
  mention(sorter, component, meaning.member, what);
  Portrait *portrait = &sorter->portraits[meaning.member];
  if (is_in_turn && portrait->turn == G_MAXUINT)
    portrait->turn = sorter->turns++;
  return what;
}

static guint64 shape_of(Sorter *sorter, guint component, Local local) {
  const Roles *roles = sorter->roles;
  const IndexSet variables = sorter->partition->components.items[component].variables;
  const Tuple values = locals_values(sorter->locals, component, local);
  const bool is_fixed = sorter->orbit_of[component] == NO_INDEX;
  const bool is_process = component < sorter->partition->system->processes.len;
  guint64 shape = is_process ? orbit_or_self(sorter, component) : 0;
  for (guint i = 0; i < variables.len; i++) {
    const Role *role = &roles->variables[variables.items[i]];
    const bool is_element = role->index != NO_PROCESS && sorter->orbit_of[role->index] != NO_INDEX;
    const guint64 what = describe(sorter, component, sorter->tags[variables.items[i]], role->code,
                                  values.items[i], is_fixed && !is_element);
    if (is_element)
      mention(sorter, component, role->index, ~what);
    shape += hash_mix(what, 0);
  }
  if (values.len > variables.len)
    shape = hash_mix(shape, (guint32)values.items[variables.len]);
  const bool has_codes = is_process && roles->fields[roles->kinds[component]];
  for (guint i = variables.len + 1; i < values.len; i++) {
    const Tuple fields = tuples_get(&sorter->locals->messages, (guint32)values.items[i]);
    for (guint j = 0; j < fields.len; j++) {
      const Code *code = has_codes && j >= FIELD_CALLER
                             ? field_code(roles, component, fields.items[FIELD_SIGNAL], j)
                             : NULL;
      shape =
          hash_mix(shape, code ? describe(sorter, component, (guint64)(i * fields.len + j) << 32,
                                          code, fields.items[j], is_fixed)
                               : (guint32)fields.items[j]);
    }
  }
  return shape;
}

/* Each round adds what is said of a member, and by whom. */
static void refine(Sorter *sorter) {
  FOR_EACH (guint component, sorter->movable) {
    sorter->shapes[component] = sorter->portraits[component].hash;
  }
  for (guint i = 0; i < sorter->mentions.len; i++) {
    const Mention *said = &sorter->mentions.items[i];
    sorter->portraits[said->member].hash += hash_mix(said->what, sorter->shapes[said->component]);
    sorter->portraits[said->component].hash += hash_mix(~said->what, sorter->shapes[said->member]);
  }
}

static void portray(Sorter *sorter, const Local *configuration) {
  sorter->mentions.len = sorter->turns = 0;
  FOR_EACH (guint component, sorter->movable) {
    sorter->portraits[component].turn = G_MAXUINT;
  }
  bool has_peers = false;
  FOR_EACH (guint component, sorter->movable) {
    const guint before = sorter->mentions.len;
    sorter->portraits[component].hash = shape_of(sorter, component, configuration[component]);
    has_peers |= sorter->mentions.len > before && sorter->orbit_of[component] != NO_INDEX;
  }
  refine(sorter);
  if (has_peers)
    refine(sorter);
}

static bool precedes(const Portrait *a, const Portrait *b) {
  return a->turn != b->turn ? a->turn < b->turn : a->hash < b->hash;
}

static void sort_orbit(Sorter *sorter, IndexSet orbit) {
  guint *order = sorter->order;
  for (guint i = 0; i < orbit.len; i++) {
    const Portrait *portrait = &sorter->portraits[orbit.items[i]];
    guint at = i;
    for (; at > 0 && precedes(portrait, &sorter->portraits[order[at - 1]]); at--)
      order[at] = order[at - 1];
    order[at] = orbit.items[i];
  }
  for (guint i = 0; i < orbit.len; i++)
    sorter->renaming[order[i]] = orbit.items[i];
}

/* ---- Renaming ---- */

static guint32 number_in(Tuples *tuples, Tuple tuple, bool may_learn) {
  return may_learn ? tuples_number(tuples, tuple) : tuples_find(tuples, tuple);
}

static guint32 rename_message(Sorter *sorter, Renaming renaming, guint process, guint32 message,
                              bool may_learn) {
  const Tuple fields = tuples_get(&sorter->locals->messages, message);
  bool changes = false;
  for (guint i = 0; i < fields.len; i++) {
    const Code *code = field_code(sorter->roles, process, fields.items[FIELD_SIGNAL], i);
    sorter->fields[i] = rename_value(code, renaming, fields.items[i]);
    changes |= sorter->fields[i] != fields.items[i];
  }
  return changes
             ? number_in(&sorter->locals->messages, (Tuple){sorter->fields, fields.len}, may_learn)
             : message;
}

/* From `sorter->before`. False if the image is not known. */
static bool rename_local(Sorter *sorter, Renaming renaming, guint component, Local *configuration,
                         bool may_learn) {
  const Roles *roles = sorter->roles;
  const IndexSet variables = sorter->partition->components.items[component].variables;
  const Tuple values = locals_values(sorter->locals, component, sorter->before[component]);
  for (guint i = 0; i < variables.len; i++) {
    const guint image = rename_variable(roles, renaming, variables.items[i]);
    sorter->values[sorter->partition->homes[image].position] =
        rename_value(roles->variables[image].code, renaming, values.items[i]);
  }
  /* A message that is not known makes a local state that is not. */
  for (guint i = variables.len; i < values.len; i++)
    sorter->values[i] = i > variables.len && roles->fields[roles->kinds[component]]
                            ? (gint32)rename_message(sorter, renaming, component,
                                                     (guint32)values.items[i], may_learn)
                            : values.items[i];
  const guint target = rename_component(roles, renaming, component);
  const guint32 local = number_in(&sorter->locals->tables[target].states,
                                  (Tuple){sorter->values, values.len}, may_learn);
  configuration[target] = (Local)local;
  return local != NO_TUPLE;
}

void sorter_rename(Sorter *sorter, Renaming renaming, Local *configuration) {
  memcpy(sorter->before, configuration, sorter->partition->components.len * sizeof(Local));
  FOR_EACH (guint component, sorter->movable) {
    rename_local(sorter, renaming, component, configuration, true);
  }
}

Renaming sorter_sort(Sorter *sorter, Local *configuration, bool may_learn) {
  portray(sorter, configuration);
  FOR_EACH (IndexSet orbit, sorter->orbits) {
    sort_orbit(sorter, orbit);
  }
  const guint *renaming = sorter->renaming;
  FOR_EACH (guint component, sorter->movable) {
    sorter->changes[component] = renaming[component] != component;
    sorter->before[component] = configuration[component];
  }
  for (guint i = 0; i < sorter->mentions.len; i++) {
    const Mention *said = &sorter->mentions.items[i];
    sorter->changes[said->component] |= renaming[said->member] != said->member;
  }
  FOR_EACH (guint component, sorter->movable) {
    if (sorter->changes[component] &&
        !rename_local(sorter, renaming, component, configuration, may_learn))
      return NULL;
  }
  return renaming;
}

bool sorter_represent(Sorter *sorter, Local *configuration, bool may_learn) {
  const guint count =
      sorter->partition->components.len - (sorter->partition->observer != NO_COMPONENT);
  if (!sorter->recent) {
    sorter->recent_count = RECENT_ROOM / 2 / count + 1;
    sorter->recent = ARENA_ARRAY(sorter->arena, Local, (gsize)2 * count * sorter->recent_count);
    sorter->asked = ARENA_ARRAY(sorter->arena, Local, count);
  }
  guint64 hash = 0;
  for (guint i = 0; i < count; i++) {
    sorter->asked[i] = configuration[i] + 1;
    hash = hash_mix(hash, (guint32)configuration[i]);
  }
  Local *entry = sorter->recent + (gsize)2 * count * ((hash >> 32) * sorter->recent_count >> 32);
  const gsize bytes = count * sizeof(Local);
  if (memcmp(entry, sorter->asked, bytes) == 0) {
    memcpy(configuration, entry + count, bytes);
    return true;
  }
  if (!sorter_sort(sorter, configuration, may_learn))
    return false;
  memcpy(entry, sorter->asked, bytes);
  memcpy(entry + count, configuration, bytes);
  return true;
}
