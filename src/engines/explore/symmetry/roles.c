#include "src/engines/explore/symmetry/roles.h"

/* ---- Kinds ---- */

/* The other processes that it reads, writes or sends to. */
static IndexSet neighbours_of(Arena *arena, const Partition *partition, guint process) {
  IndexList all = {0};
  FOR_EACH (guint number, partition->components.items[process].groups) {
    set_gather(arena, &all, partition->groups.items[number].key);
    set_gather(arena, &all, partition->groups.items[number].receivers);
  }
  IndexList others = {0};
  FOR_EACH (guint component, all) {
    if (component != process && component < partition->system->processes.len)
      LIST_PUSH(arena, others, component);
  }
  return set_from(others);
}

static guint *number_shapes(Arena *arena, const Partition *partition) {
  const System *system = partition->system;
  guint *shapes = ARENA_ARRAY(arena, guint, system->processes.len);
  FOR_EACH (Action action, system->actions) {
    if (action.process != NO_PROCESS)
      shapes[action.process]++;
  }
  Catalogue catalogue = catalogue_new(arena);
  for (guint i = 0; i < system->processes.len; i++) {
    const Component *component = &partition->components.items[i];
    guint shape[] = {shapes[i],
                     component->capacity,
                     component->variables.len,
                     component->groups.len,
                     system->processes.items[i].fields.len,
                     system->processes.items[i].defers,
                     neighbours_of(arena, partition, i).len};
    shapes[i] = catalogue_number(&catalogue, (IndexList){shape, G_N_ELEMENTS(shape), 0});
  }
  return shapes;
}

/* Processes of a kind have one shape and the same neighbours of other shapes. A ring has no kind:
 * each must know none of its shape, or all. */
const guint *find_kinds(Arena *arena, const Partition *partition) {
  g_autoptr(Arena) scratch = arena_new();
  const guint count = partition->system->processes.len;
  const guint *shapes = number_shapes(scratch, partition);
  guint *sizes = ARENA_ARRAY(scratch, guint, count);
  for (guint i = 0; i < count; i++)
    sizes[shapes[i]]++;
  guint *kinds = ARENA_ARRAY(arena, guint, count);
  Catalogue catalogue = catalogue_new(scratch);
  IndexList firsts = {ARENA_ARRAY(scratch, guint, count), 0, count};
  for (guint i = 0; i < count; i++) {
    const IndexSet neighbours = neighbours_of(scratch, partition, i);
    IndexList name = {0};
    FOR_EACH (guint neighbour, neighbours) {
      if (shapes[neighbour] != shapes[i])
        LIST_PUSH(scratch, name, neighbour);
    }
    const guint peers = neighbours.len - name.len;
    const bool is_alone = (peers > 0 && peers + 1 < sizes[shapes[i]]) ||
                          partition->components.items[i].groups.len == 0;
    LIST_PUSH(scratch, name, is_alone ? count + i : shapes[i]);
    const guint number = catalogue_number(&catalogue, name);
    if (number == firsts.len)
      firsts.items[firsts.len++] = i;
    kinds[i] = firsts.items[number];
  }
  return firsts.len < count ? kinds : NULL;
}

/* ---- Images ---- */

guint rename_variable(const Roles *roles, Renaming renaming, guint variable) {
  const Partition *partition = roles->partition;
  const guint component = partition->homes[variable].component;
  if (component == NO_COMPONENT || component == partition->observer)
    return variable;
  const Role *role = &roles->variables[variable];
  const guint owner =
      role->owner < partition->system->processes.len ? renaming[role->owner] : role->owner;
  if (role->index != NO_PROCESS && !roles->has_arrays[owner])
    return NO_IMAGE;
  const IndexList ranked =
      roles->ranked[owner][role->index != NO_PROCESS ? renaming[role->index] + 1 : 0];
  return role->rank < ranked.len ? ranked.items[role->rank] : NO_IMAGE;
}

guint rename_component(const Roles *roles, Renaming renaming, guint component) {
  const Partition *partition = roles->partition;
  if (component < partition->system->processes.len)
    return renaming[component];
  if (component == partition->observer)
    return component;
  const guint variable = partition->components.items[component].variables.items[0];
  return partition->homes[rename_variable(roles, renaming, variable)].component;
}

static bool is_image(const Roles *roles, Renaming renaming, const Group *group,
                     const Group *image) {
  bool is = image->key.len == group->key.len;
  for (guint i = 0; is && i < group->key.len; i++)
    is = set_has(image->key, rename_component(roles, renaming, group->key.items[i]));
  return is;
}

guint rename_group(const Roles *roles, Renaming renaming, guint number) {
  const Partition *partition = roles->partition;
  const Group *groups = partition->groups.items;
  const Group *group = &groups[number];
  if (group->process == NO_PROCESS)
    return is_image(roles, renaming, group, group) ? number : NO_IMAGE;
  FOR_EACH (guint image, partition->components.items[renaming[group->process]].groups) {
    if (is_image(roles, renaming, group, &groups[image]))
      return image;
  }
  return NO_IMAGE;
}

static bool names_both(const Code *code, guint a, guint b) {
  return !code || code->values[a].len == code->values[b].len;
}

bool exchange_is_defined(const Roles *roles, Renaming exchange, guint a, guint b) {
  const System *system = roles->partition->system;
  bool is = roles->kinds[a] == roles->kinds[b];
  for (guint i = 0; is && i < system->variables.len; i++) {
    const guint image = rename_variable(roles, exchange, i);
    const Code *code = roles->variables[i].code;
    is = image != NO_IMAGE && roles->variables[image].code == code && names_both(code, a, b);
  }
  for (guint kind = 0; is && kind < system->processes.len; kind++) {
    const guint count = (system->signal_names.len + 1) * system->processes.items[kind].fields.len;
    for (guint i = 0; is && roles->fields[kind] && i < count; i++)
      is = names_both(roles->fields[kind][i], a, b);
  }
  for (guint i = 0; is && i < roles->partition->groups.len; i++)
    is = rename_group(roles, exchange, i) != NO_IMAGE;
  return is;
}
