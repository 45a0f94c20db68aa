#include "statemachines/lower/timers.h"

enum { TIMER_RUNNING, TIMER_OVERDUE, TIMER_SPENT };

#define NO_CLOCK G_MAXUINT

bool triggers_share_timer(const UmlTrigger *a, const UmlTrigger *b) {
  return a->has_interval && b->has_interval && a->time_kind == b->time_kind &&
         a->interval.min == b->interval.min && a->interval.max == b->interval.max &&
         a->interval.is_unbounded == b->interval.is_unbounded &&
         a->interval.is_min_strict == b->interval.is_min_strict &&
         a->interval.is_max_strict == b->interval.is_max_strict;
}

const TimerLayout *timer_of(const Builder *builder, const UmlVertex *state,
                            const UmlTrigger *trigger) {
  const TimerLayoutList *timers = builder->layout->timers;
  for (guint i = 0; timers && i < timers[state->index].len; i++) {
    if (triggers_share_timer(timers[state->index].items[i].trigger, trigger))
      return &timers[state->index].items[i];
  }
  return NULL;
}

/* ---- Clocks ---- */

typedef struct {
  Builder *builder;
  IndexList clocks; /* of the object. States that are never active together share them. */
  guint since_start;
} Allotment;

static guint add_clock(const Builder *builder, const char *name) {
  System *system = builder->design->system;
  const Clock clock = {name, layout_add_variable(builder->design, builder->layout, name)};
  LIST_PUSH(system->arena, system->clocks, clock);
  return system->clocks.len - 1;
}

static guint take_clock(Allotment *allotment, guint *used) {
  Builder *builder = allotment->builder;
  if (*used == allotment->clocks.len) {
    const guint clock = add_clock(builder, arena_printf(builder->arena, "clock %u", *used + 1));
    LIST_PUSH(builder->arena, allotment->clocks, clock);
  }
  return allotment->clocks.items[(*used)++];
}

/* All timers `after` of a state start together, so one clock serves them. */
static guint clock_for(Allotment *allotment, UmlTimeKind kind, guint *since_entry, guint *used) {
  if (kind == UML_EVERY)
    return take_clock(allotment, used);
  guint *shared = kind == UML_AT ? &allotment->since_start : since_entry;
  if (*shared == NO_CLOCK)
    *shared = kind == UML_AT ? add_clock(allotment->builder, "time") : take_clock(allotment, used);
  return *shared;
}

/* A timer `at` runs whatever state is active, so its status is its own. */
static guint status_for(const Builder *builder, const UmlVertex *state, UmlTimeKind kind) {
  const Design *design = builder->design;
  ObjectLayout *layout = builder->layout;
  if (kind == UML_AT)
    return layout_add_variable(design, layout,
                               arena_printf(builder->arena, "timer of %s", state->label));
  IndexList *shared = &layout->regions[state->region->index].timers;
  guint position = 0;
  FOR_EACH (const TimerLayout earlier, layout->timers[state->index]) {
    position += earlier.trigger->time_kind != UML_AT;
  }
  if (position == shared->len) {
    const char *name = arena_printf(builder->arena, "timer %u in %s", position + 1,
                                    region_name(design, builder->chart->machine, state->region));
    const guint status = layout_add_variable(design, layout, name);
    LIST_PUSH(builder->arena, *shared, status);
  }
  return shared->items[position];
}

static void add_timer(Builder *builder, const UmlVertex *state, const UmlTrigger *trigger,
                      guint clock) {
  System *system = builder->design->system;
  ObjectLayout *layout = builder->layout;
  const UmlTimeKind kind = trigger->time_kind;
  const TimerLayout timer = {state, trigger, status_for(builder, state, kind), system->timers.len};
  const Expr *runs = kind == UML_AT ? expr_not(builder->pool, layout->is_terminated)
                                    : layout_is_active(builder->design, layout, state);
  if (kind != UML_EVERY)
    runs = expr_and(builder->pool, runs, expr_holds(builder->pool, timer.status, TIMER_RUNNING));
  const gint32 limit = trigger->interval.is_unbounded ? NO_LIMIT : trigger->interval.max;
  LIST_PUSH(builder->arena, system->timers,
            ((Timer){clock, runs, limit, trigger->interval.is_max_strict}));
  LIST_PUSH(builder->arena, layout->timers[state->index], timer);
}

static guint allot_regions(Allotment *allotment, UmlRegionList regions, guint used);

/* These return how many of the object's clocks are in use then, at most. */
static guint allot_state(Allotment *allotment, const UmlVertex *state, guint used) {
  guint since_entry = NO_CLOCK;
  FOR_EACH (const UmlTransition *transition, state->outgoing) {
    FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
      if (trigger->has_interval && !timer_of(allotment->builder, state, trigger))
        add_timer(allotment->builder, state, trigger,
                  clock_for(allotment, trigger->time_kind, &since_entry, &used));
    }
  }
  return allot_regions(allotment, state->regions, used);
}

static guint allot_regions(Allotment *allotment, UmlRegionList regions, guint used) {
  FOR_EACH (const UmlRegion *region, regions) {
    const guint first = used;
    FOR_EACH (const UmlVertex *state, region->vertices) {
      const guint end = allot_state(allotment, state, first);
      used = MAX(used, end);
    }
  }
  return used;
}

void lay_out_timers(Builder *builder) {
  const UmlMachine *machine = builder->chart->machine;
  builder->layout->timers = ARENA_ARRAY(builder->arena, TimerLayoutList, machine->vertices.len);
  allot_regions(&(Allotment){.builder = builder, .since_start = NO_CLOCK}, machine->regions, 0);
}

/* ---- Steps ---- */

static const Timer *system_timer(const Builder *builder, const TimerLayout *timer) {
  return &builder->design->system->timers.items[timer->index];
}

static const Stmt *restart(const Builder *builder, const TimerLayout *timer) {
  const guint clock = system_timer(builder, timer)->clock;
  return layout_set(builder->design, builder->design->system->clocks.items[clock].variable, 1);
}

const Stmt *start_timers(const Builder *builder, const UmlVertex *state) {
  const TimerLayoutList *timers = builder->layout->timers;
  const Stmt *all = NULL;
  bool has_after = false;
  for (guint i = 0; timers && i < timers[state->index].len; i++) {
    const TimerLayout *timer = &timers[state->index].items[i];
    const UmlTimeKind kind = timer->trigger->time_kind;
    if (kind == UML_EVERY || (kind == UML_AFTER && !has_after))
      all = stmt_then(builder->pool, all, restart(builder, timer));
    has_after |= kind == UML_AFTER;
  }
  return all;
}

static void add_timed_action(Builder *builder, const TimerLayout *timer, const Origin *origin,
                             const Expr *guard, const Stmt *body, bool is_at_limit) {
  const UmlInterval interval = timer->trigger->interval;
  builder_add_action(builder, origin, guard, body);
  Action *action = &LIST_LAST(builder->actions);
  action->timer = timer->index + 1;
  action->delay = is_at_limit ? interval.max : interval.min;
  action->is_delay_strict = !is_at_limit && interval.is_min_strict;
  action->is_lazy = true;
}

/* An object that waits in a call cannot take its timeout, and time must not stop for that. A timer
 * that expires once and has no limit can as well expire later. */
static bool may_be_overdue(const Builder *builder, const TimerLayout *timer) {
  return builder->layout->awaiting != NO_VARIABLE &&
         (timer->trigger->time_kind == UML_EVERY || !timer->trigger->interval.is_unbounded);
}

const Expr *add_expiry(Builder *builder, const TimerLayout *timer, const Origin *origin,
                       const Expr *guard, const Stmt *body) {
  ExprPool *pool = builder->pool;
  const bool repeats = timer->trigger->time_kind == UML_EVERY;
  const Stmt *settle =
      layout_set(builder->design, timer->status, repeats ? TIMER_RUNNING : TIMER_SPENT);
  const Expr *expires = expr_and(pool, expr_and(pool, guard, system_timer(builder, timer)->runs),
                                 expr_holds(pool, timer->status, TIMER_RUNNING));
  Origin *on_time = ARENA_NEW(builder->arena, Origin);
  *on_time = *origin;
  on_time->is_optional |= timer->trigger->interval.is_unbounded;
  if (may_be_overdue(builder, timer))
    body = builder_block(builder, "timeout in", timer->state->label, body);
  add_timed_action(builder, timer, on_time, expires,
                   stmt_then(pool, repeats ? restart(builder, timer) : settle, body), false);
  if (!may_be_overdue(builder, timer))
    return expires;
  const Expr *is_overdue = expr_and(pool, guard, expr_holds(pool, timer->status, TIMER_OVERDUE));
  builder_add_action(builder, origin, is_overdue, stmt_then(pool, settle, body));
  LIST_LAST(builder->actions).is_lazy = origin->is_optional;
  return expr_or(pool, expires, is_overdue);
}

const Expr *add_overdue(Builder *builder, const TimerLayout *timer) {
  ExprPool *pool = builder->pool;
  if (!may_be_overdue(builder, timer))
    return expr_constant(pool, 0);
  const UmlTrigger *trigger = timer->trigger;
  const bool repeats = trigger->time_kind == UML_EVERY;
  Origin *origin = builder_origin(builder, STEP_OVERDUE, timer->state);
  origin->trigger = trigger;
  origin->is_no_turn = true;
  add_timed_action(builder, timer, origin,
                   expr_and(pool, system_timer(builder, timer)->runs,
                            layout_is_set(builder->design, builder->layout->awaiting)),
                   stmt_then(pool, layout_set(builder->design, timer->status, TIMER_OVERDUE),
                             repeats ? restart(builder, timer) : NULL),
                   !repeats && !trigger->interval.is_max_strict);
  return expr_holds(pool, timer->status, TIMER_OVERDUE);
}

void add_waiting(Design *design) {
  System *system = design->system;
  ExprList any = {0};
  FOR_EACH (const ObjectLayout *layout, design->objects) {
    LIST_PUSH(system->arena, any, layout->is_urgent);
  }
  Origin *origin = ARENA_NEW(system->arena, Origin);
  origin->kind = STEP_WAIT;
  const Action wait = {.process = NO_PROCESS,
                       .name = "time passes",
                       .origin = origin,
                       .guard = expr_named(system->pool, "time may pass",
                                           expr_not(system->pool, expr_any(system->pool, any))),
                       .body = stmt_nothing(system->pool),
                       .is_lazy = true};
  system->is_timed = true;
  system->wait = system->actions.len;
  LIST_PUSH(system->arena, system->actions, wait);
}
