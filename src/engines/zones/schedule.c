#include "src/engines/zones/schedule.h"

Leg leg_of(Arena *arena, const Regime *before, const TimedStride *stride) {
  Leg leg = {.before = before};
  set_gather(arena, &leg.actions, stride->actions);
  FOR_EACH (const ClockUse use, stride->uses) {
    LIST_PUSH(arena, leg.uses, use);
  }
  return leg;
}

/* So many ticks, and so many parts of one that are smaller than anything else. */
typedef struct {
  gint64 ticks, slivers;
} Moment;

/* Constraints between moments, in place of clocks. Moment 0 is the start, and i + 1 that of leg i.
 */
typedef struct {
  Arena *arena;
  LIST(Constraint) constraints;
  guint *restarts; /* by clock: the moment when it last showed 0 */
  guint now;
} Agenda;

static void constrain_clocks(Agenda *agenda, Constraint constraint) {
  LIST_PUSH(agenda->arena, agenda->constraints,
            ((Constraint){agenda->restarts[constraint.right], agenda->restarts[constraint.left],
                          constraint.bound}));
}

static void add_leg(Agenda *agenda, const Leg *leg) {
  const guint before = agenda->now;
  const guint now = agenda->restarts[0] = ++agenda->now;
  LIST_PUSH(agenda->arena, agenda->constraints, ((Constraint){before, now, bound_of(0, false)}));
  if (!leg->before || !leg->before->may_pass)
    LIST_PUSH(agenda->arena, agenda->constraints, ((Constraint){now, before, bound_of(0, false)}));
  for (guint i = 0; leg->before && i < leg->before->bounded.len; i++) {
    const guint clock = leg->before->bounded.items[i];
    constrain_clocks(agenda, limit_on(leg->before, clock));
  }
  FOR_EACH (const ClockUse use, leg->uses) {
    if (use.restarts)
      agenda->restarts[use.constraint.left] = now;
    else
      constrain_clocks(agenda, use.constraint);
  }
}

/* Whether the later moment of `constraint` had to be put off. */
static bool put_off(Moment *moments, Constraint constraint) {
  Moment least = moments[constraint.left];
  least.ticks -= bound_constant(constraint.bound);
  least.slivers += bound_is_strict(constraint.bound);
  Moment *moment = &moments[constraint.right];
  if (least.ticks < moment->ticks ||
      (least.ticks == moment->ticks && least.slivers <= moment->slivers))
    return false;
  *moment = least;
  return true;
}

/* The least solution, by Bellman and Ford, forwards and backwards in turn; NULL if there is none.
 */
static const Moment *solve(const Agenda *agenda, guint rounds) {
  Moment *moments = ARENA_ARRAY(agenda->arena, Moment, agenda->now + 1);
  const guint count = agenda->constraints.len;
  for (guint round = 0; round <= rounds && moments->ticks == 0 && moments->slivers == 0; round++) {
    bool has_changed = false;
    for (guint i = 0; i < count; i++)
      has_changed |= put_off(moments, agenda->constraints.items[round % 2 ? count - 1 - i : i]);
    if (!has_changed)
      return moments;
  }
  return NULL;
}

/* The loop is gone through twice, so that its first round leaves room for another. */
static const Moment *solve_with_loop(Agenda *agenda, LegList legs, guint loop) {
  enum { ROUNDS_OF_A_TRY = 200 };
  for (guint i = loop; i < legs.len; i++)
    add_leg(agenda, &legs.items[i]);
  const Bound durations[] = {bound_of(-1, false), bound_of(0, true)};
  for (guint i = 0; i < G_N_ELEMENTS(durations); i++) {
    LIST_PUSH(agenda->arena, agenda->constraints, ((Constraint){loop, legs.len, durations[i]}));
    const Moment *moments = solve(agenda, ROUNDS_OF_A_TRY);
    if (moments)
      return moments;
    agenda->constraints.len--;
  }
  return solve(agenda, agenda->now + 1);
}

/* Halves, quarters, or else a power of ten, so that times are short decimals. */
static gint64 parts_for(const Moment *moments, guint count) {
  gint64 parts = 1;
  for (guint i = 0; i < count; i++) {
    while (parts <= moments[i].slivers)
      parts = parts < 4 ? 2 * parts : parts == 4 ? 10 : 10 * parts;
  }
  return parts;
}

bool schedule_legs(Arena *arena, guint size, LegList legs, guint loop, Witness *witness) {
  g_autoptr(Arena) scratch = arena_new();
  Agenda agenda = {.arena = scratch, .restarts = ARENA_ARRAY(scratch, guint, size)};
  for (guint i = 0; i < legs.len; i++)
    add_leg(&agenda, &legs.items[i]);
  const Moment *moments =
      loop == NO_LOOP ? solve(&agenda, agenda.now + 1) : solve_with_loop(&agenda, legs, loop);
  if (!moments)
    return false;
  *witness = (Witness){.loop = NO_LOOP, .parts = parts_for(moments, legs.len + 1)};
  LIST(gint64) times = {0};
  for (guint i = 0; i < legs.len; i++) {
    if (i == loop)
      witness->loop = witness->actions.len;
    FOR_EACH (const guint action, legs.items[i].actions) {
      LIST_PUSH(arena, witness->actions, action);
      LIST_PUSH(arena, times, moments[i + 1].ticks * witness->parts + moments[i + 1].slivers);
    }
  }
  witness->times = times.items;
  return true;
}
