#include "src/engines/explore/stepper.h"

#include "statemachines/system/rewrite.h"

struct Stepper {
  Arena *arena;
  const System *system;
  Interpreter *interpreter;
  Stride stride;

  bool has_eager;
  IndexList *dependents; /* by process: those whose eager steps a step of it may enable */
  IndexList awake;
  bool *is_awake;
};

typedef struct {
  Stepper *stepper;
  guint process;
} Dependent;

/* The actions of a process come together, so a repeat would be the last. */
static void depend_on(const Dependent *dependent, guint process) {
  IndexList *dependents = &dependent->stepper->dependents[process];
  if (dependents->len == 0 || LIST_LAST(*dependents) != dependent->process)
    LIST_PUSH(dependent->stepper->arena, *dependents, dependent->process);
}

static void note_dependency(const Expr *expr, void *data) {
  if (expr->kind == EXPR_LENGTH)
    depend_on(data, expr->index);
}

Stepper *stepper_new(Arena *arena, const System *system, Interpreter *interpreter, bool is_eager) {
  Stepper *stepper = ARENA_NEW(arena, Stepper);
  *stepper = (Stepper){.arena = arena,
                       .system = system,
                       .interpreter = interpreter,
                       .dependents = ARENA_ARRAY(arena, IndexList, system->processes.len),
                       .is_awake = ARENA_ARRAY(arena, bool, system->processes.len)};
  Dependent dependent = {stepper, NO_PROCESS};
  g_auto(Visitor) visitor = {.expr = note_dependency, .data = &dependent};
  FOR_EACH (Action action, system->actions) {
    if (!action.eager || !is_eager)
      continue;
    if (action.process != dependent.process)
      visitor_clear(&visitor);
    dependent.process = action.process;
    stepper->has_eager = true;
    depend_on(&dependent, action.process);
    visit_expr(&visitor, action.eager);
  }
  return stepper;
}

static void wake(Stepper *stepper, guint process) {
  if (stepper->is_awake[process])
    return;
  stepper->is_awake[process] = true;
  LIST_PUSH(stepper->arena, stepper->awake, process);
}

static Outcome take(Stepper *stepper, guint index, gint32 *state) {
  const Action *action = &stepper->system->actions.items[index];
  const Outcome outcome = interpreter_run(stepper->interpreter, action->body, state);
  const Effects *effects = interpreter_effects(stepper->interpreter);
  LIST_PUSH(stepper->arena, stepper->stride.actions, index);
  if (outcome != OUTCOME_TAKEN)
    return outcome;
  FOR_EACH (guint mark, effects->marks) {
    LIST_PUSH(stepper->arena, stepper->stride.marks, mark);
  }
  FOR_EACH (guint letter, effects->letters) {
    LIST_PUSH(stepper->arena, stepper->stride.letters, letter);
  }
  if (stepper->has_eager && action->process != NO_PROCESS) {
    FOR_EACH (guint process, effects->receivers) {
      wake(stepper, process);
    }
    FOR_EACH (guint process, stepper->dependents[action->process]) {
      wake(stepper, process);
    }
  }
  return outcome;
}

static void take_eager_steps(Stepper *stepper, gint32 *state) {
  const guint limit = EAGER_LIMIT(stepper->system);
  while (stepper->awake.len > 0) {
    const guint process = stepper->awake.items[--stepper->awake.len];
    stepper->is_awake[process] = false;
    const guint action = stepper->stride.actions.len <= limit
                             ? interpreter_eager(stepper->interpreter, state, process)
                             : NO_ACTION;
    if (action != NO_ACTION) {
      const Outcome outcome = take(stepper, action, state);
      g_assert(outcome == OUTCOME_TAKEN);
    }
  }
}

static Stride *begin_stride(Stepper *stepper) {
  Stride *stride = &stepper->stride;
  stride->actions.len = stride->marks.len = stride->letters.len = 0;
  stride->outcome = OUTCOME_TAKEN;
  return stride;
}

const Stride *stepper_start(Stepper *stepper, gint32 *state) {
  const Stride *stride = begin_stride(stepper);
  interpreter_start(stepper->interpreter, state);
  for (guint i = stepper->system->processes.len; stepper->has_eager && i-- > 0;)
    wake(stepper, i);
  take_eager_steps(stepper, state);
  return stride;
}

const Stride *stepper_take(Stepper *stepper, guint action, gint32 *state) {
  Stride *stride = begin_stride(stepper);
  stride->outcome = take(stepper, action, state);
  stride->failure = interpreter_effects(stepper->interpreter)->failure;
  take_eager_steps(stepper, state);
  return stride;
}
