#include "src/play/log/wiring.h"

#include "src/play/log/life_writes.h"
#include "statemachines/lower/layout.h"
#include "statemachines/system/rewrite.h"

/* Who uses a variable in some way: NO_PROCESS, one process, or several. */
#define SEVERAL (NO_PROCESS - 1)

bool is_stimulus(const System *system, guint action) {
  return system->actions.items[action].origin->kind == STEP_SEND;
}

const UmlObject *first_created(const UmlModel *model) {
  FOR_EACH (const UmlObject *object, model->objects) {
    if (object->is_created)
      return object;
  }
  return NULL;
}

bool is_queued(const Stmt *send) {
  return send->kind == STMT_SEND && send->event->leg != LEG_NO_ROOM;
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

/* The object that can end and has this variable; else NULL. */
static const ObjectLayout *mortal_with(const Design *design, guint variable) {
  const guint process = design->system->variables.items[variable].process;
  const ObjectLayout *layout =
      process < design->objects.len ? design->objects.items[process] : NULL;
  return layout && layout->life != NO_VARIABLE ? layout : NULL;
}

/* False if it reads another object that can begin or end. */
static bool watch_mortals(const Design *design, const Wiring *wiring, IndexSet reads, guint owner) {
  bool is_own = true;
  FOR_EACH (guint variable, reads) {
    const ObjectLayout *mortal = mortal_with(design, variable);
    if (mortal && mortal->object->index != owner && variable != mortal->mentions) {
      wiring->is_watched[mortal->object->index] = true;
      is_own = false;
    }
  }
  return is_own;
}

/* An object has no steps before it begins, and those that it has put off when it is deleted might
 * as well not happen. So what these two write to its variables does not count against its steps. */
static void note_life_writes(const Design *design, const Wiring *wiring, guint action,
                             IndexSet plain_writes, guint *writers, guint *users) {
  const guint owner = wiring->owners[action];
  FOR_EACH (guint variable, wiring->footprints[action].writes) {
    if (set_has(plain_writes, variable))
      continue;
    const ObjectLayout *mortal = mortal_with(design, variable);
    if (mortal && mortal->object->index == owner)
      continue;
    /* It may create or delete, or it may end and so leave a set. */
    wiring->can_interact[owner] = wiring->is_watched[owner] = true;
    if (!mortal) {
      note_user(writers, (IndexSet){&variable, 1, 1}, owner);
      note_user(users, (IndexSet){&variable, 1, 1}, owner);
    }
  }
}

static void follow_variables(Arena *arena, const Design *design, const Wiring *wiring) {
  const System *system = design->system;
  const IndexSet *plain_writes = find_plain_writes(arena, design, wiring->footprints);
  guint *writers = nobody_for_each(arena, system->variables.len);
  guint *users = nobody_for_each(arena, system->variables.len);
  guint *keepers = nobody_for_each(arena, system->variables.len);
  for (guint i = 0; i < system->actions.len; i++) {
    const Footprint *footprint = &wiring->footprints[i];
    const guint owner = wiring->owners[i];
    note_user(writers, plain_writes[i], owner);
    note_user(users, plain_writes[i], owner);
    note_user(users, footprint->guard_reads, owner);
    note_user(users, footprint->body_reads, owner);
    note_life_writes(design, wiring, i, plain_writes[i], writers, users);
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
    const bool has_own_guard = watch_mortals(design, wiring, footprint->guard_reads, owner) &&
                               are_only_for(writers, footprint->guard_reads, owner);
    wiring->has_own_guards[owner] &= has_own_guard;
    wiring->is_private[i] = watch_mortals(design, wiring, footprint->body_reads, owner) &&
                            has_own_guard && are_only_for(writers, footprint->body_reads, owner) &&
                            are_only_for(users, plain_writes[i], owner);
    wiring->can_interact[owner] |= !wiring->is_private[i];
    join_users(wiring, keepers, footprint->guard_reads, owner);
    join_users(wiring, keepers, footprint->body_reads, owner);
    join_users(wiring, keepers, footprint->writes, owner);
  }
  for (guint i = 0; i < design->objects.len; i++)
    wiring->can_interact[i] |= wiring->is_watched[i];
}

static bool may_name_created(const UmlModel *model, const Event *send) {
  FOR_EACH (const UmlAttribute *parameter, model->signals.items[send->signal]->parameters) {
    if (parameter->type.kind == UML_TYPE_REFERENCE &&
        (!parameter->type.referent || parameter->type.referent->has_mortals))
      return true;
  }
  return model->objects.items[send->sender]->is_created ||
         model->objects.items[send->receiver]->is_created;
}

/* Which object a name stands for, and whether anything still refers to it, is part of one state. */
static void gather_round_created(const Design *design, const Wiring *wiring) {
  const UmlModel *model = design->model;
  const UmlObject *first = first_created(model);
  FOR_EACH (const UmlObject *object, model->objects) {
    if (object->is_created)
      join(wiring, first->index, object->index);
  }
  for (guint i = 0; first && i < design->system->actions.len; i++) {
    FOR_EACH (const Stmt *send, wiring->footprints[i].sends) {
      if (send->event->leg == LEG_NO_ROOM || !may_name_created(model, send->event))
        continue;
      join(wiring, first->index, wiring->owners[i]);
      if (is_queued(send))
        join(wiring, first->index, send->index);
    }
  }
}

static void count_senders(Arena *arena, const Design *design, const Wiring *wiring) {
  const System *system = design->system;
  guint *senders = nobody_for_each(arena, system->processes.len);
  for (guint i = 0; i < system->actions.len; i++) {
    FOR_EACH (const Stmt *send, wiring->footprints[i].sends) {
      guint receiver = send->index;
      if (is_queued(send))
        note_user(senders, (IndexSet){&receiver, 1, 1}, send->event->sender);
    }
  }
  for (guint i = 0; i < design->objects.len; i++)
    wiring->has_senders[i] = senders[i] == SEVERAL;
}

static void follow_hidden_messages(const System *system, const Wiring *wiring) {
  for (guint i = 0; i < system->actions.len; i++) {
    const guint owner = wiring->owners[i];
    FOR_EACH (const Stmt *send, wiring->footprints[i].sends) {
      if (!is_queued(send) || wiring->is_shown[send->event->signal])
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
      if (is_queued(send) && wiring->hides_messages[circle_of(wiring, send->index)])
        has_joined |= join(wiring, wiring->owners[i], send->index);
    }
  }
  return has_joined;
}

Wiring wiring_new(Arena *arena, const Design *design, const bool *is_shown, bool is_one_circle) {
  const System *system = design->system;
  const guint processes = design->objects.len;
  const Wiring wiring = {.is_shown = is_shown,
                         .footprints = find_footprints(arena, system),
                         .owners = ARENA_ARRAY(arena, guint, system->actions.len),
                         .is_private = ARENA_ARRAY(arena, bool, system->actions.len),
                         .circles = ARENA_ARRAY(arena, guint, processes),
                         .can_interact = ARENA_ARRAY(arena, bool, processes),
                         .hides_messages = ARENA_ARRAY(arena, bool, processes),
                         .has_own_guards = ARENA_ARRAY(arena, bool, processes),
                         .has_senders = ARENA_ARRAY(arena, bool, processes),
                         .is_watched = ARENA_ARRAY(arena, bool, processes),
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
  follow_variables(arena, design, &wiring);
  gather_round_created(design, &wiring);
  count_senders(arena, design, &wiring);
  follow_hidden_messages(system, &wiring);
  while (keep_steps_whole(system, &wiring))
    continue;
  for (guint i = 0; i < processes; i++) {
    wiring.circles[i] = circle_of(&wiring, i);
    wiring.hides_messages[i] = wiring.hides_messages[wiring.circles[i]];
  }
  return wiring;
}
