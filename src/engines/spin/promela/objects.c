#include "src/engines/spin/promela/objects.h"

#include "src/engines/spin/promela/expressions.h"
#include "src/engines/spin/promela/statements.h"
#include "src/engines/spin/promela/text.h"

enum { ACTIONS_IN_A_PART = 200, PROCESS_BYTES = 8 };

static guint owner_of(const System *system, guint action) {
  return MIN(system->actions.items[action].process, system->processes.len);
}

static const char *owner_name(const System *system, guint action) {
  const guint owner = owner_of(system, action);
  return owner < system->processes.len ? system->processes.items[owner].name : "ended runs";
}

static int compare_owners(const void *a, const void *b, void *system) {
  const guint first = owner_of(system, *(const guint *)a);
  const guint second = owner_of(system, *(const guint *)b);
  return (first > second) - (first < second);
}

static void print_process(Printer *printer, guint number, const guint *actions, guint count) {
  const System *system = printer->system;
  print_gap(printer);
  print_open(printer, "active proctype %s() {",
             identifier(printer, 'p', number, owner_name(system, actions[0])));
  print_line(printer, "end: do");
  print_open(printer, ":: atomic {");
  print_line(printer, "if");
  for (guint i = 0; i < count; i++) {
    const Action *action = &system->actions.items[actions[i]];
    g_autofree char *name =
        g_strdup_printf("%s: %s", owner_name(system, actions[i]), action->name ? action->name : "");
    g_autofree char *guard =
        g_strconcat("is_running && ", conjunct_text(printer, action->guard), NULL);
    print_element(printer, name, action->place);
    print_option(printer, (DStepTag){D_STEP_ACTION, actions[i]}, guard, action->body, NULL);
  }
  print_line(printer, "fi;");
  print_line(printer, "step_done!_pid");
  print_close(printer, "}");
  print_line(printer, "od");
  print_close(printer, "}");
  printer->promela->vector_size += PROCESS_BYTES;
}

void print_objects(Printer *printer) {
  const System *system = printer->system;
  IndexList live = {0};
  for (guint i = 0; i < system->actions.len; i++) {
    if (action_is_live(&system->actions.items[i]))
      LIST_PUSH(printer->arena, live, i);
  }
  if (live.len == 0)
    return;
  g_autoptr(GArray) sorted = g_array_sized_new(FALSE, FALSE, sizeof(guint), live.len);
  g_array_append_vals(sorted, live.items, live.len);
  g_array_sort_with_data(sorted, compare_owners, (void *)system);
  const guint *actions = &g_array_index(sorted, guint, 0);

  const guint least = system->processes.len < MAX_PROCESSES_FOR_OBJECTS
                          ? 1
                          : live.len / MAX_PROCESSES_FOR_OBJECTS + 1;
  const guint most = MAX(ACTIONS_IN_A_PART, live.len / MAX_PROCESSES_FOR_PARTS + 1);
  guint number = 0;
  for (guint first = 0, end = 1; end <= live.len && !pacer_must_stop(&printer->pacer); end++) {
    const guint count = end - first;
    if (end == live.len || count == most ||
        (count >= least && owner_of(system, actions[end]) != owner_of(system, actions[end - 1]))) {
      print_process(printer, number++, actions + first, count);
      first = end;
    }
  }
}
