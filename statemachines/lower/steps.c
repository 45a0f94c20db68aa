#include "statemachines/lower/steps.h"

#include "statemachines/lower/behaviors.h"
#include "statemachines/lower/exits.h"
#include "statemachines/lower/firing.h"
#include "statemachines/lower/guards.h"
#include "statemachines/lower/life.h"
#include "statemachines/lower/messages.h"
#include "statemachines/lower/parameters.h"
#include "statemachines/lower/scopes.h"
#include "statemachines/lower/timers.h"

#define ALL(builder, ...)                                                                          \
  expr_all((builder)->pool,                                                                        \
           (ExprList){.items = (const Expr *[]){__VA_ARGS__},                                      \
                      .len = sizeof((const Expr *[]){__VA_ARGS__}) / sizeof(const Expr *)})

static const Expr *is_active(const Builder *builder, const UmlVertex *vertex) {
  return layout_is_active(builder->design, builder->layout, vertex);
}

static const Expr *has_input(const Builder *builder) {
  return expr_not(builder->pool, expr_is(builder->pool, head_signal(builder), 0));
}

static const Stmt *on_queue(const Builder *builder, StmtKind kind) {
  return stmt_new(builder->pool, (Stmt){.kind = kind, .index = builder->layout->object->index});
}

static void add_segments(Arena *arena, Origin *origin, RouteList routes) {
  FOR_EACH (const Route *route, routes) {
    LIST_PUSH(arena, origin->transitions, route->segment);
    add_segments(arena, origin, route->next);
  }
}

static Origin *origin_of(const Builder *builder, const Compound *compound,
                         const UmlTrigger *trigger) {
  Origin *origin = ARENA_NEW(builder->arena, Origin);
  *origin = (Origin){.kind = STEP_FIRE, .object = builder->layout->object, .trigger = trigger};
  const UmlTransition *first = compound->route->segment;
  LIST_PUSH(builder->arena, origin->transitions, first);
  for (guint i = 1; i < compound->joined.len; i++)
    LIST_PUSH(builder->arena, origin->transitions, compound->joined.items[i]);
  add_segments(builder->arena, origin, compound->route->next);
  return origin;
}

/* ---- Transitions with triggers ---- */

static const Expr *has_priority(Builder *builder, const Compound *compound,
                                const UmlTrigger *trigger) {
  const UmlVertex *source = compound_source(compound);
  const Expr *enabled = expr_and(builder->pool, is_active(builder, source),
                                 enabling_of(builder, compound, trigger).may);
  if (!trigger_takes_message(trigger))
    return enabled;
  return expr_and(builder->pool, enabled,
                  expr_not(builder->pool, is_claimed_below(builder, source)));
}

/* One signal, several regions: every transition is chosen before any fires. */
static const Stmt *choose_transitions(Builder *builder, CompoundList sharers) {
  StmtList all = {0};
  FOR_EACH (const Compound *compound, sharers) {
    const UmlTriggerList triggers = compound->route->segment->triggers;
    for (guint i = 0; i < triggers.len; i++) {
      const UmlTrigger *trigger = triggers.items[i];
      if (!trigger_takes_message(trigger))
        continue;
      const Expr *enabled = has_priority(builder, compound, trigger);
      const Stmt *check = enabling_of(builder, compound, trigger).check;
      const Stmt *scope = enter_scope(builder, compound, trigger);
      const Stmt *bind = bind_arguments(builder, trigger);
      const Stmt *choose = STATEMENTS(
          builder, check, scope, bind,
          move_arguments(builder, trigger, ARGUMENT_QUEUED, ARGUMENT_KEPT),
          layout_set(builder->design, builder->layout->chosen[compound->index], (gint32)i + 1));
      LIST_PUSH(builder->arena, all, stmt_if(builder->pool, enabled, choose, NULL));
    }
  }
  return builder_block(builder, "choose transitions", NULL, stmt_sequence(builder->pool, all));
}

typedef struct {
  CompoundList sharers;
  const Stmt *choose;
  ExprList spontaneous; /* the guards of steps that need no message and no completion */
  ExprList urgent;      /* of those, the ones that let no time pass */
} Dispatch;

static const Stmt *drop_rivals(const Builder *builder, const Compound *compound,
                               CompoundList sharers) {
  StmtList all = {0};
  FOR_EACH (const Compound *rival, sharers) {
    if (compounds_conflict(builder->chart, compound, rival))
      LIST_PUSH(builder->arena, all,
                stmt_set(builder->pool, builder->layout->chosen[rival->index], 0));
  }
  return stmt_sequence(builder->pool, all);
}

static void add_chosen_steps(Builder *builder, const Compound *compound, const Stmt *firing) {
  const guint chosen = builder->layout->chosen[compound->index];
  const Expr *always = expr_constant(builder->pool, 1);
  const UmlTriggerList triggers = compound->route->segment->triggers;
  for (guint i = 0; i < triggers.len; i++) {
    const UmlTrigger *trigger = triggers.items[i];
    if (!trigger_takes_message(trigger))
      continue;
    builder_add_continuation(
        builder, origin_of(builder, compound, trigger), chosen, (gint32)i + 1, always,
        STATEMENTS(builder, enter_scope(builder, compound, trigger),
                   move_arguments(builder, trigger, ARGUMENT_KEPT, ARGUMENT_ASSIGNED), firing));
    const Enabling enabling = enabling_of(builder, compound, trigger);
    /* A guard that is not understood may have been false. */
    if (enabling.may != enabling.must)
      builder_add_continuation(builder,
                               builder_origin(builder, STEP_CONTINUE, compound_source(compound)),
                               chosen, (gint32)i + 1, always, stmt_set(builder->pool, chosen, 0));
  }
}

static void add_triggered(Builder *builder, Dispatch *dispatch, const Compound *compound,
                          const Stmt *firing) {
  const bool is_shared = builder->chart->shares_signal[compound->index];
  const UmlTriggerList triggers = compound->route->segment->triggers;
  if (is_shared)
    firing = stmt_then(builder->pool, drop_rivals(builder, compound, dispatch->sharers), firing);
  if (is_shared || triggers.len > 1)
    firing = builder_block(builder, "fire from", compound_source(compound)->label, firing);
  FOR_EACH (const UmlTrigger *trigger, triggers) {
    const Expr *guard = expr_and(builder->pool, has_priority(builder, compound, trigger),
                                 builder->layout->is_stable);
    const Stmt *receive = NULL;
    if (trigger_takes_message(trigger))
      receive = STATEMENTS(builder,
                           is_shared ? stmt_then(builder->pool, dispatch->choose,
                                                 enter_scope(builder, compound, trigger))
                                     : bind_arguments(builder, trigger),
                           move_arguments(builder, trigger, ARGUMENT_QUEUED, ARGUMENT_ASSIGNED),
                           take_message(builder, false));
    const Enabling enabling = enabling_of(builder, compound, trigger);
    Origin *origin = origin_of(builder, compound, trigger);
    origin->is_optional = !trigger_takes_message(trigger) && enabling.may != enabling.must;
    const Stmt *body =
        STATEMENTS(builder, enabling.check, receive, on_queue(builder, STMT_FLUSH), firing);
    const TimerLayout *timer = timer_of(builder, compound_source(compound), trigger);
    if (timer)
      guard = add_expiry(builder, timer, origin, guard, body);
    else
      builder_add_action(builder, origin, guard, body);
    if (!trigger_takes_message(trigger))
      LIST_PUSH(builder->arena, dispatch->spontaneous, guard);
    if (trigger->kind == UML_TRIGGER_CHANGE && !origin->is_optional)
      LIST_PUSH(builder->arena, dispatch->urgent, guard);
    if (trigger_takes_message(trigger) && enabling.may == enabling.must)
      LIST_LAST(builder->actions).precedence = PRECEDENCE_FIRST;
  }
  if (is_shared)
    add_chosen_steps(builder, compound, firing);
}

/* A timeout that fires nothing is lost. That is no progress, so it does not prevent a deadlock. */
static void add_lost_timeout(Builder *builder, const TimerLayout *timer) {
  ExprPool *pool = builder->pool;
  ExprList any = {0};
  FOR_EACH (const Compound *compound, vertex_facts(builder->chart, timer->state)->outgoing) {
    FOR_EACH (const UmlTrigger *trigger, compound->route->segment->triggers) {
      if (triggers_share_timer(trigger, timer->trigger))
        LIST_PUSH(builder->arena, any, enabling_of(builder, compound, trigger).must);
    }
  }
  const Expr *active = is_active(builder, timer->state);
  const Expr *has_no_way = expr_not(pool, expr_any(pool, any));
  const Expr *is_lost = timer->trigger->time_kind == UML_AT
                            ? expr_or(pool, expr_not(pool, active), has_no_way)
                            : expr_and(pool, active, has_no_way);
  Origin *origin = builder_origin(builder, STEP_LOSE, timer->state);
  origin->trigger = timer->trigger;
  origin->is_no_turn = true;
  add_expiry(builder, timer, origin, expr_and(pool, is_lost, builder->layout->is_stable), NULL);
}

static void add_timer_steps(Builder *builder, Dispatch *dispatch, const UmlVertex *state) {
  const TimerLayoutList timers = builder->layout->timers[state->index];
  for (guint i = 0; i < timers.len; i++) {
    add_lost_timeout(builder, &timers.items[i]);
    const Expr *is_overdue = add_overdue(builder, &timers.items[i]);
    LIST_PUSH(builder->arena, dispatch->urgent, is_overdue);
  }
}

/* ---- Transitions with none ---- */

static const Expr *is_staying(const Builder *builder, const UmlVertex *vertex) {
  return expr_not(builder->pool, is_being_left(builder, vertex->region));
}

static void add_untriggered(Builder *builder, Dispatch *dispatch, const Compound *compound,
                            const Stmt *firing) {
  const UmlVertex *source = compound_source(compound);
  const ObjectLayout *layout = builder->layout;
  const Enabling enabling = enabling_of(builder, compound, NULL);
  Origin *origin = origin_of(builder, compound, NULL);
  if (!is_state(source)) {
    builder_add_continuation(builder, origin, layout->regions[source->region->index].active,
                             vertex_facts(builder->chart, source)->value,
                             expr_and(builder->pool, enabling.may, is_staying(builder, source)),
                             stmt_then(builder->pool, enabling.check, firing));
    return;
  }
  /* A join is enabled even if all its sources are quiescent. */
  const Expr *guard =
      ALL(builder,
          compound_joins(compound) ? is_active(builder, source)
                                   : layout_is_ready(builder->design, layout, source),
          enabling.may, expr_not(builder->pool, layout->in_compound));
  origin->is_optional = compound_joins(compound) && enabling.may != enabling.must;
  if (compound_joins(compound))
    LIST_PUSH(builder->arena, dispatch->spontaneous, guard);
  /* An internal transition leaves the state active, with its completion event consumed. */
  const Stmt *consume =
      compound->route->segment->kind == UML_INTERNAL
          ? layout_set(builder->design, layout->regions[source->region->index].quiescent, 1)
          : NULL;
  builder_add_action(builder, origin, guard,
                     STATEMENTS(builder, enabling.check,
                                builder->chart->has_activity || compound_joins(compound)
                                    ? on_queue(builder, STMT_FLUSH)
                                    : NULL,
                                consume, firing));
}

/* An enabled join is a completion transition that waits to fire, though its sources be quiescent.
 */
static void put_joins_first(Builder *builder) {
  ObjectLayout *layout = builder->layout;
  ExprList any = {0};
  FOR_EACH (const Compound *compound, builder->chart->compounds) {
    if (compound_joins(compound))
      LIST_PUSH(builder->arena, any, enabling_of(builder, compound, NULL).must);
  }
  if (any.len > 0)
    layout->is_stable =
        layout_name(builder->design, layout, "stable with no join enabled", NULL,
                    expr_and(builder->pool, layout->is_stable,
                             expr_not(builder->pool, expr_any(builder->pool, any))));
}

/* A state with no enabled completion transition quiesces, and a pseudostate with none fails. There,
 * guards that are not understood are taken to cover what the others leave. */
static void add_dead_end(Builder *builder, const UmlVertex *vertex) {
  ExprPool *pool = builder->pool;
  const ObjectLayout *layout = builder->layout;
  const VertexFacts *facts = vertex_facts(builder->chart, vertex);
  if (facts->value == 0 || (is_state(vertex) && facts->completions.len == 0))
    return;
  ExprList any = {0};
  bool has_else = false;
  bool is_complete = true;
  FOR_EACH (const Compound *compound, facts->completions) {
    const Enabling enabling = enabling_of(builder, compound, NULL);
    const ActionExpr *guard = compound->route->segment->guard.expr;
    LIST_PUSH(builder->arena, any, is_state(vertex) ? enabling.must : enabling.may);
    has_else |= guard && guard->kind == ACTION_ELSE;
    is_complete &= compound->route->next.len == 0;
  }
  if (has_else && is_complete && facts->completions.len == vertex->outgoing.len)
    return;
  const Expr *has_no_way = expr_not(pool, expr_any(pool, any));
  if (is_state(vertex)) {
    if (!expr_is_constant(has_no_way, 0))
      builder_add_action(
          builder, builder_origin(builder, STEP_QUIESCE, vertex),
          ALL(builder, layout_is_ready(builder->design, layout, vertex), has_no_way,
              expr_not(pool, layout->in_compound)),
          layout_set(builder->design, layout->regions[vertex->region->index].quiescent, 1));
    return;
  }
  const Stmt fail = {
      .kind = STMT_FAIL,
      .failure = FAILURE_ERROR,
      .text =
          arena_printf(builder->arena, "no transition out of '%s' has a true guard", vertex->label),
      .place = vertex->place};
  builder_add_continuation(builder, builder_origin(builder, STEP_STUCK, vertex),
                           layout->regions[vertex->region->index].active, facts->value,
                           expr_and(pool, has_no_way, is_staying(builder, vertex)),
                           stmt_new(pool, fail));
}

static void add_activity(Builder *builder, Dispatch *dispatch, const UmlVertex *state) {
  const guint doing = builder->layout->regions[state->region->index].doing;
  const Origin *origin = builder->origin = builder_origin(builder, STEP_ACTIVITY, state);
  const Expr *guard =
      ALL(builder, is_active(builder, state), layout_is_set(builder->design, doing),
          activity_may_run(builder, state), expr_not(builder->pool, builder->layout->is_calling));
  LIST_PUSH(builder->arena, dispatch->spontaneous, guard);
  builder_add_action(builder, origin, guard,
                     lower_behavior(builder, &state->activity, "do", state->label,
                                    stmt_set(builder->pool, doing, 0)));
}

/* ---- Messages that fire nothing ---- */

static const Expr *is_among(const Builder *builder, UmlStimulusList stimuli) {
  ExprList any = {0};
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  FOR_EACH (UmlStimulus stimulus, stimuli) {
    if (stimulus.receiver == builder->layout->object &&
        g_hash_table_add(seen, (gpointer)stimulus.signal))
      LIST_PUSH(builder->arena, any,
                expr_is(builder->pool, head_signal(builder), (gint32)stimulus.signal->index + 1));
  }
  return expr_any(builder->pool, any);
}

/* Discarding the environment's messages is no turn, or they could keep a timeout from coming. */
static void add_discards(Builder *builder, const Expr *guard) {
  ExprPool *pool = builder->pool;
  const Design *design = builder->design;
  const Stmt *count = stmt_if(pool, is_among(builder, design->model->stimuli), NULL,
                              builder_mark(builder, MARK_DISCARD));
  const Stmt *body = stmt_if(pool, builder->layout->is_terminated, take_message(builder, true),
                             stmt_then(pool, count, take_message(builder, false)));
  const Expr *is_foreign = is_among(builder, design->survey->foreign_stimuli);
  const Expr *origins[] = {expr_not(pool, is_foreign), is_foreign};
  for (guint i = 0; i < G_N_ELEMENTS(origins); i++) {
    Origin *origin = builder_origin(builder, STEP_DISCARD, NULL);
    origin->is_no_turn = origins[i] == is_foreign;
    builder_add_action(builder, origin, expr_and(pool, guard, origins[i]), body);
    LIST_LAST(builder->actions).precedence = PRECEDENCE_LAST;
  }
}

static void add_defer_and_discard(Builder *builder) {
  ExprPool *pool = builder->pool;
  const Design *design = builder->design;
  ObjectLayout *layout = builder->layout;
  const UmlRegionList top = builder->chart->machine->regions;
  layout->fires = fires_in(builder, top, false);
  const Expr *is_unused = ALL(builder, has_input(builder), layout->is_stable,
                              expr_not(pool, layout_name(design, layout, "message fires", NULL,
                                                         fires_in(builder, top, true))));
  const Expr *deferred = is_deferred(builder);
  design->system->processes.items[layout->object->index].defers = !expr_is_constant(deferred, 0);
  builder_add_action(builder, builder_origin(builder, STEP_DEFER, NULL),
                     expr_and(pool, is_unused, deferred), on_queue(builder, STMT_DEFER));
  LIST_LAST(builder->actions).precedence = PRECEDENCE_LAST;
  add_discards(builder, expr_and(pool, is_unused, expr_not(pool, deferred)));
}

/* The paper's Ready, with `spontaneous` as the steps that need no message and no completion. */
static const Expr *is_ready(const Builder *builder, const char *name, ExprList spontaneous) {
  ExprPool *pool = builder->pool;
  const ObjectLayout *layout = builder->layout;
  const Expr *has_step =
      expr_or(pool, expr_or(pool, has_input(builder), expr_not(pool, layout->is_stable)),
              expr_any(pool, spontaneous));
  return layout_name(
      builder->design, layout, name, NULL,
      expr_and(pool, expr_not(pool, layout_is_set(builder->design, layout->awaiting)), has_step));
}

void add_machine_steps(Builder *builder) {
  ObjectLayout *layout = builder->layout;
  const Chart *chart = builder->chart;
  const bool is_timed = builder->design->options.is_timed;
  Dispatch dispatch = {0};
  if (is_timed)
    lay_out_timers(builder);
  FOR_EACH (const Compound *compound, chart->compounds) {
    if (chart->shares_signal[compound->index])
      LIST_PUSH(builder->arena, dispatch.sharers, compound);
  }
  put_joins_first(builder);
  dispatch.choose = choose_transitions(builder, dispatch.sharers);
  FOR_EACH (const Compound *compound, chart->compounds) {
    builder->origin = origin_of(builder, compound, NULL);
    const StmtList starts = lower_firing(builder, compound);
    FOR_EACH (const Stmt *firing, starts) {
      if (compound->route->segment->triggers.len > 0)
        add_triggered(builder, &dispatch, compound, firing);
      else
        add_untriggered(builder, &dispatch, compound, firing);
    }
  }
  FOR_EACH (const UmlVertex *vertex, chart->machine->vertices) {
    add_dead_end(builder, vertex);
    if (vertex->activity.stmt)
      add_activity(builder, &dispatch, vertex);
    if (is_timed)
      add_timer_steps(builder, &dispatch, vertex);
  }
  add_exit_actions(builder);
  add_defer_and_discard(builder);
  separate_scopes(builder);
  layout->can_proceed = is_ready(builder, "has a step", dispatch.spontaneous);
  if (is_timed)
    layout->is_urgent = is_ready(builder, "has an urgent step", dispatch.urgent);
}

void add_environment_steps(Builder *builder) {
  ExprPool *pool = builder->pool;
  const Design *design = builder->design;
  ObjectLayout *layout = builder->layout;
  FOR_EACH (UmlStimulus stimulus, design->survey->stimuli) {
    if (stimulus.sender != layout->object)
      continue;
    const guint receiver = stimulus.receiver->index;
    if (stimulus.is_sample)
      builder->design->sampled = stimulus.signal;
    ExprList arguments = {0};
    for (guint i = 0; i < stimulus.signal->parameters.len; i++)
      LIST_PUSH(builder->arena, arguments, expr_constant(pool, stimulus.arguments[i]));
    Origin *origin = builder_origin(builder, STEP_SEND, NULL);
    origin->is_optional = origin->is_no_turn = true;
    const Message message = {stimulus.receiver, stimulus.signal, arguments};
    builder_add_action(builder, origin,
                       ALL(builder, expr_is(pool, expr_head(pool, receiver, FIELD_SIGNAL), 0),
                           expr_not(pool, design->objects.items[receiver]->is_terminated),
                           arguments_live(design, &stimulus)),
                       send_message(builder, message, LEG_DIRECT));
    LIST_LAST(builder->actions).name = arena_printf(builder->arena, "send %s to %s",
                                                    stimulus.signal->name, stimulus.receiver->name);
  }
  if (design->system->processes.items[layout->object->index].capacity == 0)
    return;
  layout->can_proceed = layout->is_urgent = has_input(builder);
  builder_add_action(builder, builder_origin(builder, STEP_RECEIVE, NULL), has_input(builder),
                     take_message(builder, false));
}
