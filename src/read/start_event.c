#include "src/read/start_event.h"

void wait_for_start_events(UmlModel *model, UmlMachine *machine) {
  g_autoptr(GHashTable) waiting_after = g_hash_table_new(NULL, NULL);
  FOR_EACH (UmlTransition *transition, machine->transitions) {
    UmlVertex *initial = transition->source;
    if (initial->kind != UML_INITIAL || initial->region->state || transition->triggers.len == 0)
      continue;
    UmlVertex *waiting = g_hash_table_lookup(waiting_after, initial);
    if (!waiting) {
      waiting = uml_add_vertex(model, initial->region, UML_STATE, "not started", initial->place);
      uml_add_transition(model, machine, initial, waiting, initial->place);
      g_hash_table_insert(waiting_after, initial, waiting);
    }
    transition->source = waiting;
  }
}
