#include "statemachines/system/system.h"

System *system_new(Arena *arena) {
  System *system = ARENA_NEW(arena, System);
  system->arena = arena;
  system->pool = expr_pool_new(arena);
  return system;
}

static System *copy_into(Arena *arena, ExprPool *pool, const System *system) {
  System *copy = ARENA_NEW(arena, System);
  *copy = (System){.arena = arena,
                   .pool = pool,
                   .signal_names = system->signal_names,
                   .mark_names = system->mark_names,
                   .max_letters = system->max_letters,
                   .is_timed = system->is_timed,
                   .grows_with_queues = system->grows_with_queues,
                   .clocks = system->clocks,
                   .wait = system->wait};
  FOR_EACH (Timer timer, system->timers) {
    LIST_PUSH(arena, copy->timers, timer);
  }
  FOR_EACH (Variable variable, system->variables) {
    LIST_PUSH(arena, copy->variables, variable);
  }
  FOR_EACH (Action action, system->actions) {
    LIST_PUSH(arena, copy->actions, action);
  }
  FOR_EACH (Process process, system->processes) {
    Process twin = process;
    twin.fields.items = NULL;
    twin.fields.len = twin.fields.capacity = 0;
    FOR_EACH (Range field, process.fields) {
      LIST_PUSH(arena, twin.fields, field);
    }
    LIST_PUSH(arena, copy->processes, twin);
  }
  return copy;
}

System *system_copy(const System *system) { return copy_into(system->arena, system->pool, system); }

System *system_fork(Arena *arena, const System *system) {
  System *fork = copy_into(arena, expr_pool_extend(arena, system->pool), system);
  fork->mark_names = (StringList){0};
  FOR_EACH (const char *name, system->mark_names) {
    LIST_PUSH(arena, fork->mark_names, name);
  }
  return fork;
}

System *system_with_short_queues(Arena *arena, const System *system, guint size) {
  System *fork = NULL;
  for (guint i = 0; i < system->processes.len; i++) {
    if (system->processes.items[i].is_fixed || system->processes.items[i].capacity <= size)
      continue;
    fork = fork ? fork : system_fork(arena, system);
    fork->processes.items[i].capacity = size;
  }
  return fork;
}

const gint32 *system_longest_delays(Arena *arena, const System *system) {
  gint32 *delays = ARENA_ARRAY(arena, gint32, system->timers.len);
  FOR_EACH (const Action action, system->actions) {
    if (action.timer != 0 && !expr_is_constant(action.guard, 0))
      delays[action.timer - 1] = MAX(delays[action.timer - 1], action.delay);
  }
  return delays;
}

guint system_add_variable(System *system, Variable variable) {
  LIST_PUSH(system->arena, system->variables, variable);
  return system->variables.len - 1;
}
