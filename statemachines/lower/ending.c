/* design_can_step() and design_repeat_ended_runs(): where a run ends. */
#include "statemachines/lower/network.h"
#include "statemachines/system/prediction.h"

static const Expr *is_void(const Design *design, Predictor *predictor, const Action *action) {
  const Prediction prediction = predict(predictor, action->body);
  return design->options.queues_grow
             ? prediction.fails
             : expr_or(design->system->pool, prediction.fails, prediction.overflows);
}

const Expr *design_can_step(Design *design, guint object) {
  System *system = design->system;
  ExprPool *pool = system->pool;
  g_autoptr(Predictor) predictor = predictor_new(system, NULL, NULL);
  ExprList any = {0};
  FOR_EACH (Action action, system->actions) {
    if (action.process != object || action.origin->is_optional || action.timer != 0)
      continue;
    const Expr *is_taken = expr_not(pool, is_void(design, predictor, &action));
    LIST_PUSH(system->arena, any, expr_and(pool, action.guard, is_taken));
  }
  /* To wait for an ended object's queue to empty does not cost a creator its turn. */
  if (object < design->objects.len && design->objects.items[object]->creates)
    LIST_PUSH(system->arena, any, design->is_draining);
  const Expr *is_kept_waiting = network_keeps_waiting(design, object);
  if (is_kept_waiting)
    LIST_PUSH(system->arena, any, is_kept_waiting);
  g_autofree char *name = g_strconcat(system->processes.items[object].name, " can step", NULL);
  return expr_named(pool, name, expr_any(pool, any));
}

/* No object has a step now that it must take. */
static const Expr *may_end(Design *design) {
  ExprPool *pool = design->system->pool;
  ExprList any = {0};
  for (guint i = 0; i < design->system->processes.len; i++)
    LIST_PUSH(design->system->arena, any, design_can_step(design, i));
  return expr_named(pool, "run may end", expr_not(pool, expr_any(pool, any)));
}

/* What keeps the optional steps and the timeouts from happening once the run has ended. */
static const Stmt *stop_optional_steps(Design *design) {
  System *system = design->system;
  const Expr *goes_on = expr_holds(system->pool, design->has_ended, 0);
  bool is_needed = system->is_timed;
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    if (action->origin->is_optional || action->timer != 0) {
      action->guard = expr_and(system->pool, action->guard, goes_on);
      is_needed = true;
    }
  }
  return is_needed ? layout_set(design, design->has_ended, 1) : stmt_nothing(system->pool);
}

/* ---- With time ---- */

/* A timeout is sure to fire, unless a step that fails or is held back keeps time from passing. */
static const Expr *awaits_timeout(const System *system) {
  ExprList any = {0};
  FOR_EACH (const Action action, system->actions) {
    const StepKind kind = action.origin->kind;
    if (action.timer != 0 && (kind == STEP_FIRE || kind == STEP_DELIVER) &&
        !action.origin->is_optional)
      LIST_PUSH(system->arena, any, action.guard);
  }
  return expr_and(system->pool, expr_any(system->pool, any),
                  system->actions.items[system->wait].guard);
}

static void stop_timers(const Design *design) {
  System *system = design->system;
  const Expr *goes_on = expr_holds(system->pool, design->has_ended, 0);
  for (guint i = 0; i < system->timers.len; i++)
    system->timers.items[i].runs = expr_and(system->pool, system->timers.items[i].runs, goes_on);
  Action *wait = &system->actions.items[system->wait];
  wait->guard = expr_or(system->pool, wait->guard, expr_not(system->pool, goes_on));
}

/* A run also ends at the limit of a timer whose every step fails or is held back, or within
 * the last tick before a strict one. */
static void end_at_void_timeouts(const Design *design, Action stay) {
  System *system = design->system;
  ExprPool *pool = system->pool;
  g_autoptr(Predictor) predictor = predictor_new(system, NULL, NULL);
  ExprList *taken = ARENA_ARRAY(system->arena, ExprList, system->timers.len);
  bool *may_be_void = ARENA_ARRAY(system->arena, bool, system->timers.len);
  FOR_EACH (const Action action, system->actions) {
    if (action.timer == 0)
      continue;
    const Expr *is_taken = expr_not(pool, is_void(design, predictor, &action));
    may_be_void[action.timer - 1] |= !expr_is_constant(is_taken, 1);
    LIST_PUSH(system->arena, taken[action.timer - 1], expr_and(pool, action.guard, is_taken));
  }
  for (guint i = 0; i < system->timers.len; i++) {
    const Timer timer = system->timers.items[i];
    if (!may_be_void[i] || timer.limit == NO_LIMIT)
      continue;
    Action end = stay;
    end.guard = expr_and(pool, expr_and(pool, timer.runs, stay.guard),
                         expr_not(pool, expr_any(pool, taken[i])));
    end.timer = i + 1;
    end.delay = timer.limit - timer.is_limit_strict;
    end.is_delay_strict = timer.is_limit_strict;
    LIST_PUSH(system->arena, system->actions, end);
  }
}

void design_repeat_ended_runs(Design *design) {
  System *system = design->system;
  Origin *origin = ARENA_NEW(system->arena, Origin);
  origin->kind = STEP_STAY;
  const Expr *guard = may_end(design);
  Action stay = {.process = NO_PROCESS,
                 .name = "the run has ended",
                 .origin = origin,
                 .guard = guard,
                 .body = stop_optional_steps(design),
                 .is_lazy = true};
  if (system->is_timed) {
    stop_timers(design);
    end_at_void_timeouts(design, stay);
    stay.guard = expr_and(system->pool, guard, expr_not(system->pool, awaits_timeout(system)));
  }
  LIST_PUSH(system->arena, system->actions, stay);
}
