#include "src/engines/explore/stepper.h"

#include "src/engines/explore/agenda.h"

struct Stepper {
  Arena *arena;
  const System *system;
  Interpreter *interpreter;
  Stride stride;
  Agenda agenda;
  bool opens_briefly; /* the eager steps at the start are known not to end soon */
};

Stepper *stepper_new(Arena *arena, const System *system, Interpreter *interpreter, bool is_eager) {
  Stepper *stepper = ARENA_NEW(arena, Stepper);
  *stepper = (Stepper){.arena = arena, .system = system, .interpreter = interpreter};
  if (is_eager)
    stepper->agenda = agenda_new(arena, system);
  return stepper;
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
  agenda_wake_after(&stepper->agenda, action->process, effects->receivers);
  return outcome;
}

static void take_eager_steps(Stepper *stepper, gint32 *state, guint limit) {
  const guint shown = stepper->stride.letters.len;
  for (guint process; (process = agenda_next(&stepper->agenda)) != NO_PROCESS;) {
    const guint action = stepper->stride.actions.len <= limit
                             ? interpreter_eager(stepper->interpreter, state, process)
                             : NO_ACTION;
    if (action != NO_ACTION) {
      const Outcome outcome = take(stepper, action, state);
      g_assert(outcome == OUTCOME_TAKEN);
    }
  }
  stepper->stride.letters.len = shown;
}

static Stride *begin_stride(Stepper *stepper) {
  Stride *stride = &stepper->stride;
  stride->actions.len = stride->marks.len = stride->letters.len = 0;
  stride->outcome = OUTCOME_TAKEN;
  return stride;
}

static const Stride *start_within(Stepper *stepper, gint32 *state, guint limit) {
  const Stride *stride = begin_stride(stepper);
  interpreter_start(stepper->interpreter, state);
  agenda_wake_all(&stepper->agenda);
  take_eager_steps(stepper, state, limit);
  return stride;
}

const Stride *stepper_start(Stepper *stepper, gint32 *state) {
  if (!stepper->opens_briefly) {
    const guint limit = agenda_opening_limit(stepper->system);
    stepper->opens_briefly = start_within(stepper, state, limit)->actions.len > limit;
  }
  return stepper->opens_briefly ? start_within(stepper, state, EAGER_LIMIT(stepper->system))
                                : &stepper->stride;
}

const Stride *stepper_take(Stepper *stepper, guint action, gint32 *state) {
  Stride *stride = begin_stride(stepper);
  stride->outcome = take(stepper, action, state);
  stride->failure = interpreter_effects(stepper->interpreter)->failure;
  take_eager_steps(stepper, state, EAGER_LIMIT(stepper->system));
  return stride;
}
