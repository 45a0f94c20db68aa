#include "src/engines/explore/symmetry/lift.h"

#include "src/engines/explore/symmetry/sorter.h"

#include <string.h>

typedef struct {
  Arena *arena;
  Tables *tables;
  const Partition *partition;
  Sorter *sorter;
  gsize bytes;     /* of a configuration */
  Local *searched; /* where the search was */
  Local *real;     /* where the system is */
  guint *renaming; /* from the one to the other */
  guint *spare;
  Local *wanted, *tried;
  IndexList actions;
} Lift;

static Outcome take(const Lift *lift, const LocalStep *step, Local *configuration) {
  for (guint i = 0; step->outcome == OUTCOME_TAKEN && i < step->key.len; i++)
    configuration[step->key.items[i]] = step->next[i];
  FOR_EACH (Send send, step->sends) {
    Local *local = &configuration[send.receiver];
    *local = locals_append(tables_locals(lift->tables), send.receiver, *local, send.message);
    if (*local == LOCAL_FULL)
      return OUTCOME_HELD_BACK;
  }
  return step->outcome;
}

static bool discards(const LocalStep *step) {
  bool does = false;
  FOR_EACH (guint mark, step->marks) {
    does |= mark == MARK_DISCARD;
  }
  return does;
}

static bool is_image(const Lift *lift, const LocalStep *step, Outcome outcome,
                     const LocalStep *image) {
  memcpy(lift->tried, lift->real, lift->bytes);
  if (take(lift, image, lift->tried) != outcome)
    return false;
  if (outcome != OUTCOME_TAKEN)
    return outcome == OUTCOME_HELD_BACK || image->failure->failure == step->failure->failure;
  bool is = image->letters.len == step->letters.len && discards(image) == discards(step);
  for (guint i = 0; is && i < step->letters.len; i++)
    is = image->letters.items[i] == step->letters.items[i];
  return is && memcmp(lift->tried, lift->wanted, lift->bytes) == 0;
}

static void lift_step(Lift *lift, const Roles *roles, guint action) {
  guint group = 0;
  while (!set_has(lift->partition->groups.items[group].actions, action))
    group++;
  const LocalStep *step = tables_steps(lift->tables, group, lift->searched)->items;
  while (step->action != action)
    step++;
  const Outcome outcome = take(lift, step, lift->searched);
  if (outcome == OUTCOME_TAKEN) {
    memcpy(lift->wanted, lift->searched, lift->bytes);
    sorter_rename(lift->sorter, lift->renaming, lift->wanted);
  }
  const LocalSteps *images =
      tables_steps(lift->tables, rename_group(roles, lift->renaming, group), lift->real);
  guint found = 0;
  while (found < images->len && !is_image(lift, step, outcome, &images->items[found]))
    found++;
  /* That there is one is what has been proved. */
  g_assert(found < images->len);
  memcpy(lift->real, lift->tried, lift->bytes);
  LIST_PUSH(lift->arena, lift->actions, images->items[found].action);
}

static void lift_stretch(Lift *lift, const Roles *roles, IndexList actions, guint first, guint end,
                         Pacer *pacer) {
  const guint processes = lift->partition->system->processes.len;
  for (guint i = first; i < end && !pacer_must_stop(pacer); i++) {
    if (actions.items[i] != SORTED) {
      lift_step(lift, roles, actions.items[i]);
      continue;
    }
    const Renaming sorting = sorter_sort(lift->sorter, lift->searched, true);
    memcpy(lift->spare, lift->renaming, processes * sizeof(guint));
    for (guint j = 0; j < processes; j++)
      lift->renaming[sorting[j]] = lift->spare[j];
  }
}

void lift_witness(Arena *arena, Tables *tables, const Symmetry *symmetry, Witness *witness,
                  Pacer *pacer) {
  g_autoptr(Arena) scratch = arena_new();
  const Roles *roles = symmetry_roles(symmetry);
  const guint count = roles->partition->components.len;
  Lift lift = {.arena = arena,
               .tables = tables,
               .partition = roles->partition,
               .sorter = sorter_new(scratch, symmetry, tables_locals(tables)),
               .bytes = count * sizeof(Local),
               .searched = ARENA_ARRAY(scratch, Local, count),
               .real = ARENA_ARRAY(scratch, Local, count),
               .renaming = ARENA_ARRAY(scratch, guint, count),
               .spare = ARENA_ARRAY(scratch, guint, count),
               .wanted = ARENA_ARRAY(scratch, Local, count),
               .tried = ARENA_ARRAY(scratch, Local, count)};
  for (guint i = 0; i < count; i++)
    lift.renaming[i] = i;
  tables_start(tables, lift.searched);
  tables_start(tables, lift.real);
  const Witness searched = *witness;
  lift_stretch(&lift, roles, searched.actions, 0, MIN(searched.loop, searched.actions.len), pacer);
  if (searched.loop != NO_LOOP) {
    witness->loop = lift.actions.len;
    const Local *entry = memcpy(ARENA_ARRAY(scratch, Local, count), lift.real, lift.bytes);
    do
      lift_stretch(&lift, roles, searched.actions, searched.loop, searched.actions.len, pacer);
    while (!pacer->stopped && memcmp(entry, lift.real, lift.bytes) != 0);
  }
  witness->actions = lift.actions;
}
