/* Decides which machine each class runs, and gives the class its copy. */
#include "uml/resolve/machine.h"

typedef LIST(UmlMachine *) UmlMachineList;

typedef struct {
  Resolver *resolver;
  Names *by_name;
  GHashTable *submachines;
  GHashTable *chosen; /* class -> the drawn machine that it runs */
} Machines;

static bool is_empty(const UmlMachine *machine) {
  FOR_EACH (const UmlRegion *region, machine->regions) {
    if (region->vertices.len > 0)
      return false;
  }
  return true;
}

static void find_submachines(const Machines *machines, const UmlMachine *machine) {
  UmlRegionList regions = {0};
  FOR_EACH (UmlRegion *region, machine->regions)
    LIST_PUSH(machines->resolver->scratch, regions, region);
  FOR_EACH (const UmlRegion *region, regions) {
    FOR_EACH (const UmlVertex *state, region->vertices) {
      UmlMachine *submachine = state->submachine
                                   ? state->submachine
                                   : names_find(machines->by_name, NULL, state->submachine_name);
      if (submachine && submachine != machine)
        g_hash_table_add(machines->submachines, submachine);
      for (guint i = 0; i < state->regions.len; i++)
        LIST_PUSH(machines->resolver->scratch, regions, state->regions.items[i]);
    }
  }
}

static void choose_for_owner(const Machines *machines, UmlMachine *machine) {
  const UmlMachine *rival = g_hash_table_lookup(machines->chosen, machine->owner);
  if (!rival) {
    g_hash_table_insert(machines->chosen, machine->owner, machine);
    return;
  }
  diagnose_assumption(machines->resolver->diagnostics, machine->place,
                      "the class '%s' has several state machines; it runs '%s', and '%s' is not "
                      "checked",
                      machine->owner->name, shown(rival->name), shown(machine->name));
}

/* A machine with no class belongs to the class of its name, or to a new one. */
static void find_owner(const Machines *machines, UmlMachine *machine) {
  Resolver *resolver = machines->resolver;
  const char *name = tidy_name(resolver->arena, machine->name);
  UmlClass *class = names_find(resolver->classes, NULL, name);
  if (!class || g_hash_table_contains(machines->chosen, class))
    class = add_implicit_class(
        resolver, unique_name(resolver, resolver->classes, NULL, name ? name : "machine"),
        machine->place);
  g_hash_table_insert(machines->chosen, class, machine);
}

static void choose_machines(const Machines *machines) {
  const UmlModel *model = machines->resolver->model;
  FOR_EACH (UmlMachine *machine, model->machines) {
    if (machine->owner && machine->is_classifier_behavior && !is_empty(machine))
      choose_for_owner(machines, machine);
  }
  const bool all_are_submachines = g_hash_table_size(machines->submachines) >= model->machines.len;
  UmlMachineList unowned = {0};
  FOR_EACH (UmlMachine *machine, model->machines) {
    if (is_empty(machine))
      diagnose_warning(machines->resolver->diagnostics, machine->place,
                       "the state machine '%s' is empty", shown(machine->name));
    else if (g_hash_table_contains(machines->submachines, machine) && !all_are_submachines)
      continue;
    else if (!machine->owner)
      LIST_PUSH(machines->resolver->scratch, unowned, machine);
    else if (!machine->is_classifier_behavior)
      choose_for_owner(machines, machine);
  }
  FOR_EACH (UmlMachine *machine, unowned)
    find_owner(machines, machine);
}

static void give_machine(const Machines *machines, UmlClass *class) {
  Resolver *resolver = machines->resolver;
  UmlMachine *drawn = g_hash_table_lookup(machines->chosen, class);
  FOR_EACH (const UmlClass *general, class->generals) {
    if (!drawn)
      drawn = g_hash_table_lookup(machines->chosen, general);
  }
  if (!drawn)
    return;
  g_hash_table_insert(machines->chosen, class, drawn);
  class->machine = expand_machine(resolver, drawn, machines->by_name);
  class->machine->owner = class;
  if (!drawn->name || !*drawn->name)
    class->machine->name = class->name;
  repair_machine(resolver, class->machine);
  label_vertices(resolver, class);
  bind_triggers(resolver, class);
}

void resolve_machines(Resolver *resolver) {
  g_autoptr(GHashTable) submachines = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) chosen = g_hash_table_new(NULL, NULL);
  const Machines machines = {resolver, names_new(resolver->scratch), submachines, chosen};
  FOR_EACH (UmlMachine *machine, resolver->model->machines) {
    names_add(machines.by_name, NULL, machine->name, machine);
    read_labels(resolver, machine);
  }
  FOR_EACH (const UmlMachine *machine, resolver->model->machines)
    find_submachines(&machines, machine);
  choose_machines(&machines);
  FOR_EACH (UmlClass *class, resolver->model->classes)
    give_machine(&machines, class);
}
