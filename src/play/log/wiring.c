#include "src/play/log/wiring.h"

#include "statemachines/system/rewrite.h"

/* Who uses a variable in some way: NO_PROCESS, one process, or several. */
#define SEVERAL (NO_PROCESS - 1)

bool is_stimulus(const System *system, guint action) {
  return system->actions.items[action].origin->kind == STEP_SEND;
}

static guint circle_of(const Wiring *wiring, guint process) {
  while (wiring->circles[process] != process)
    process = wiring->circles[process] = wiring->circles[wiring->circles[process]];
  return process;
}

/* False if they were in one circle already. */
static bool join(const Wiring *wiring, guint first, guint second) {
  const guint a = circle_of(wiring, first);
  const guint b = circle_of(wiring, second);
  wiring->circles[MAX(a, b)] = MIN(a, b);
  wiring->hides_messages[MIN(a, b)] |= wiring->hides_messages[MAX(a, b)];
  return a != b;
}

static void note_user(guint *users, IndexSet variables, guint process) {
  FOR_EACH (guint variable, variables)
    users[variable] =
        users[variable] == NO_PROCESS || users[variable] == process ? process : SEVERAL;
}

static bool are_only_for(const guint *users, IndexSet variables, guint process) {
  FOR_EACH (guint variable, variables) {
    if (users[variable] != NO_PROCESS && users[variable] != process)
      return false;
  }
  return true;
}

static guint *nobody_for_each(Arena *arena, guint count) {
  guint *users = ARENA_ARRAY(arena, guint, count);
  for (guint i = 0; i < count; i++)
    users[i] = NO_PROCESS;
  return users;
}

static void join_users(const Wiring *wiring, const guint *keepers, IndexSet variables,
                       guint process) {
  FOR_EACH (guint variable, variables) {
    if (keepers[variable] != NO_PROCESS)
      join(wiring, keepers[variable], process);
  }
}

static void follow_variables(Arena *arena, const System *system, const Wiring *wiring) {
  guint *writers = nobody_for_each(arena, system->variables.len);
  guint *users = nobody_for_each(arena, system->variables.len);
  guint *keepers = nobody_for_each(arena, system->variables.len);
  for (guint i = 0; i < system->actions.len; i++) {
    const Footprint *footprint = &wiring->footprints[i];
    const guint owner = wiring->owners[i];
    note_user(writers, footprint->writes, owner);
    note_user(users, footprint->writes, owner);
    note_user(users, footprint->guard_reads, owner);
    note_user(users, footprint->body_reads, owner);
    FOR_EACH (guint variable, footprint->writes) {
      if (keepers[variable] != NO_PROCESS)
        continue;
      keepers[variable] = owner;
      LIST_PUSH(arena, wiring->variables[owner], variable);
    }
  }
  for (guint i = 0; i < system->actions.len; i++) {
    const Footprint *footprint = &wiring->footprints[i];
    const guint owner = wiring->owners[i];
    const bool has_own_guard = are_only_for(writers, footprint->guard_reads, owner);
    wiring->has_own_guards[owner] &= has_own_guard;
    wiring->is_private[i] = has_own_guard && are_only_for(writers, footprint->body_reads, owner) &&
                            are_only_for(users, footprint->writes, owner);
    wiring->can_interact[owner] |= !wiring->is_private[i];
    join_users(wiring, keepers, footprint->guard_reads, owner);
    join_users(wiring, keepers, footprint->body_reads, owner);
    join_users(wiring, keepers, footprint->writes, owner);
  }
}

static void follow_hidden_messages(const System *system, const Wiring *wiring) {
  for (guint i = 0; i < system->actions.len; i++) {
    const guint owner = wiring->owners[i];
    FOR_EACH (const Stmt *send, wiring->footprints[i].sends) {
      if (send->kind != STMT_SEND || wiring->is_shown[send->event->signal])
        continue;
      join(wiring, owner, send->index);
      wiring->can_interact[owner] = wiring->hides_messages[circle_of(wiring, owner)] = true;
    }
  }
}

static guint count_send(const Stmt *stmt, void *data) {
  (void)data;
  return stmt->kind == STMT_SEND || (stmt->event && stmt->event->kind == EVENT_SEND);
}

/* No hidden message may slip in between the messages of one step. */
static bool keep_steps_whole(const System *system, const Wiring *wiring) {
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  bool has_joined = false;
  for (guint i = 0; i < system->actions.len; i++) {
    if (stmt_heaviest_path(system->actions.items[i].body, count_send, NULL, false, known) < 2)
      continue;
    FOR_EACH (const Stmt *send, wiring->footprints[i].sends) {
      if (send->kind == STMT_SEND && wiring->hides_messages[circle_of(wiring, send->index)])
        has_joined |= join(wiring, wiring->owners[i], send->index);
    }
  }
  return has_joined;
}

Wiring wiring_new(Arena *arena, const System *system, const bool *is_shown, bool is_one_circle) {
  const guint processes = system->processes.len;
  const Wiring wiring = {.is_shown = is_shown,
                         .footprints = find_footprints(arena, system),
                         .owners = ARENA_ARRAY(arena, guint, system->actions.len),
                         .is_private = ARENA_ARRAY(arena, bool, system->actions.len),
                         .circles = ARENA_ARRAY(arena, guint, processes),
                         .can_interact = ARENA_ARRAY(arena, bool, processes),
                         .hides_messages = ARENA_ARRAY(arena, bool, processes),
                         .has_own_guards = ARENA_ARRAY(arena, bool, processes),
                         .variables = ARENA_ARRAY(arena, IndexList, processes)};
  for (guint i = 0; i < processes; i++) {
    wiring.circles[i] = is_one_circle ? 0 : i;
    wiring.has_own_guards[i] = true;
  }
  for (guint i = 0; i < system->actions.len; i++) {
    const StmtList sends = wiring.footprints[i].sends;
    wiring.owners[i] = is_stimulus(system, i) && sends.len > 0
                           ? sends.items[0]->event->receiver
                           : MIN(system->actions.items[i].process, processes - 1);
  }
  follow_variables(arena, system, &wiring);
  follow_hidden_messages(system, &wiring);
  while (keep_steps_whole(system, &wiring))
    continue;
  for (guint i = 0; i < processes; i++) {
    wiring.circles[i] = circle_of(&wiring, i);
    wiring.hides_messages[i] = wiring.hides_messages[wiring.circles[i]];
  }
  return wiring;
}
