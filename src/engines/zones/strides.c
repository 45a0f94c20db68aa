#include "src/engines/zones/strides.h"

#include "src/engines/zones/watcher.h"

#include <string.h>

/* After the interpreter's state */
enum { EXTRA_POSITION, EXTRA_AGED, EXTRA_COUNT };

struct Strider {
  Arena *arena;
  const System *system;
  StriderOptions options;
  Interpreter *interpreter;
  Timekeeper keeper;
  Watcher *watcher; /* NULL without an observer */
  guint extra;
  bool is_eager;
  gint32 *next;
  Zone source; /* within its limits */
  TimedStride stride;
  IndexList letters;
};

Strider *strider_new(Arena *arena, const Query *query, StriderOptions options) {
  const System *system = query->system;
  Interpreter *interpreter =
      arena_adopt(arena, interpreter_new(system), (GDestroyNotify)interpreter_free);
  Strider *strider = ARENA_NEW(arena, Strider);
  *strider = (Strider){.arena = arena,
                       .system = system,
                       .options = options,
                       .interpreter = interpreter,
                       .keeper = timekeeper_new(arena, system, query->observer, interpreter),
                       .extra = interpreter_width(interpreter)};
  FOR_EACH (const Action action, system->actions) {
    strider->is_eager |= action.eager && !options.guide && !options.is_stepwise;
  }
  strider->next = ARENA_ARRAY(arena, gint32, strider_width(strider));
  strider->source = zone_new(arena, strider->keeper.size);
  strider->stride.zone = zone_new(arena, strider->keeper.size);
  if (query->observer)
    strider->watcher =
        watcher_new(&strider->keeper, strider->extra + EXTRA_AGED, options.seeks_cycles);
  return strider;
}

Timekeeper *strider_timekeeper(Strider *strider) { return &strider->keeper; }
bool strider_takes_eager_steps(const Strider *strider) { return strider->is_eager; }
guint strider_width(const Strider *strider) { return strider->extra + EXTRA_COUNT; }

Range strider_range(const Strider *strider, guint position) {
  const Witness *guide = strider->options.guide;
  if (position < strider->extra)
    return interpreter_range(strider->interpreter, position);
  if (position == strider->extra + EXTRA_POSITION)
    return (Range){0, guide ? (gint32)guide->actions.len : 0};
  return (Range){0, strider->options.seeks_cycles ? G_MAXINT32 : 0};
}

bool strider_is_clear(const Strider *strider, const gint32 *state) {
  return !strider->watcher || watcher_is_clear(strider->watcher, state);
}

static bool holds(Strider *strider, const Expr *condition, const gint32 *state) {
  return interpreter_evaluate(strider->interpreter, condition, state) != 0;
}

static void begin(Strider *strider) {
  TimedStride *stride = &strider->stride;
  stride->actions.len = stride->marks.len = stride->uses.len = strider->letters.len = 0;
  stride->outcome = OUTCOME_TAKEN;
  stride->state = NULL;
  zone_assign(stride->zone, strider->source);
}

static void take(Strider *strider, guint action) {
  TimedStride *stride = &strider->stride;
  stride->outcome = interpreter_run(strider->interpreter,
                                    strider->system->actions.items[action].body, strider->next);
  const Effects *effects = interpreter_effects(strider->interpreter);
  stride->failure = effects->failure;
  LIST_PUSH(strider->arena, stride->actions, action);
  if (stride->outcome != OUTCOME_TAKEN)
    return;
  set_gather(strider->arena, &stride->marks, effects->marks);
  set_gather(strider->arena, &strider->letters, effects->letters);
}

/* None is eager where time may pass. */
static void take_eager_steps(Strider *strider) {
  const System *system = strider->system;
  const guint count = system->processes.len;
  if (!strider->is_eager ||
      holds(strider, system->actions.items[system->wait].guard, strider->next))
    return;
  for (guint process = 0, idle = 0;
       idle < count && strider->stride.actions.len <= EAGER_LIMIT(system);) {
    const guint action = interpreter_eager(strider->interpreter, strider->next, process);
    if (action == NO_ACTION) {
      idle++;
      process = (process + 1) % count;
      continue;
    }
    idle = 0;
    take(strider, action);
    g_assert(strider->stride.outcome == OUTCOME_TAKEN);
  }
}

static bool finish(Strider *strider, StrideFunction *hear, void *data) {
  const System *system = strider->system;
  TimedStride *stride = &strider->stride;
  if (stride->outcome != OUTCOME_TAKEN)
    return hear(stride, data);
  take_eager_steps(strider);
  for (guint i = 0; i < system->clocks.len; i++) {
    gint32 *is_restarted = &strider->next[system->clocks.items[i].variable];
    if (!*is_restarted)
      continue;
    *is_restarted = 0;
    zone_restart(stride->zone, i + 1);
    LIST_PUSH(strider->arena, stride->uses, ((ClockUse){{.left = i + 1}, true}));
  }
  stride->state = strider->next;
  return strider->watcher
             ? watcher_follow(strider->watcher, stride, strider->letters, strider->next, hear, data)
             : hear(stride, data);
}

static bool step(Strider *strider, const gint32 *state, guint index, StrideFunction *hear,
                 void *data) {
  const Action *action = &strider->system->actions.items[index];
  const Witness *guide = strider->options.guide;
  begin(strider);
  if (must_wait(action)) {
    const ClockUse test = {constraint_of(strider->system, action), false};
    if (!zone_constrain(strider->stride.zone, test.constraint))
      return true;
    LIST_PUSH(strider->arena, strider->stride.uses, test);
  }
  memcpy(strider->next, state, strider_width(strider) * sizeof *state);
  gint32 *position = &strider->next[strider->extra + EXTRA_POSITION];
  if (guide && index != strider->system->wait) {
    *position += 1;
    if ((guint)*position == guide->actions.len && guide->loop != NO_LOOP)
      *position = (gint32)guide->loop;
  }
  take(strider, index);
  return finish(strider, hear, data);
}

void strider_start(Strider *strider, StrideFunction *hear, void *data) {
  zone_assign(strider->source, zone_new(strider->arena, strider->keeper.size));
  memset(strider->next, 0, strider_width(strider) * sizeof *strider->next);
  interpreter_start(strider->interpreter, strider->next);
  begin(strider);
  finish(strider, hear, data);
}

void strider_expand(Strider *strider, const gint32 *state, const Regime *regime, Zone zone,
                    StrideFunction *hear, void *data) {
  const System *system = strider->system;
  const Witness *guide = strider->options.guide;
  zone_assign(strider->source, zone);
  if (!regime_confine(regime, strider->source))
    return;
  /* Time passes before every step. That is a step of its own only to let a deadline pass. */
  if (regime->may_pass && strider->watcher && watcher_awaits_deadline(strider->watcher, state) &&
      !step(strider, state, system->wait, hear, data))
    return;
  if (guide) {
    const guint position = (guint)state[strider->extra + EXTRA_POSITION];
    const guint action = position < guide->actions.len ? guide->actions.items[position] : NO_ACTION;
    if (action < system->actions.len && holds(strider, system->actions.items[action].guard, state))
      step(strider, state, action, hear, data);
    return;
  }
  const IndexList enabled = interpreter_enabled(strider->interpreter, state);
  FOR_EACH (const guint action, enabled) {
    if (action != system->wait && !step(strider, state, action, hear, data))
      return;
  }
}
