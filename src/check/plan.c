#include "src/check/plan.h"

#include "src/support/error.h"

#include <string.h>

#define KIND(kind) (1U << (kind))

static bool is_listed(const char *const *names, const char *name) {
  return names && g_strv_contains(names, name);
}

static bool all_exist(const UmlModel *model, const char *const *names, GError **error) {
  for (; names && *names; names++) {
    g_autoptr(GString) known = g_string_new("");
    bool exists = false;
    FOR_EACH (const UmlInteraction *scenario, model->interactions) {
      exists |= strcmp(scenario->name, *names) == 0;
      g_string_append_printf(known, "%s'%s'", known->len > 0 ? ", " : "", scenario->name);
    }
    if (!exists) {
      g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE,
                  "there is no scenario '%s'; the model has %s", *names,
                  known->len > 0 ? known->str : "none");
      return false;
    }
  }
  return true;
}

bool check_needs_observer(Check check) {
  return check.result->scenario || (check.property && check.property->kind == UML_PROPERTY_LTL);
}

bool check_is_about_deadlock(Check check) {
  if (!check.property)
    return check.result->kind == CHECK_DEADLOCK;
  const ActionExpr *formula = check.property->formula.expr;
  if (check.property->kind == UML_PROPERTY_INVARIANT && formula->kind == ACTION_OPERATOR &&
      formula->op == OP_NOT)
    return formula->operands[0]->kind == ACTION_DEADLOCK;
  return check.property->kind == UML_PROPERTY_REACHABLE && formula->kind == ACTION_DEADLOCK;
}

typedef struct {
  Arena *arena;
  Plan *plan;
  /* Checks are grouped by what they let the reductions do. */
  Task of_steps, of_states, of_queues;
} Planner;

/* What a scenario says of itself goes before the command line. */
static ScenarioOptions matching_of(const UmlInteraction *scenario, ScenarioOptions options) {
  if (scenario && scenario->start != UML_START_UNSAID)
    options.anywhere = scenario->start == UML_ANYWHERE;
  options.partial |= scenario && scenario->is_partial;
  return options;
}

static void add_check(Planner *planner, Result shape, const UmlProperty *property) {
  Plan *plan = planner->plan;
  const Check check = {ARENA_NEW(planner->arena, Result), property,
                       matching_of(shape.scenario, plan->options->scenario)};
  *check.result = shape;
  LIST_PUSH(planner->arena, plan->results, check.result);
  Task *task = &planner->of_steps;
  if (check_needs_observer(check)) {
    LIST_PUSH(planner->arena, plan->tasks, (Task){0});
    task = &LIST_LAST(plan->tasks);
  } else if (plan->options->reduces && shape.kind == CHECK_OVERFLOW) {
    task = &planner->of_queues;
  } else if (plan->options->reduces && property && !check_is_about_deadlock(check)) {
    task = &planner->of_states;
  }
  LIST_PUSH(planner->arena, task->checks, check);
}

static void add_scenarios(Planner *planner, guint kinds, Diagnostics *diagnostics) {
  const CheckOptions *options = planner->plan->options;
  FOR_EACH (const UmlInteraction *scenario, planner->plan->model->interactions) {
    const bool is_forbidden = is_listed(options->forbidden, scenario->name);
    const bool is_chosen = options->scenarios
                               ? is_listed(options->scenarios, scenario->name)
                               : (kinds & KIND(CHECK_SCENARIO)) && !scenario->is_fragment;
    if ((is_chosen || is_forbidden) && diagnostics_raise(diagnostics, &scenario->problems))
      add_check(planner,
                (Result){.kind = CHECK_SCENARIO,
                         .name = scenario->name,
                         .place = scenario->place,
                         .scenario = scenario,
                         .is_forbidden = (is_forbidden || scenario->is_forbidden) &&
                                         !scenario_is_about_all_runs(scenario)},
                NULL);
  }
}

static void add_properties(Planner *planner, guint kinds, Diagnostics *diagnostics) {
  FOR_EACH (const UmlProperty *property, planner->plan->model->properties) {
    if ((property->is_required || (kinds & KIND(CHECK_PROPERTY))) &&
        diagnostics_raise(diagnostics, &property->problems))
      add_check(planner,
                (Result){.kind = CHECK_PROPERTY,
                         .name = property->name,
                         .place = property->formula.place},
                property);
  }
}

Plan *plan_checks(Arena *arena, const UmlModel *model, const CheckOptions *options,
                  Diagnostics *diagnostics, GError **error) {
  if (!all_exist(model, options->scenarios, error) || !all_exist(model, options->forbidden, error))
    return NULL;
  Plan *plan = ARENA_NEW(arena, Plan);
  *plan = (Plan){.model = model, .options = options};
  Planner planner = {.arena = arena, .plan = plan};
  guint kinds = options->kinds;
  if (kinds == 0 && !options->scenarios)
    kinds = KIND(CHECK_SCENARIO) | KIND(CHECK_PROPERTY);
  add_scenarios(&planner, kinds, diagnostics);
  add_properties(&planner, kinds, diagnostics);
  if (options->kinds == 0 && plan->results.len == 0)
    kinds = KIND(CHECK_DEADLOCK) | KIND(CHECK_ASSERT) | KIND(CHECK_ERROR);
  for (CheckKind kind = CHECK_DEADLOCK; kind <= CHECK_COVERAGE; kind++) {
    if (kinds & KIND(kind))
      add_check(&planner, (Result){.kind = kind, .name = check_kind_name(kind)}, NULL);
  }
  const Task shared[] = {planner.of_steps, planner.of_states, planner.of_queues};
  for (guint i = 0; i < G_N_ELEMENTS(shared); i++) {
    if (shared[i].checks.len > 0)
      LIST_PUSH(arena, plan->tasks, shared[i]);
  }
  if (diagnostics->errors > 0)
    return NULL;
  if (plan->results.len == 0) {
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE,
                "nothing to check: the model has no %s; try --check deadlock",
                kinds == KIND(CHECK_SCENARIO)   ? "scenarios"
                : kinds == KIND(CHECK_PROPERTY) ? "properties"
                                                : "scenarios or properties");
    return NULL;
  }
  return plan;
}
