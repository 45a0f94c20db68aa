#include "src/engines/explore/agenda.h"

#include "statemachines/system/rewrite.h"

typedef struct {
  Arena *arena;
  const System *system;
  Agenda *agenda;
  guint process;
} Dependent;

/* The actions of a process come together, so a repeat would be the last. */
static void depend_on(const Dependent *dependent, guint process) {
  IndexList *dependents = &dependent->agenda->dependents[process];
  if (dependents->len == 0 || LIST_LAST(*dependents) != dependent->process)
    LIST_PUSH(dependent->arena, *dependents, dependent->process);
}

static void note_dependency(const Expr *expr, void *data) {
  const Dependent *dependent = data;
  if (expr->kind == EXPR_LENGTH)
    depend_on(dependent, expr->index);
  if (expr->kind == EXPR_VARIABLE &&
      dependent->system->variables.items[expr->index].process != NO_PROCESS)
    depend_on(dependent, dependent->system->variables.items[expr->index].process);
}

Agenda agenda_new(Arena *arena, const System *system) {
  const guint count = system->processes.len;
  Agenda agenda = {.processes = count,
                   .may_be_eager = ARENA_ARRAY(arena, bool, count),
                   .dependents = ARENA_ARRAY(arena, IndexList, count),
                   .awake = {ARENA_ARRAY(arena, guint, count), 0, count},
                   .is_awake = ARENA_ARRAY(arena, bool, count)};
  Dependent dependent = {arena, system, &agenda, NO_PROCESS};
  g_auto(Visitor) visitor = {.expr = note_dependency, .data = &dependent};
  FOR_EACH (Action action, system->actions) {
    if (!action.eager)
      continue;
    if (action.process != dependent.process)
      visitor_clear(&visitor);
    dependent.process = action.process;
    agenda.is_used = agenda.may_be_eager[action.process] = true;
    depend_on(&dependent, action.process);
    visit_expr(&visitor, action.eager);
  }
  return agenda;
}

static void wake(Agenda *agenda, guint process) {
  if (agenda->is_awake[process] || !agenda->may_be_eager[process])
    return;
  agenda->is_awake[process] = true;
  agenda->awake.items[agenda->awake.len++] = process;
}

guint agenda_opening_limit(const System *system) {
  enum { MOST_SQUARED = 400 };
  const guint count = MIN(system->processes.len, (guint)MOST_SQUARED);
  return EAGER_LIMIT(system) + count * count;
}

void agenda_wake_all(Agenda *agenda) {
  for (guint i = agenda->processes; i-- > 0;)
    wake(agenda, i);
}

void agenda_wake_after(Agenda *agenda, guint process, IndexList receivers) {
  if (!agenda->is_used || process == NO_PROCESS)
    return;
  FOR_EACH (guint receiver, receivers) {
    wake(agenda, receiver);
  }
  FOR_EACH (guint dependent, agenda->dependents[process]) {
    wake(agenda, dependent);
  }
}
