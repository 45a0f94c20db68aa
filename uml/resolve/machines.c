/* Decides which machine each class runs, and gives the class its copy. */
#include "uml/resolve/machine.h"

enum { MAX_LISTED = 12 };

typedef LIST(UmlMachine *) UmlMachineList;

typedef struct {
  Resolver *resolver;
  Names *by_name;
  GHashTable *submachines;
  GHashTable *chosen; /* class -> the drawn machine that it runs */
  GHashTable *picked; /* the classes whose machine the options name */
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
  if (g_hash_table_contains(machines->picked, machine->owner))
    return;
  Diagnostic *assumption = diagnose_assumption(
      machines->resolver->diagnostics, machine->place,
      "the class '%s' has several state machines; it runs '%s', and '%s' is not "
      "checked",
      machine->owner->name, shown(rival->name), shown(machine->name));
  add_concern(machines->resolver, assumption,
              (Concern){.kind = CONCERN_OMISSION, .class = machine->owner});
  if (machine->name && *machine->name)
    add_hint(machines->resolver, assumption, "--machine '%s' runs that one", machine->name);
}

static const char *full_name(const Resolver *resolver, const UmlMachine *machine) {
  return machine->owner ? arena_printf(resolver->scratch, "%s.%s", shown(machine->owner->name),
                                       shown(machine->name))
                        : shown(machine->name);
}

static void refuse_pick(const Machines *machines, const char *name) {
  const Resolver *resolver = machines->resolver;
  Diagnostic *diagnostic = diagnose_error(resolver->diagnostics, (Place){0},
                                          "--machine: there is no state machine '%s'", name);
  StringList known = {0};
  FOR_EACH (const UmlMachine *machine, resolver->model->machines) {
    if (known.len < MAX_LISTED)
      LIST_PUSH(resolver->scratch, known,
                arena_printf(resolver->scratch, "'%s'", full_name(resolver, machine)));
  }
  if (known.len > 0)
    add_hint(resolver, diagnostic, "the model has %s%s",
             string_list_join(resolver->scratch, known, ", "),
             known.len < resolver->model->machines.len ? " and more" : "");
  add_suggestion(resolver, diagnostic, names_suggest(machines->by_name, NULL, name));
}

/* A machine with no class runs in a class of its own, and so needs no picking. */
static void pick_machine(const Machines *machines, const char *name) {
  const Resolver *resolver = machines->resolver;
  UmlMachineList found = {0};
  FOR_EACH (UmlMachine *machine, resolver->model->machines) {
    if (g_strcmp0(machine->name, name) == 0 || g_str_equal(full_name(resolver, machine), name))
      LIST_PUSH(resolver->scratch, found, machine);
  }
  if (found.len == 0) {
    refuse_pick(machines, name);
    return;
  }
  UmlMachine *machine = found.items[0];
  const UmlMachine *rival = g_hash_table_lookup(machines->chosen, machine->owner);
  if (found.len > 1) {
    diagnose_error(resolver->diagnostics, (Place){0},
                   "--machine: %u state machines are called '%s', such as '%s' and '%s'", found.len,
                   name, full_name(resolver, machine), full_name(resolver, found.items[1]));
  } else if (is_empty(machine)) {
    diagnose_error(resolver->diagnostics, machine->place,
                   "--machine: the state machine '%s' is empty", name);
  } else if (rival && rival != machine) {
    diagnose_error(resolver->diagnostics, (Place){0},
                   "--machine: the class '%s' cannot run both '%s' and '%s'", machine->owner->name,
                   shown(rival->name), shown(machine->name));
  } else if (machine->owner) {
    g_hash_table_insert(machines->chosen, machine->owner, machine);
    g_hash_table_add(machines->picked, machine->owner);
  } else {
    g_hash_table_remove(machines->submachines, machine);
  }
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
  for (const char *const *name = machines->resolver->options->machines; name && *name; name++)
    pick_machine(machines, *name);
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
  Diagnostics *diagnostics = resolver->diagnostics;
  diagnostics->concern = new_concern(resolver, (Concern){.kind = CONCERN_OMISSION, .class = class});
  class->machine = expand_machine(resolver, drawn, machines->by_name);
  diagnostics->concern = new_concern(resolver, (Concern){.kind = CONCERN_CLASS, .class = class});
  class->machine->owner = class;
  if (!drawn->name || !*drawn->name)
    class->machine->name = class->name;
  repair_machine(resolver, class->machine);
  label_vertices(resolver, class);
  bind_triggers(resolver, class);
  diagnostics->concern = NULL;
}

void resolve_machines(Resolver *resolver) {
  g_autoptr(GHashTable) submachines = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) chosen = g_hash_table_new(NULL, NULL);
  const Machines machines = {resolver, names_new(resolver->scratch), submachines, chosen,
                             arena_table(resolver->scratch)};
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
