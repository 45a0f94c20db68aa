#include "src/review/groups.h"

#include "base/names.h"
#include "src/review/findings.h"

#include <string.h>

typedef struct {
  Arena *arena;
  const UmlModel *model;
  Names *known; /* the entries of `leaders`, by the keys of a machine's name and its triggers */
  guint *leaders;
  guint current;
} Grouping;

static guint leader_of(const Grouping *grouping, guint machine) {
  while (grouping->leaders[machine] != machine)
    machine = grouping->leaders[machine] = grouping->leaders[grouping->leaders[machine]];
  return machine;
}

/* Two machines of one name and class are two versions, which do not run together. */
static void join(const Grouping *grouping, const void *scope, const char *name) {
  UmlMachine *const *machines = grouping->model->machines.items;
  const ElementList *others = names_all(grouping->known, scope, name_key(grouping->arena, name));
  FOR_EACH (const guint *entry, *others) {
    const guint other = (guint)(entry - grouping->leaders);
    if (g_strcmp0(machines[other]->name, machines[grouping->current]->name) == 0 &&
        machines[other]->owner == machines[grouping->current]->owner)
      continue;
    const guint a = leader_of(grouping, other);
    const guint b = leader_of(grouping, grouping->current);
    grouping->leaders[MAX(a, b)] = MIN(a, b);
  }
}

static bool is_word_char(char c) { return g_ascii_isalnum(c) || c == '_' || (guchar)c >= 0x80; }

/* `object.x`, `object.signal`, `^signal` and `send signal`. Triggers lie in the scope `model`. */
static void follow_code(const Grouping *grouping, const char *code) {
  bool follows_send = false;
  for (const char *at = code; at && *at; at += *at != '\0') {
    const char *start = at;
    while (is_word_char(*at))
      at++;
    if (at == start)
      continue;
    const char *word = arena_strndup(grouping->arena, start, (gsize)(at - start));
    if (at[0] == '.' && is_word_char(at[1]) &&
        names_find(grouping->known, NULL, name_key(grouping->arena, word))) {
      join(grouping, NULL, word);
      while (*at == '.' || is_word_char(*at))
        at++;
      follows_send = false;
      continue;
    }
    if (follows_send || (start > code && strchr(".^", start[-1])))
      join(grouping, grouping->model, word);
    follows_send = g_str_equal(word, "send");
  }
}

static void follow_states(const Grouping *grouping, UmlRegionList regions) {
  FOR_EACH (const UmlRegion *region, regions) {
    FOR_EACH (const UmlVertex *vertex, region->vertices) {
      follow_code(grouping, vertex->entry.text);
      follow_code(grouping, vertex->exit.text);
      follow_code(grouping, vertex->activity.text);
      if (vertex->submachine || vertex->submachine_name)
        join(grouping, NULL,
             vertex->submachine ? vertex->submachine->name : vertex->submachine_name);
      follow_states(grouping, vertex->regions);
    }
  }
}

static void index_machine(const Grouping *grouping, guint index) {
  const UmlMachine *machine = grouping->model->machines.items[index];
  guint *entry = &grouping->leaders[index];
  *entry = index;
  names_add(grouping->known, NULL, name_key(grouping->arena, machine->name), entry);
  if (machine->owner)
    names_add(grouping->known, NULL, name_key(grouping->arena, machine->owner->name), entry);
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
      const UmlSignalRef *message = &trigger->message;
      const char *name = message->signal ? message->signal->name : message->name;
      names_add(grouping->known, grouping->model, name_key(grouping->arena, name), entry);
    }
  }
}

MachineGroupList group_machines(Arena *arena, const UmlModel *model) {
  g_autoptr(Arena) scratch = arena_new();
  const guint count = model->machines.len;
  Grouping grouping = {scratch, model, names_new(scratch), ARENA_ARRAY(scratch, guint, count), 0};
  for (guint i = 0; i < count; i++)
    index_machine(&grouping, i);
  for (; grouping.current < count; grouping.current++) {
    const UmlMachine *machine = model->machines.items[grouping.current];
    follow_states(&grouping, machine->regions);
    FOR_EACH (const UmlTransition *transition, machine->transitions) {
      follow_code(&grouping, transition->guard.text);
      follow_code(&grouping, transition->effect.text);
    }
  }
  MachineGroupList groups = {0};
  guint *group_of = ARENA_ARRAY(scratch, guint, count);
  for (guint i = 0; i < count; i++) {
    if (leader_of(&grouping, i) == i) {
      group_of[i] = groups.len;
      LIST_PUSH(arena, groups, (MachineGroup){0});
    }
    MachineGroup *group = &groups.items[group_of[leader_of(&grouping, i)]];
    LIST_PUSH(arena, group->machines, i);
    group->needs_classes |= model->machines.items[i]->owner != NULL;
  }
  return groups;
}
