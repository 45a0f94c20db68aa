#include "src/check/plan.h"

#include "base/error.h"

#include <string.h>

#define KIND(kind) (1U << (kind))

static bool is_listed(const char *const *names, const UmlInteraction *scenario) {
  return names && (g_strv_contains(names, scenario->name) ||
                   (scenario->family && g_strv_contains(names, scenario->family)));
}

static bool all_exist(const UmlModel *model, const char *const *names, GError **error) {
  for (; names && *names; names++) {
    g_autoptr(GString) known = g_string_new("");
    bool exists = false;
    FOR_EACH (const UmlInteraction *scenario, model->interactions) {
      exists |= strcmp(scenario->name, *names) == 0 || g_strcmp0(scenario->family, *names) == 0;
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

bool check_is_timed(const UmlModel *model, const CheckOptions *options,
                    const UmlInteraction *scenario) {
  return options->is_timed || model->timing == UML_TIMED ||
         (scenario && scenario->durations.len > 0);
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

void leave_unchecked(Result *result, const char *reason) {
  *result = (Result){.kind = result->kind,
                     .name = result->name,
                     .place = result->place,
                     .scenario = result->scenario,
                     .is_forbidden = result->is_forbidden,
                     .is_timed = result->is_timed,
                     .reason = reason,
                     .is_unchecked = true};
}

const char *reason_of_error(Arena *arena, DiagnosticList problems) {
  FOR_EACH (const Diagnostic *problem, problems) {
    if (problem->severity == SEVERITY_ERROR)
      return arena_printf(arena, "it has an error: %s", problem->message);
  }
  if (problems.len == 0)
    return "it has an error";
  return arena_printf(arena, "--strict refuses a warning: %s", problems.items[0]->message);
}

typedef struct {
  Arena *arena;
  Plan *plan;
  Diagnostics *diagnostics;
  bool translates;
  guint unreadable; /* properties */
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
  check.result->is_timed =
      shape.kind == CHECK_TIMELOCK || check_is_timed(plan->model, plan->options, shape.scenario);
  LIST_PUSH(planner->arena, plan->results, check.result);
  Task *task = &planner->of_steps;
  if (check_needs_observer(check) || shape.kind == CHECK_TIMELOCK) {
    LIST_PUSH(planner->arena, plan->tasks, (Task){0});
    task = &LIST_LAST(plan->tasks);
  } else if (plan->options->reduces && shape.kind == CHECK_OVERFLOW) {
    task = &planner->of_queues;
  } else if (plan->options->reduces && property && !check_is_about_deadlock(check)) {
    task = &planner->of_states;
  }
  LIST_PUSH(planner->arena, task->checks, check);
}

static void add_unchecked(Planner *planner, Result shape, const char *reason) {
  Result *result = ARENA_NEW(planner->arena, Result);
  *result = shape;
  leave_unchecked(result, reason);
  LIST_PUSH(planner->arena, planner->plan->results, result);
}

static void add_scenario(Planner *planner, const UmlInteraction *scenario, bool is_forbidden) {
  Result shape = {.kind = CHECK_SCENARIO,
                  .name = scenario->name,
                  .place = scenario->place,
                  .scenario = scenario,
                  .is_forbidden = is_forbidden || scenario->is_forbidden};
  if (!diagnostics_raise(planner->diagnostics, &scenario->problems)) {
    add_unchecked(planner, shape, reason_of_error(planner->arena, scenario->problems));
    return;
  }
  shape.is_forbidden &= !scenario_is_about_all_runs(scenario);
  if (scenario->unchecked && !planner->translates)
    add_unchecked(planner, shape, scenario->unchecked);
  else
    add_check(planner, shape, NULL);
}

static void add_scenarios(Planner *planner, guint kinds) {
  const CheckOptions *options = planner->plan->options;
  FOR_EACH (const UmlInteraction *scenario, planner->plan->model->interactions) {
    const bool is_forbidden = is_listed(options->forbidden, scenario);
    const bool is_chosen = options->scenarios
                               ? is_listed(options->scenarios, scenario)
                               : (kinds & KIND(CHECK_SCENARIO)) && !scenario->is_fragment;
    if (is_chosen || is_forbidden)
      add_scenario(planner, scenario, is_forbidden);
  }
}

static void add_property(Planner *planner, const UmlProperty *property) {
  const Result shape = {
      .kind = CHECK_PROPERTY, .name = property->name, .place = property->formula.place};
  if (!diagnostics_raise(planner->diagnostics, &property->problems)) {
    add_unchecked(planner, shape, reason_of_error(planner->arena, property->problems));
  } else if (property->denies_failure) {
    add_check(planner, (Result){.kind = CHECK_ASSERT, .name = shape.name, .place = shape.place},
              NULL);
  } else if (!property->unchecked) {
    add_check(planner, shape, property);
  } else if (!planner->translates) {
    add_unchecked(planner, shape, property->unchecked);
    planner->unreadable++;
  }
}

static Plan *make_plan(Planner planner, const UmlModel *model, const CheckOptions *options,
                       GError **error) {
  if (!all_exist(model, options->scenarios, error) || !all_exist(model, options->forbidden, error))
    return NULL;
  Arena *arena = planner.arena;
  Plan *plan = planner.plan = ARENA_NEW(arena, Plan);
  *plan =
      (Plan){.model = model, .designs = design_cache_new(planner.arena, model), .options = options};
  guint kinds = options->kinds;
  if (kinds == 0 && !options->scenarios)
    kinds = KIND(CHECK_SCENARIO) | KIND(CHECK_PROPERTY);
  add_scenarios(&planner, kinds);
  FOR_EACH (const UmlProperty *property, model->properties) {
    if (property->is_required || (kinds & KIND(CHECK_PROPERTY)))
      add_property(&planner, property);
  }
  /* A constraint that cannot be read must not cost a design its default checks. */
  if (options->kinds == 0 && plan->results.len == planner.unreadable)
    kinds = KIND(CHECK_DEADLOCK) | KIND(CHECK_ASSERT) | KIND(CHECK_ERROR);
  if (kinds == ALL_CHECKS && check_is_timed(model, options, NULL) && !planner.translates)
    kinds |= KIND(CHECK_TIMELOCK);
  if (planner.translates && (kinds & KIND(CHECK_TIMELOCK))) {
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE,
                "the check timelock cannot be translated: only the built-in search makes it");
    return NULL;
  }
  for (CheckKind kind = CHECK_DEADLOCK; kind <= CHECK_TIMELOCK; kind++) {
    if (kinds & KIND(kind))
      add_check(&planner, (Result){.kind = kind, .name = check_kind_name(kind)}, NULL);
  }
  const Task shared[] = {planner.of_steps, planner.of_states, planner.of_queues};
  for (guint i = 0; i < G_N_ELEMENTS(shared); i++) {
    if (shared[i].checks.len > 0)
      LIST_PUSH(arena, plan->tasks, shared[i]);
  }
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

Plan *plan_checks(Arena *arena, const UmlModel *model, const CheckOptions *options,
                  Diagnostics *diagnostics, GError **error) {
  return make_plan((Planner){.arena = arena, .diagnostics = diagnostics}, model, options, error);
}

Plan *plan_translation(Arena *arena, const UmlModel *model, const CheckOptions *options,
                       Diagnostics *diagnostics, GError **error) {
  Plan *plan = make_plan((Planner){.arena = arena, .diagnostics = diagnostics, .translates = true},
                         model, options, error);
  return diagnostics->errors == 0 ? plan : NULL;
}
