#include "uml/resolve/behaviour/machines.h"

#include "uml/resolve/behaviour/expand.h"
#include "uml/resolve/behaviour/repair.h"
#include "uml/resolve/behaviour/transition_labels.h"
#include "uml/resolve/behaviour/triggers.h"
#include "uml/resolve/behaviour/vertices.h"

static void build_machine(const TriggerBinder *binder, const MachineChoice *choice,
                          GHashTable *expanded, States *states, UmlClass *class) {
  const Resolver *resolver = binder->resolver;
  const UmlMachine *drawn = g_hash_table_lookup(choice->chosen, class);
  if (!drawn)
    return;
  Diagnostics *diagnostics = resolver->diagnostics;
  diagnostics->concern = new_concern(resolver, (Concern){.kind = CONCERN_OMISSION, .class = class});
  class->machine = expand_machine(resolver, drawn, choice->by_name, expanded);
  diagnostics->concern = new_concern(resolver, (Concern){.kind = CONCERN_CLASS, .class = class});
  class->machine->owner = class;
  if (!drawn->name || !*drawn->name)
    class->machine->name = class->name;
  repair_machine(resolver, class->machine);
  label_vertices(resolver, states, class);
  bind_triggers(binder, class);
  diagnostics->concern = NULL;
}

Machines build_machines(const Resolver *resolver, const Declarations *declarations,
                        const Members *members, const MachineChoice *choice, Signals *signals,
                        Inference *inference) {
  Arena *scratch = resolver->scratch;
  Machines machines = {.states = {.by_name = names_new(scratch)},
                       .triggers = {.takers = names_new(scratch),
                                    .taken = names_new(scratch),
                                    .parameters = names_new(scratch),
                                    .aliases = names_new(scratch),
                                    .values = arena_table(scratch),
                                    .assigned = arena_table(scratch)}};
  const TriggerBinder binder = {resolver, declarations, members,
                                signals,  inference,    &machines.triggers};
  g_autoptr(GHashTable) expanded = g_hash_table_new(NULL, NULL);
  FOR_EACH (UmlMachine *drawn, resolver->model->machines)
    read_transition_labels(resolver, drawn);
  FOR_EACH (UmlClass *class, resolver->model->classes)
    build_machine(&binder, choice, expanded, &machines.states, class);
  return machines;
}
