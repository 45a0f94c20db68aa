#include "statemachines/system/system.h"

System *system_new(Arena *arena) {
  System *system = ARENA_NEW(arena, System);
  system->arena = arena;
  system->pool = expr_pool_new(arena);
  return system;
}

System *system_copy(const System *system) {
  Arena *arena = system->arena;
  System *copy = ARENA_NEW(arena, System);
  *copy = (System){.arena = arena,
                   .pool = system->pool,
                   .signal_names = system->signal_names,
                   .mark_names = system->mark_names,
                   .max_letters = system->max_letters};
  FOR_EACH (Variable variable, system->variables) {
    LIST_PUSH(arena, copy->variables, variable);
  }
  FOR_EACH (Action action, system->actions) {
    LIST_PUSH(arena, copy->actions, action);
  }
  FOR_EACH (Process process, system->processes) {
    Process twin = {.name = process.name, .capacity = process.capacity, .defers = process.defers};
    FOR_EACH (Range field, process.fields) {
      LIST_PUSH(arena, twin.fields, field);
    }
    LIST_PUSH(arena, copy->processes, twin);
  }
  return copy;
}

guint system_add_variable(System *system, Variable variable) {
  LIST_PUSH(system->arena, system->variables, variable);
  return system->variables.len - 1;
}
