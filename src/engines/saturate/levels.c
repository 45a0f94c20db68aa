#include "src/engines/saturate/levels.h"

#include "src/engines/saturate/order.h"
#include "statemachines/system/rewrite.h"

/* A shorter queue, or one with fewer senders, has few enough contents to list. */
enum { WORTH_SPREADING = 5 };

static guint weigh_send(const Stmt *stmt, void *process) {
  return stmt->kind == STMT_SEND && stmt->index == *(const guint *)process;
}

/* Cells can be shifted once in a step, or be given one message. */
static bool can_spread(const System *system, guint process, Pacer *pacer) {
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  FOR_EACH (Action action, system->actions) {
    const guint most = action.process == process ? 0 : 1;
    if (pacer_must_stop(pacer) ||
        (action.body && stmt_heaviest_path(action.body, weigh_send, &process, false, known) > most))
      return false;
  }
  return !system->processes.items[process].defers;
}

static guint add_level(Levels *levels, guint width, guint capacity) {
  levels->at[++levels->top] = (Level){.width = width, .capacity = capacity};
  return levels->top;
}

static void add_variables(Levels *levels, guint level, IndexSet variables) {
  levels->at[level].variables = variables;
  for (guint slot = 0; slot < variables.len; slot++)
    levels->sites[variables.items[slot]] = (Site){level, slot};
}

static void number_initial_state(Room *room, const System *system, Level *level) {
  IndexList row = {0};
  FOR_EACH (guint variable, level->variables) {
    LIST_PUSH(room->arena, row, (guint)system->variables.items[variable].initial);
  }
  LIST_PUSH(room->arena, row, 0);
  level->locals = rows_new(room);
  rows_number(level->locals, ROW_OF(row));
}

/* Returns the level of each part. */
static guint *stack_parts(Room *room, Levels *levels, Order order) {
  const System *system = levels->system;
  guint *of_part = ARENA_ARRAY(room->arena, guint, order.parts.len + 1);
  for (guint i = order.parts.len; i-- > 0;) {
    const guint part = order.parts.items[i];
    if (part >= system->processes.len) {
      of_part[part] = add_level(levels, 1, 0);
      continue;
    }
    const Process *process = &system->processes.items[part];
    const bool is_spread = MIN(process->capacity, order.degrees[part]) >= WORTH_SPREADING &&
                           can_spread(system, part, &room->pacer);
    const guint width = MAX(process->fields.len, 1);
    of_part[part] = add_level(levels, width, is_spread ? 1 : process->capacity);
    levels->at[of_part[part]].cells = is_spread ? process->capacity - 1 : 0;
    for (guint cell = 0; cell < levels->at[of_part[part]].cells; cell++)
      add_level(levels, width, 1);
  }
  return of_part;
}

Levels *levels_new(Room *room, const Query *query) {
  Arena *arena = room->arena;
  const System *system = query->system;
  const Partition *partition = partition_new(arena, system, query->observer);
  guint most = partition->components.len + 2;
  FOR_EACH (Process process, system->processes) {
    most += process.capacity;
  }
  Levels *levels = ARENA_NEW(arena, Levels);
  *levels = (Levels){.system = system,
                     .at = ARENA_ARRAY(arena, Level, most),
                     .sites = ARENA_ARRAY(arena, Site, system->variables.len)};
  /* At the bottom, the observer leaves each step where its own objects put it. */
  if (query->observer)
    levels->of_observer = add_level(levels, 1, G_MAXUINT16);
  const guint of_nobody = add_level(levels, 1, 0);
  levels->of_process = stack_parts(room, levels, order_parts(arena, partition));
  if (query->observer) {
    levels->of_process[partition->observer] = levels->of_observer;
    FOR_EACH (guint component, partition->observer_reads) {
      levels->at[levels->of_process[component]].is_observed = true;
    }
  }
  for (guint i = 0; i < partition->components.len; i++)
    add_variables(levels, levels->of_process[i], partition->components.items[i].variables);
  for (guint i = 0; i < system->actions.len; i++) {
    const Action *action = &system->actions.items[i];
    const guint level =
        action->process == NO_PROCESS ? of_nobody : levels->of_process[action->process];
    if (!expr_is_constant(action->guard, 0))
      LIST_PUSH(arena, levels->at[level].actions, i);
  }
  for (guint level = 1; level <= levels->top; level++)
    number_initial_state(room, system, &levels->at[level]);
  return levels;
}

gint32 level_read(const Level *level, Row local, guint what) {
  if (what >= READ_FIRST_OTHER && what % 2 == 0)
    return (gint32)local.items[(what - READ_FIRST_OTHER) / 2];
  const guint first = level->variables.len + 1;
  const guint deferred = local.items[first - 1];
  if (what < READ_FIRST_OTHER)
    return (gint32)((local.len - first) / level->width - (what == READ_INPUT ? deferred : 0));
  const guint head = first + deferred * level->width;
  return head < local.len ? (gint32)local.items[head + (what - READ_FIRST_OTHER) / 2] : 0;
}
