#include "src/export/uppaal/uppaal.h"

#include "src/check/problem.h"
#include "src/export/uppaal/formulas.h"
#include "src/export/uppaal/objects.h"
#include "src/export/uppaal/updates.h"
#include "src/export/uppaal/xml.h"
#include "statemachines/reduce/domain.h"
#include "statemachines/reduce/reduce.h"
#include "uml/duration.h"

enum { LARGEST_EXPRESSION = 50000 };

static Check built_in_check(Arena *arena, CheckKind kind) {
  Result *result = ARENA_NEW(arena, Result);
  *result = (Result){.kind = kind, .name = check_kind_name(kind), .is_timed = true};
  return (Check){.result = result};
}

/* Unreduced, so that the queues are long enough for every order of the steps. */
static Problem *problem_of(Arena *arena, const Plan *plan, CheckList checks,
                           Diagnostics *diagnostics) {
  CheckOptions *options = ARENA_NEW(arena, CheckOptions);
  *options = *plan->options;
  options->engine = ENGINE_EXPLORE;
  options->reduces = false;
  options->engine_options.budget.deadline = 0;
  Plan own = *plan;
  own.options = options;
  if (!checks.items[0].result->scenario) {
    checks = (CheckList){0};
    LIST_PUSH(arena, checks, built_in_check(arena, CHECK_OVERFLOW));
  }
  return problem_new_sized(arena, &own, checks, diagnostics);
}

/* ---- What UPPAAL cannot compute ---- */

typedef struct {
  const System *system;
  Diagnostics *diagnostics;
  GHashTable *domains; /* by expression */
  Place place;
} Auditor;

static Domain domain_of(const Auditor *auditor, const Expr *expr);

static Domain domain_of_operation(const Auditor *auditor, const Expr *expr) {
  Domain result = domain_of(auditor, expr->operands[0]);
  if (expr->op == OP_CONDITIONAL)
    return domain_union(domain_of(auditor, expr->operands[1]),
                        domain_of(auditor, expr->operands[2]));
  if (expr->count == 1)
    result = domain_apply(expr->op, result, domain_between(0, 0));
  for (guint i = 1; i < expr->count; i++)
    result = domain_apply(expr->op, result, domain_of(auditor, expr->operands[i]));
  const bool can_wrap = expr->op == OP_ADD || expr->op == OP_SUBTRACT || expr->op == OP_MULTIPLY ||
                        expr->op == OP_NEGATE || expr->op == OP_SHIFT_LEFT;
  if (can_wrap && result.min == G_MININT32 && result.max == G_MAXINT32 && auditor->place.file)
    diagnose_warning(auditor->diagnostics, auditor->place,
                     "arithmetic here may pass 32 bits, and UPPAAL need not wrap round as hugoc "
                     "does");
  return result;
}

static Domain domain_of(const Auditor *auditor, const Expr *expr) {
  const System *system = auditor->system;
  Range range = {expr->value, expr->value};
  if (expr->kind == EXPR_VARIABLE)
    range = system->variables.items[expr->index].range;
  else if (expr->kind == EXPR_HEAD)
    range = system->processes.items[expr->index].fields.items[expr->value];
  else if (expr->kind == EXPR_LENGTH)
    range = (Range){0, (gint32)system->processes.items[expr->index].capacity};
  if (expr->count == 0)
    return domain_between(range.min, range.max);
  Domain *known = g_hash_table_lookup(auditor->domains, expr);
  if (!known) {
    known = ARENA_NEW(system->arena, Domain);
    *known = domain_of_operation(auditor, expr);
    g_hash_table_insert(auditor->domains, (gpointer)expr, known);
  }
  return *known;
}

static void audit(const Expr *expr, Place place, void *data) {
  Auditor *auditor = data;
  auditor->place = place;
  if (expr->size > LARGEST_EXPRESSION)
    diagnose_error(auditor->diagnostics, place,
                   "a step is too large for UPPAAL: written out, one of its expressions has more "
                   "than %d parts",
                   LARGEST_EXPRESSION);
  else
    domain_of(auditor, expr);
}

bool uppaal_write(GString *out, const Plan *plan, CheckList checks, Diagnostics *diagnostics) {
  g_autoptr(Arena) arena = arena_new();
  const Problem *problem = problem_of(arena, plan, checks, diagnostics);
  if (!problem || diagnostics->errors > 0)
    return false;
  Design *design = problem->design;
  if (design->sampled)
    diagnose_warning(diagnostics, design->sampled->place,
                     "the environment sends '%s' with some of its values only, so if UPPAAL finds "
                     "no run, that proves nothing",
                     design->sampled->name);
  System *system = system_copy(design->system);
  g_assert(system->is_timed);
  reduce_ranges(system, &(Interest){.own_variables = design->variable_count});
  Network network = {.arena = system->arena,
                     .system = system,
                     .letters = NO_PROCESS,
                     .tick = uml_spell_ticks(arena, plan->model, 1, 1)};
  if (problem->whole.observer)
    add_scenario_formulas(&network, checks.items[0], problem->whole.observer, diagnostics);
  add_object_templates(&network, design);
  add_time_template(&network);
  /* A plan for a translation leaves this out, but the user has asked for it. */
  if (plan->options->kinds == ALL_CHECKS && !problem->whole.observer)
    LIST_PUSH(arena, checks, built_in_check(arena, CHECK_TIMELOCK));
  add_formulas(&network, design, checks, diagnostics);
  drop_unread_control(&network);
  network_each_expr(&network, audit,
                    &(Auditor){system, diagnostics, arena_table(arena), (Place){0}});
  if (diagnostics->errors > 0)
    return false;
  order_updates(&network);
  network_write_xml(out, &network);
  return true;
}
