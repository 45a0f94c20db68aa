#include "src/check/pump.h"

#include "statemachines/system/interpreter.h"

#include <string.h>

enum { MOST_STEPS = 4000, MOST_TRIALS = 64, FURTHER_PLACES = 48 };

guint find_full_queue(const System *system, const Witness *witness) {
  g_autoptr(Interpreter) interpreter = interpreter_new(system);
  g_autofree gint32 *state = g_new(gint32, interpreter_width(interpreter));
  interpreter_start(interpreter, state);
  FOR_EACH (guint action, witness->actions) {
    const Outcome outcome = interpreter_run(interpreter, system->actions.items[action].body, state);
    if (outcome != OUTCOME_TAKEN)
      return outcome == OUTCOME_HELD_BACK ? interpreter_effects(interpreter)->full_queue
                                          : NO_PROCESS;
  }
  return NO_PROCESS;
}

typedef struct {
  const System *system;
  guint objects;
  IndexList actions;
  Interpreter *interpreter;
  gint32 *state, *before;
} Trial;

static bool take_steps(const Trial *trial, guint first, guint end) {
  for (guint i = first; i < end; i++) {
    const Action *action = &trial->system->actions.items[trial->actions.items[i]];
    if (!interpreter_evaluate(trial->interpreter, action->guard, trial->state) ||
        interpreter_run(trial->interpreter, action->body, trial->state) != OUTCOME_TAKEN)
      return false;
  }
  return true;
}

static guint length_in(const Trial *trial, const gint32 *state, guint process) {
  return trial->system->processes.items[process].capacity == 0
             ? 0
             : interpreter_queue(trial->interpreter, state, process).length;
}

/* Takes one round, and notes its gain. */
static bool gains(const Trial *trial, guint first, guint end, Pump *pump) {
  memcpy(trial->before, trial->state, interpreter_width(trial->interpreter) * sizeof(gint32));
  if (!take_steps(trial, first, end) ||
      memcmp(trial->before, trial->state, trial->system->variables.len * sizeof(gint32)) != 0)
    return false;
  pump->gain = 0;
  for (guint i = 0; i < trial->objects; i++) {
    const guint before = length_in(trial, trial->before, i);
    const guint after = length_in(trial, trial->state, i);
    if (after < before)
      return false;
    if (after - before > pump->gain) {
      pump->gain = after - before;
      pump->process = i;
    }
  }
  return pump->gain > 0;
}

static bool is_pump(const Trial *trial, guint first, guint end, Pump *pump) {
  interpreter_start(trial->interpreter, trial->state);
  bool goes_on = take_steps(trial, 0, first);
  for (guint gained = 0; goes_on && gained < FURTHER_PLACES / 2; gained += pump->gain)
    goes_on = gains(trial, first, end, pump);
  pump->witness = (Witness){.actions = {trial->actions.items, end, end}, .loop = first};
  return goes_on;
}

typedef struct {
  guint hash; /* of the variables */
  guint messages;
} Glimpse;

static Glimpse glimpse(const Trial *trial) {
  Glimpse seen = {0};
  for (guint i = 0; i < trial->system->variables.len; i++)
    seen.hash = seen.hash * 1000003U + (guint)trial->state[i];
  for (guint i = 0; i < trial->objects; i++)
    seen.messages += length_in(trial, trial->state, i);
  return seen;
}

bool find_pump(const System *system, guint objects, const Witness *witness, Pump *pump) {
  System *roomy = system_copy(system);
  for (guint i = 0; i < objects; i++) {
    guint *capacity = &roomy->processes.items[i].capacity;
    *capacity = *capacity == 0 ? 0 : 2 * *capacity + FURTHER_PLACES;
  }
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(Interpreter) interpreter = interpreter_new(roomy);
  const guint width = interpreter_width(interpreter);
  const Trial trial = {roomy,
                       objects,
                       witness->actions,
                       interpreter,
                       ARENA_ARRAY(arena, gint32, width),
                       ARENA_ARRAY(arena, gint32, width)};
  LIST(Glimpse) glimpses = {0};
  interpreter_start(interpreter, trial.state);
  LIST_PUSH(arena, glimpses, glimpse(&trial));
  for (guint i = 0; i < MIN(witness->actions.len, MOST_STEPS) && take_steps(&trial, i, i + 1); i++)
    LIST_PUSH(arena, glimpses, glimpse(&trial));
  guint trials = 0;
  for (guint end = 1; end < glimpses.len; end++) {
    const Glimpse last = glimpses.items[end];
    for (guint first = end; first-- > 0 && trials < MOST_TRIALS;) {
      if (glimpses.items[first].hash != last.hash ||
          glimpses.items[first].messages >= last.messages)
        continue;
      trials++;
      if (is_pump(&trial, first, end, pump))
        return true;
    }
  }
  return false;
}
