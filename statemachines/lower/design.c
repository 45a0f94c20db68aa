#include "statemachines/lower/design.h"

#include "statemachines/lower/life.h"
#include "statemachines/lower/messages.h"
#include "statemachines/lower/network.h"
#include "statemachines/lower/parameters.h"
#include "statemachines/lower/steps.h"
#include "statemachines/lower/timers.h"
#include "statemachines/lower/values.h"
#include "statemachines/system/rewrite.h"
#include "uml/resolve.h"

/* A terminated object only discards, so any other step that finds it terminated at its end has
 * terminated it. */
static void announce_termination(Builder *builder) {
  const guint object = builder->layout->object->index;
  const Stmt *announce =
      stmt_if(builder->pool, builder->layout->is_terminated,
              builder_event(builder,
                            (Event){.kind = EVENT_TERMINATE, .sender = object, .receiver = object}),
              NULL);
  for (guint i = 0; i < builder->actions.len; i++) {
    Action *action = &builder->actions.items[i];
    bool may_terminate = action->origin->kind == STEP_CONTINUE;
    FOR_EACH (const UmlTransition *segment, action->origin->transitions) {
      const UmlVertex *target = segment->target;
      may_terminate |=
          target->kind == UML_TERMINATE || (target->kind == UML_FINAL && !parent_of(target));
    }
    if (may_terminate)
      action->body = stmt_then(builder->pool, action->body, announce);
  }
}

/* False after an error, or once it has added the object's class to `late`. */
static bool lower_object(Design *design, ObjectLayout *layout, GHashTable *late,
                         Diagnostics *diagnostics) {
  g_autoptr(GHashTable) parameters = g_hash_table_new(g_str_hash, g_str_equal);
  Builder builder = {.design = design,
                     .diagnostics = diagnostics,
                     .arena = design->system->arena,
                     .pool = design->system->pool,
                     .layout = layout,
                     .chart = layout->chart,
                     .parameters = parameters,
                     .choice = NO_VARIABLE,
                     .has_worked = NO_VARIABLE,
                     .scope = NO_VARIABLE,
                     .no_room = NO_VARIABLE};
  if (layout->chart && layout->chart->may_suspend)
    builder.has_worked = builder_temporary(&builder, "has worked", (Range){0});
  if (layout->chart)
    add_machine_steps(&builder);
  else
    add_environment_steps(&builder);
  add_ending(&builder);
  const Stmt *release = builder_block(&builder, "release caller", NULL, release_caller(&builder));
  const Stmt *forget =
      builder_block(&builder, "forget parameters", NULL, forget_parameters(&builder));
  for (guint i = 0; i < builder.actions.len; i++) {
    Action *action = &builder.actions.items[i];
    const StepKind kind = action->origin->kind;
    if (kind != STEP_DEFER && kind != STEP_QUIESCE && kind != STEP_SEND && kind != STEP_LOSE &&
        kind != STEP_OVERDUE)
      action->body =
          STATEMENTS(&builder, action->body, release, kind != STEP_DISCARD ? forget : NULL);
  }
  if (layout->life == NO_VARIABLE)
    announce_termination(&builder);
  excuse_failures(&builder);
  if (network_can_decide_late(design, layout->object) && builder_has_too_many_outcomes(&builder)) {
    g_hash_table_add(late, layout->object->type.referent);
    return false;
  }
  return builder_finish(&builder);
}

bool design_depends_on_size(const UmlModel *model, bool is_timed) {
  return model->creation || network_has_places(model, is_timed);
}

static Design *try_lowering(Arena *arena, const UmlModel *model, const DesignOptions *options,
                            GHashTable *late, Diagnostics *diagnostics) {
  Design *design = ARENA_NEW(arena, Design);
  System *system = system_new(arena);
  *design = (Design){.model = model,
                     .options = *options,
                     .system = system,
                     .survey = survey_model(arena, model, options->scenario)};
  FOR_EACH (const UmlSignal *signal, model->signals) {
    LIST_PUSH(arena, system->signal_names, signal->name ? signal->name : "");
  }
  system->grows_with_queues = model->creation != NULL;
  LIST_PUSH(arena, system->mark_names, "discard");
  if (!lay_out_objects(design, diagnostics))
    return NULL;
  design->network = network_new(design, late);
  FOR_EACH (ObjectLayout *layout, design->objects) {
    if (!lower_object(design, layout, late, diagnostics) ||
        !check_design_size(design, layout->object, diagnostics))
      return NULL;
  }
  add_deliveries(design);
  complete_lives(design);
  if (!check_design_size(design, model->objects.items[0], diagnostics))
    return NULL;
  if (options->is_timed)
    add_waiting(design);
  system_fold_constants(system);
  design->has_ended =
      system_add_variable(system, (Variable){.name = "run has ended", .process = NO_PROCESS});
  design->variable_count = system->variables.len;
  return design;
}

Design *design_lower(Arena *arena, const UmlModel *model, const DesignOptions *options,
                     Diagnostics *diagnostics) {
  if (options->is_timed && !diagnostics_raise(diagnostics, &model->time_problems))
    return NULL;
  GHashTable *late = arena_table(arena); /* see network.h */
  for (;;) {
    const guint known = g_hash_table_size(late);
    Design *design = try_lowering(arena, model, options, late, diagnostics);
    if (design || g_hash_table_size(late) == known)
      return design;
  }
}

const Expr *design_condition(Design *design, const ActionExpr *condition) {
  ExprPool *pool = design->system->pool;
  Evaluation evaluation = {.design = design};
  const Expr *value = evaluate_value(&evaluation, condition);
  return expr_and(pool, expr_not(pool, evaluation_fails(&evaluation, 0)), value);
}

/* ---- Deadlock ---- */

typedef struct {
  ExprPool *pool;
  const UmlStimulus *stimulus;
} Arrival;

static const Expr *as_if_arrived(const Expr *expr, void *data) {
  const Arrival *arrival = data;
  const UmlSignal *signal = arrival->stimulus->signal;
  if (expr->kind != EXPR_HEAD)
    return expr;
  const guint field = (guint)expr->value;
  if (field >= FIELD_ARGUMENT && field - FIELD_ARGUMENT < signal->parameters.len)
    return expr_constant(arrival->pool, arrival->stimulus->arguments[field - FIELD_ARGUMENT]);
  return expr_constant(arrival->pool, field == FIELD_SIGNAL ? (gint32)signal->index + 1 : 0);
}

/* A message from the environment is progress only if it fires a transition. */
static const Expr *would_fire(const Design *design, const UmlStimulus *stimulus) {
  const ObjectLayout *receiver = design->objects.items[stimulus->receiver->index];
  Arrival arrival = {design->system->pool, stimulus};
  g_auto(Rewriter) rewriter = {.pool = arrival.pool, .expr = as_if_arrived, .data = &arrival};
  return expr_and(arrival.pool, rewrite_expr(&rewriter, receiver->fires),
                  expr_and(arrival.pool, receiver->is_stable, arguments_live(design, stimulus)));
}

static const Expr *is_at_rest(const Design *design, const ObjectLayout *layout) {
  ExprPool *pool = design->system->pool;
  if (!layout->chart)
    return expr_constant(pool, 1);
  ExprList any = {0};
  FOR_EACH (const UmlVertex *vertex, layout->chart->machine->vertices) {
    if (is_state(vertex) && uml_is_end_state(layout->object, vertex))
      LIST_PUSH(design->system->arena, any, layout_is_active(design, layout, vertex));
  }
  return expr_or(pool, layout->is_terminated,
                 expr_and(pool, expr_any(pool, any), expr_not(pool, layout->is_calling)));
}

const Expr *design_is_stuck(Design *design, guint object) {
  ObjectLayout *layout = design->objects.items[object];
  if (layout->is_stuck)
    return layout->is_stuck;
  ExprList excuses = {0};
  LIST_PUSH(design->system->arena, excuses, layout->can_proceed);
  if (layout->has_mail)
    LIST_PUSH(design->system->arena, excuses, layout->has_mail);
  for (guint i = 0; i < design->survey->stimuli.len; i++) {
    if (design->survey->stimuli.items[i].receiver == layout->object)
      LIST_PUSH(design->system->arena, excuses,
                would_fire(design, &design->survey->stimuli.items[i]));
  }
  return layout->is_stuck =
             layout_name(design, layout, "is stuck", NULL,
                         expr_not(design->system->pool, expr_any(design->system->pool, excuses)));
}

const Expr *design_deadlock(Design *design) {
  Arena *arena = design->system->arena;
  ExprPool *pool = design->system->pool;
  ExprList all = {0};
  ExprList resting = {0};
  FOR_EACH (const ObjectLayout *layout, design->objects) {
    LIST_PUSH(arena, all, design_is_stuck(design, layout->object->index));
    LIST_PUSH(arena, resting, is_at_rest(design, layout));
  }
  LIST_PUSH(arena, all, expr_not(pool, expr_named(pool, "all at rest", expr_all(pool, resting))));
  return expr_named(pool, "deadlock", expr_all(pool, all));
}
