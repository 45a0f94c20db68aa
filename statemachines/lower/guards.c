#include "statemachines/lower/guards.h"

#include "statemachines/lower/timers.h"
#include "statemachines/lower/values.h"

typedef struct {
  const Expr *may, *must;
} Truth;

const Expr *head_signal(const Builder *builder) {
  return expr_head(builder->pool, builder->layout->object->index, FIELD_SIGNAL);
}

static void add_matches(const Builder *builder, const UmlTrigger *trigger, ExprList *any) {
  FOR_EACH (const UmlSignal *signal,
            builder->design->survey->specials[trigger->message.signal->index]) {
    LIST_PUSH(builder->arena, *any,
              expr_is(builder->pool, head_signal(builder), (gint32)signal->index + 1));
  }
}

static void add_named(const Builder *builder, const UmlTriggerList *triggers, ExprList *any) {
  FOR_EACH (const UmlTrigger *trigger, *triggers) {
    if (trigger->kind == UML_TRIGGER_MESSAGE)
      add_matches(builder, trigger, any);
  }
}

/* The first input message is one that this trigger of `state` takes. UML 2.5.1, 13.3.3.2: "any"
 * leaves out what another trigger of the same vertex names. On a port it has a signal, which is
 * the general of all that comes that way. */
static const Expr *matches_head(const Builder *builder, const UmlTrigger *trigger,
                                const UmlVertex *state) {
  ExprPool *pool = builder->pool;
  ExprList own = {0};
  if (trigger->message.signal)
    add_matches(builder, trigger, &own);
  if (trigger->kind == UML_TRIGGER_MESSAGE)
    return expr_any(pool, own);
  ExprList others = {0};
  LIST_PUSH(builder->arena, others, expr_is(pool, head_signal(builder), 0));
  FOR_EACH (const UmlTransition *transition, state->outgoing) {
    add_named(builder, &transition->triggers, &others);
  }
  add_named(builder, &state->deferred, &others);
  const Expr *unnamed = expr_not(pool, expr_any(pool, others));
  return trigger->message.signal ? expr_and(pool, expr_any(pool, own), unnamed) : unnamed;
}

/* ---- Guards ---- */

static Truth truth_of(Evaluation *evaluation, const ActionExpr *guard) {
  ExprPool *pool = evaluation->builder->pool;
  if (!guard || guard->kind == ACTION_UNKNOWN)
    return (Truth){expr_constant(pool, 1), expr_constant(pool, !guard)};
  const Expr *value = evaluate_value(evaluation, guard);
  return (Truth){value, value};
}

static bool is_else(const UmlTransition *transition) {
  return transition->guard.expr && transition->guard.expr->kind == ACTION_ELSE;
}

/* The guard of `rival` is true or fails, where `trigger` gives it its parameters and attributes. */
static const Expr *is_surely_met(const Evaluation *evaluation, const UmlTransition *rival,
                                 const UmlTrigger *trigger) {
  Evaluation aside = {
      .design = evaluation->design, .builder = evaluation->builder, .trigger = trigger};
  const Expr *value = truth_of(&aside, rival->guard.expr).must;
  return expr_or(evaluation->builder->pool, value, evaluation_fails(&aside, 0));
}

static bool is_same_event(const Builder *builder, const UmlTrigger *a, const UmlTrigger *b) {
  if (builder->design->options.is_timed && (a->has_interval || b->has_interval))
    return triggers_share_timer(a, b);
  return a->kind == b->kind && g_strcmp0(a->expression.text, b->expression.text) == 0;
}

/* When the sibling takes the event at hand, and so leaves nothing to the `else`. */
static const Expr *rivals_else(const Evaluation *evaluation, const UmlTransition *sibling,
                               bool is_triggered) {
  const Builder *builder = evaluation->builder;
  const UmlTrigger *own = evaluation->trigger;
  if (!is_triggered)
    return sibling->triggers.len == 0 ? is_surely_met(evaluation, sibling, own)
                                      : expr_constant(builder->pool, 0);
  ExprList any = {0};
  FOR_EACH (const UmlTrigger *trigger, sibling->triggers) {
    if (trigger_takes_message(trigger) && trigger_takes_message(own))
      LIST_PUSH(builder->arena, any,
                expr_and(builder->pool, matches_head(builder, trigger, sibling->source),
                         is_surely_met(evaluation, sibling, trigger)));
    else if (is_same_event(builder, trigger, own))
      return is_surely_met(evaluation, sibling, trigger);
  }
  return expr_any(builder->pool, any);
}

/* With a sibling that is not understood, either it or the `else` is enabled. Saying
 * that the `else` must be keeps the state from discarding or quiescing. */
static Truth guard_of(Evaluation *evaluation, const UmlTransition *segment) {
  if (!is_else(segment))
    return truth_of(evaluation, segment->guard.expr);
  ExprPool *pool = evaluation->builder->pool;
  ExprList any = {0};
  FOR_EACH (const UmlTransition *sibling, segment->source->outgoing) {
    if (!is_else(sibling))
      LIST_PUSH(evaluation->builder->arena, any,
                rivals_else(evaluation, sibling, segment->triggers.len > 0));
  }
  const Expr *value = expr_not(pool, expr_any(pool, any));
  return (Truth){value, value};
}

/* A later guard is read only if the earlier ones hold. */
static void conjoin(Evaluation *evaluation, Truth *all, Truth more) {
  ExprPool *pool = evaluation->builder->pool;
  *all = (Truth){expr_and(pool, all->may, more.may), expr_and(pool, all->must, more.must)};
  evaluation->path = all->may;
}

static void conjoin_routes(Evaluation *evaluation, Truth *all, RouteList routes) {
  FOR_EACH (const Route *route, routes) {
    conjoin(evaluation, all, guard_of(evaluation, route->segment));
    conjoin_routes(evaluation, all, route->next);
  }
}

static Enabling compute_enabling(Builder *builder, const Compound *compound,
                                 const UmlTrigger *trigger) {
  ExprPool *pool = builder->pool;
  const UmlTransition *first = compound->route->segment;
  Evaluation evaluation = {.design = builder->design, .builder = builder, .trigger = trigger};
  Truth all = truth_of(&evaluation, NULL);
  const Expr *context = all.may;
  if (trigger && trigger_takes_message(trigger))
    context = matches_head(builder, trigger, first->source);
  if (trigger && trigger->kind == UML_TRIGGER_CHANGE)
    conjoin(&evaluation, &all, truth_of(&evaluation, trigger->expression.expr));
  conjoin(&evaluation, &all, guard_of(&evaluation, first));
  FOR_EACH (const UmlTransition *segment, compound->joined) {
    context = expr_and(pool, context,
                       layout_has_completed(builder->design, builder->layout, segment->source));
    if (segment != first)
      conjoin(&evaluation, &all, guard_of(&evaluation, segment));
  }
  conjoin_routes(&evaluation, &all, compound->route->next);
  const Expr *fails = evaluation_fails(&evaluation, 0);
  return (Enabling){expr_and(pool, context, expr_or(pool, fails, all.may)),
                    expr_and(pool, context, expr_or(pool, fails, all.must)),
                    evaluation_then(&evaluation, NULL)};
}

Enabling enabling_of(Builder *builder, const Compound *compound, const UmlTrigger *trigger) {
  const UmlTriggerList triggers = compound->route->segment->triggers;
  Enabling *known = (Enabling *)builder_recall(builder, MEMO_ENABLED, compound);
  if (!known) {
    known = ARENA_ARRAY(builder->arena, Enabling, MAX(triggers.len, 1));
    for (guint i = 0; i < MAX(triggers.len, 1); i++)
      known[i] = compute_enabling(builder, compound, triggers.len > 0 ? triggers.items[i] : NULL);
    builder_remember(builder, MEMO_ENABLED, compound, known);
  }
  guint position = 0;
  while (trigger && triggers.items[position] != trigger)
    position++;
  return known[position];
}

/* ---- Priorities ---- */

static const Expr *takes(Builder *builder, const UmlVertex *state, bool surely) {
  ExprList any = {0};
  FOR_EACH (const Compound *compound, vertex_facts(builder->chart, state)->outgoing) {
    FOR_EACH (const UmlTrigger *trigger, compound->route->segment->triggers) {
      if (!trigger_takes_message(trigger))
        continue;
      const Enabling enabling = enabling_of(builder, compound, trigger);
      LIST_PUSH(builder->arena, any, surely ? enabling.must : enabling.may);
    }
  }
  return expr_any(builder->pool, any);
}

static const Expr *defers(const Builder *builder, const UmlVertex *state) {
  ExprList any = {0};
  FOR_EACH (const UmlTrigger *trigger, state->deferred) {
    if (trigger_takes_message(trigger))
      LIST_PUSH(builder->arena, any, matches_head(builder, trigger, state));
  }
  return expr_any(builder->pool, any);
}

static void push_if_active(const Builder *builder, ExprList *any, const UmlVertex *state,
                           const Expr *condition) {
  if (!expr_is_constant(condition, 0))
    LIST_PUSH(builder->arena, *any,
              expr_and(builder->pool, layout_is_active(builder->design, builder->layout, state),
                       condition));
}

const Expr *is_claimed_below(Builder *builder, const UmlVertex *state) {
  ExprPool *pool = builder->pool;
  const Expr *known = builder_recall(builder, MEMO_CLAIMED, state);
  if (known)
    return known;
  ExprList any = {0};
  FOR_EACH (const UmlRegion *region, state->regions) {
    FOR_EACH (const UmlVertex *inner, region->vertices) {
      const Expr *own = expr_or(pool, takes(builder, inner, true), defers(builder, inner));
      push_if_active(builder, &any, inner, expr_or(pool, own, is_claimed_below(builder, inner)));
    }
  }
  return builder_remember(builder, MEMO_CLAIMED, state,
                          layout_name(builder->design, builder->layout, "message claimed inside",
                                      state->label, expr_any(pool, any)));
}

const Expr *fires_in(Builder *builder, UmlRegionList regions, bool surely) {
  ExprPool *pool = builder->pool;
  ExprList any = {0};
  FOR_EACH (const UmlRegion *region, regions) {
    FOR_EACH (const UmlVertex *state, region->vertices) {
      const Expr *own = takes(builder, state, surely);
      own = expr_and(pool, own, expr_not(pool, is_claimed_below(builder, state)));
      push_if_active(builder, &any, state,
                     expr_or(pool, own, fires_in(builder, state->regions, surely)));
    }
  }
  return expr_any(pool, any);
}

const Expr *is_deferred(const Builder *builder) {
  ExprList any = {0};
  FOR_EACH (const UmlVertex *state, builder->chart->machine->vertices) {
    push_if_active(builder, &any, state, defers(builder, state));
  }
  return layout_name(builder->design, builder->layout, "defers message", NULL,
                     expr_any(builder->pool, any));
}
