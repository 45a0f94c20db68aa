#include "uml/resolve/behaviour/choice.h"

enum { MAX_LISTED = 12 };

typedef LIST(UmlMachine *) UmlMachineList;

typedef struct {
  const Resolver *resolver;
  Declarations *declarations;
  Names *by_name;
  GHashTable *submachines;
  GHashTable *chosen; /* class -> the drawn machine that it runs */
  GHashTable *picked; /* the classes whose machine the options name */
} Selection;

static bool is_empty(const UmlMachine *machine) {
  FOR_EACH (const UmlRegion *region, machine->regions) {
    if (region->vertices.len > 0)
      return false;
  }
  return true;
}

static void find_submachines(const Selection *selection, const UmlMachine *machine) {
  UmlRegionList regions = {0};
  FOR_EACH (UmlRegion *region, machine->regions)
    LIST_PUSH(selection->resolver->scratch, regions, region);
  FOR_EACH (const UmlRegion *region, regions) {
    FOR_EACH (const UmlVertex *state, region->vertices) {
      UmlMachine *submachine = state->submachine
                                   ? state->submachine
                                   : names_find(selection->by_name, NULL, state->submachine_name);
      if (submachine && submachine != machine)
        g_hash_table_add(selection->submachines, submachine);
      for (guint i = 0; i < state->regions.len; i++)
        LIST_PUSH(selection->resolver->scratch, regions, state->regions.items[i]);
    }
  }
}

static void choose_for_owner(const Selection *selection, UmlMachine *machine) {
  const UmlMachine *rival = g_hash_table_lookup(selection->chosen, machine->owner);
  if (!rival) {
    g_hash_table_insert(selection->chosen, machine->owner, machine);
    return;
  }
  if (g_hash_table_contains(selection->picked, machine->owner))
    return;
  Diagnostic *assumption = diagnose_assumption(
      selection->resolver->diagnostics, machine->place,
      "the class '%s' has several state machines; it runs '%s', and '%s' is not "
      "checked",
      machine->owner->name, shown(rival->name), shown(machine->name));
  add_concern(selection->resolver, assumption,
              (Concern){.kind = CONCERN_OMISSION, .class = machine->owner});
  if (machine->name && *machine->name)
    add_hint(selection->resolver, assumption, "--machine '%s' runs that one", machine->name);
}

static const char *full_name(const Resolver *resolver, const UmlMachine *machine) {
  return machine->owner ? arena_printf(resolver->scratch, "%s.%s", shown(machine->owner->name),
                                       shown(machine->name))
                        : shown(machine->name);
}

static void refuse_pick(const Selection *selection, const char *name) {
  const Resolver *resolver = selection->resolver;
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
  add_suggestion(resolver, diagnostic, names_suggest(selection->by_name, NULL, name));
}

/* A machine with no class runs in a class of its own, and so needs no picking. */
static void pick_machine(const Selection *selection, const char *name) {
  const Resolver *resolver = selection->resolver;
  UmlMachineList found = {0};
  FOR_EACH (UmlMachine *machine, resolver->model->machines) {
    if (g_strcmp0(machine->name, name) == 0 || g_str_equal(full_name(resolver, machine), name))
      LIST_PUSH(resolver->scratch, found, machine);
  }
  if (found.len == 0) {
    refuse_pick(selection, name);
    return;
  }
  UmlMachine *machine = found.items[0];
  const UmlMachine *rival = g_hash_table_lookup(selection->chosen, machine->owner);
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
    g_hash_table_insert(selection->chosen, machine->owner, machine);
    g_hash_table_add(selection->picked, machine->owner);
  } else {
    g_hash_table_remove(selection->submachines, machine);
  }
}

/* A machine with no class belongs to the class of its name, or to a new one. */
static void find_owner(const Selection *selection, UmlMachine *machine) {
  const Resolver *resolver = selection->resolver;
  const char *name = tidy_name(resolver->arena, machine->name);
  UmlClass *class = names_find(selection->declarations->classes, NULL, name);
  if (!class || g_hash_table_contains(selection->chosen, class))
    class = add_implicit_class(
        resolver, selection->declarations,
        unique_name(resolver, selection->declarations->classes, NULL, name ? name : "machine"),
        machine->place);
  g_hash_table_insert(selection->chosen, class, machine);
}

static void choose_own_machines(const Selection *selection, const char *const *picks) {
  const UmlModel *model = selection->resolver->model;
  for (const char *const *name = picks; name && *name; name++)
    pick_machine(selection, *name);
  FOR_EACH (UmlMachine *machine, model->machines) {
    if (machine->owner && machine->is_classifier_behavior && !is_empty(machine))
      choose_for_owner(selection, machine);
  }
  const bool all_are_submachines = g_hash_table_size(selection->submachines) >= model->machines.len;
  UmlMachineList unowned = {0};
  FOR_EACH (UmlMachine *machine, model->machines) {
    if (is_empty(machine))
      diagnose_warning(selection->resolver->diagnostics, machine->place,
                       "the state machine '%s' is empty", shown(machine->name));
    else if (g_hash_table_contains(selection->submachines, machine) && !all_are_submachines)
      continue;
    else if (!machine->owner)
      LIST_PUSH(selection->resolver->scratch, unowned, machine);
    else if (!machine->is_classifier_behavior)
      choose_for_owner(selection, machine);
  }
  FOR_EACH (UmlMachine *machine, unowned)
    find_owner(selection, machine);
}

static void inherit_machine(const Selection *selection, UmlClass *class) {
  FOR_EACH (const UmlClass *general, class->generals) {
    UmlMachine *inherited = g_hash_table_lookup(selection->chosen, general);
    if (inherited && !g_hash_table_contains(selection->chosen, class))
      g_hash_table_insert(selection->chosen, class, inherited);
  }
}

MachineChoice choose_machines(const Resolver *resolver, const char *const *picks,
                              Declarations *declarations) {
  Arena *scratch = resolver->scratch;
  const Selection selection = {.resolver = resolver,
                               .declarations = declarations,
                               .by_name = names_new(scratch),
                               .submachines = arena_table(scratch),
                               .chosen = arena_table(scratch),
                               .picked = arena_table(scratch)};
  FOR_EACH (UmlMachine *machine, resolver->model->machines)
    names_add(selection.by_name, NULL, machine->name, machine);
  FOR_EACH (const UmlMachine *machine, resolver->model->machines)
    find_submachines(&selection, machine);
  choose_own_machines(&selection, picks);
  FOR_EACH (UmlClass *class, resolver->model->classes)
    inherit_machine(&selection, class);
  return (MachineChoice){selection.by_name, selection.chosen};
}
