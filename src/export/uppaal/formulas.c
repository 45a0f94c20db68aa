#include "src/export/uppaal/formulas.h"

#include "src/export/uppaal/facts.h"
#include "src/export/uppaal/objects.h"
#include "src/export/uppaal/observer.h"
#include "statemachines/system/prediction.h"

#define MORE_RUNS                                                                                  \
  "UPPAAL also counts runs that are unfair, that put off a do-activity for ever, or in which "     \
  "time "                                                                                          \
  "stops"

static void add_formula(Network *network, const char *check, Formula formula, const char *meaning) {
  formula.comment = arena_printf(network->arena, "%s: %s", check, meaning);
  LIST_PUSH(network->arena, network->formulas, formula);
}

/* ---- Scenarios ---- */

static Predicate observer_is_in(const Network *network, const Template *template,
                                const bool *states) {
  Predicate predicate = {.template = template};
  for (guint i = 0; i < template->locations.len; i++) {
    if (states[template->locations.items[i].values[0]])
      LIST_PUSH(network->arena, predicate.locations, i);
  }
  return predicate;
}

static Predicate negated(Predicate predicate) {
  predicate.is_negated = true;
  return predicate;
}

void add_scenario_formulas(Network *network, Check check, const Observer *observer,
                           Diagnostics *diagnostics) {
  const Result *result = check.result;
  const bool *lingering = observer_lingering_states(network->arena, observer);
  Template *template = observer_template(network, observer, lingering);
  LIST_PUSH(network->arena, network->templates, template);
  bool *accepting = ARENA_ARRAY(network->arena, bool, observer->states.len + 1);
  bool *giving_up = ARENA_ARRAY(network->arena, bool, observer->states.len + 1);
  for (guint i = 0; i < observer->states.len; i++) {
    accepting[i] = observer->states.items[i].is_accepting;
    giving_up[i] = observer->states.items[i].gives_up;
  }

  const Predicate accepts = observer_is_in(network, template, accepting);
  const Formula never = {.modality = ASK_ALWAYS, .claim = negated(accepts)};
  if (scenario_is_about_all_runs(result->scenario))
    add_formula(network, result->name, never, "no finite run violates the scenario.");
  else if (result->is_forbidden)
    add_formula(network, result->name, never, "no finite run shows the forbidden scenario.");
  else
    add_formula(network, result->name, (Formula){.modality = ASK_SOMETIME, .claim = accepts},
                "some finite run shows the scenario.");

  const Predicate lingers = observer_is_in(network, template, lingering);
  if (lingers.locations.len > 0) {
    add_formula(network, result->name,
                (Formula){.modality = ASK_LEADS_TO, .premise = lingers, .claim = negated(lingers)},
                "no infinite run is accepted by the observer. If this is not satisfied, such a run "
                "need not exist, since " MORE_RUNS ", and cannot ask that a location recurs.");
    diagnose_warning(diagnostics, result->place,
                     "UPPAAL's queries cannot say which infinite runs '%s' is about; its second "
                     "query can only show that there are none",
                     result->name);
  }
  const Predicate gives_up = observer_is_in(network, template, giving_up);
  if (gives_up.locations.len > 0)
    add_formula(network, result->name,
                (Formula){.modality = ASK_ALWAYS, .claim = negated(gives_up)},
                "the observer stays within its bounds. If not, finding no run proves nothing.");
}

/* ---- Properties ---- */

typedef struct {
  Network *network;
  Design *design;
  Diagnostics *diagnostics;
  Template *monitor;
  const Result *result; /* the check in hand */
} Asker;

static void leave_unsaid(const Asker *asker, const char *what) {
  add_formula(asker->network, asker->result->name, (Formula){.modality = ASK_NOTHING},
              arena_printf(asker->network->arena, "UPPAAL's queries cannot say %s.", what));
  diagnose_warning(asker->diagnostics, asker->result->place,
                   "'%s' is not translated in full: UPPAAL's queries cannot say %s",
                   asker->result->name, what);
}

/* A part of a formula, under any number of negations. */
typedef struct {
  const ActionExpr *expr;
  bool is_negated;
} Part;

static Part part_of(const ActionExpr *expr, bool is_negated) {
  return expr->kind == ACTION_OPERATOR && expr->op == OP_NOT && formula_is_temporal(expr)
             ? part_of(expr->operands[0], !is_negated)
             : (Part){expr, is_negated};
}

static Part operand_of(Part part, guint position) {
  return part_of(part.expr->operands[position], part.is_negated);
}

static bool is_always(Part part) {
  return part.expr->kind == (part.is_negated ? ACTION_EVENTUALLY : ACTION_ALWAYS);
}

static bool is_plain_eventually(Part part) {
  return part.expr->kind == (part.is_negated ? ACTION_ALWAYS : ACTION_EVENTUALLY) &&
         !formula_is_temporal(part.expr->operands[0]);
}

static bool is_junction(Part part, Operator op) {
  const Operator dual = op == OP_AND ? OP_OR : OP_AND;
  return part.expr->kind == ACTION_OPERATOR && part.expr->op == (part.is_negated ? dual : op);
}

static Predicate predicate_of(const Asker *asker, Part part) {
  const System *system = asker->network->system;
  g_autoptr(Facts) facts = facts_new(system);
  const Expr *value = system_fold_expr(system, design_condition(asker->design, part.expr));
  return (Predicate){
      .condition = facts_simplify(facts, part.is_negated ? expr_not(system->pool, value) : value)};
}

static void ask_of_runs(const Asker *asker, Formula formula) {
  add_formula(asker->network, asker->result->name, formula,
              "if this is satisfied, it holds. If not, it may still hold, since " MORE_RUNS ".");
  diagnose_warning(asker->diagnostics, asker->result->place,
                   "the query for '%s' can fail where it holds: " MORE_RUNS, asker->result->name);
}

/* G (p || F q), in either order. */
static bool ask_response(const Asker *asker, Part part) {
  for (guint i = 0; i < 2 && is_junction(part, OP_OR); i++) {
    const Part excuse = operand_of(part, i);
    const Part response = operand_of(part, 1 - i);
    if (formula_is_temporal(excuse.expr) || !is_plain_eventually(response))
      continue;
    ask_of_runs(asker,
                (Formula){.modality = ASK_LEADS_TO,
                          .premise = predicate_of(asker, (Part){excuse.expr, !excuse.is_negated}),
                          .claim = predicate_of(asker, operand_of(response, 0))});
    return true;
  }
  return false;
}

static void ask_formula(const Asker *asker, Part part, bool is_under_always) {
  Network *network = asker->network;
  if (is_under_always && !formula_is_temporal(part.expr)) {
    add_formula(network, asker->result->name,
                (Formula){.modality = ASK_ALWAYS, .claim = predicate_of(asker, part)},
                "this is always true. UPPAAL also counts runs in which time stops.");
  } else if (is_junction(part, OP_AND)) {
    ask_formula(asker, operand_of(part, 0), is_under_always);
    ask_formula(asker, operand_of(part, 1), is_under_always);
  } else if (is_always(part)) {
    ask_formula(asker, operand_of(part, 0), true);
  } else if (is_plain_eventually(part)) {
    ask_of_runs(asker, (Formula){.modality = is_under_always ? ASK_LEADS_TO : ASK_INEVITABLE,
                                 .premise.condition = expr_constant(network->system->pool, 1),
                                 .claim = predicate_of(asker, operand_of(part, 0))});
  } else if (!is_under_always || !ask_response(asker, part)) {
    leave_unsaid(asker, "an LTL formula other than G p, F p, G F p, G (p implies F q) and "
                        "conjunctions of these");
  }
}

static void ask_property(const Asker *asker, const UmlProperty *property) {
  const Part whole = part_of(property->formula.expr, false);
  if (property->kind == UML_PROPERTY_LTL) {
    ask_formula(asker, whole, false);
    return;
  }
  const bool is_invariant = property->kind == UML_PROPERTY_INVARIANT;
  add_formula(asker->network, asker->result->name,
              (Formula){.modality = is_invariant ? ASK_ALWAYS : ASK_SOMETIME,
                        .claim = predicate_of(asker, whole)},
              is_invariant ? "the invariant holds." : "such a configuration is reachable.");
}

/* ---- Built-in checks ---- */

/* What some step does. */
typedef struct {
  CheckKind kind;
  guint mark; /* of CHECK_DISCARD and CHECK_COVERAGE */
  ExprPool *pool;
} Sought;

static const Expr *flag_sought(const Stmt *stmt, void *data) {
  const Sought *sought = data;
  const bool is_mark = sought->kind == CHECK_DISCARD || sought->kind == CHECK_COVERAGE;
  const FailureKind failure = sought->kind == CHECK_ASSERT ? FAILURE_ASSERT : FAILURE_ERROR;
  const bool is_sought = is_mark ? stmt->kind == STMT_MARK && stmt->index == sought->mark
                                 : stmt->kind == STMT_FAIL && stmt->failure == failure;
  return is_sought ? expr_constant(sought->pool, 1) : NULL;
}

static guint count_sought(const Stmt *stmt, void *data) { return flag_sought(stmt, data) != NULL; }

static void add_watch(const Asker *asker, Edge edge) {
  g_autoptr(Facts) facts = facts_new(asker->network->system);
  edge.to = asker->monitor->locations.len;
  edge.guard = facts_simplify(facts, edge.guard);
  if (!expr_is_constant(edge.guard, 0))
    LIST_PUSH(asker->network->arena, asker->monitor->edges, edge);
}

/* The location that the edges since the last one lead to, unless there are none. */
static Predicate end_watches(const Asker *asker, const char *name) {
  Template *monitor = asker->monitor;
  Predicate predicate = {.template = monitor};
  if (monitor->edges.len > 0 && LIST_LAST(monitor->edges).to == monitor->locations.len) {
    LIST_PUSH(asker->network->arena, predicate.locations, monitor->locations.len);
    LIST_PUSH(asker->network->arena, monitor->locations, (Location){.name = name});
  }
  return predicate;
}

static Predicate watch_steps(const Asker *asker, CheckKind kind, guint mark, const char *name) {
  const System *system = asker->network->system;
  ExprPool *pool = system->pool;
  Sought sought = {kind, mark, pool};
  g_autoptr(Predictor) predictor = predictor_new(system, flag_sought, &sought);
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  FOR_EACH (const Action action, system->actions) {
    if (action.process == NO_PROCESS ||
        (kind != CHECK_OVERFLOW &&
         stmt_heaviest_path(action.body, count_sought, &sought, false, known) == 0))
      continue;
    const Prediction prediction = predict(predictor, action.body);
    const Expr *happens = kind == CHECK_OVERFLOW ? prediction.overflows : prediction.is_flagged;
    if (kind == CHECK_DISCARD || kind == CHECK_COVERAGE)
      happens = expr_and(pool, happens, expr_not(pool, prediction.overflows));
    if (kind != CHECK_ASSERT && kind != CHECK_ERROR)
      happens = expr_and(pool, happens, expr_not(pool, prediction.fails));
    add_watch(asker, (Edge){.name = arena_printf(system->arena, "%s: %s",
                                                 system->processes.items[action.process].name,
                                                 action.name),
                            .place = action.place,
                            .bounds = bounds_of_action(asker->network, &action),
                            .guard = expr_and(pool, action.guard, happens)});
  }
  return end_watches(asker, name);
}

static void ask_never(const Asker *asker, CheckKind kind, bool is_asked) {
  static const struct {
    const char *location, *meaning;
  } words[] = {
      [CHECK_ASSERT] = {"AssertionFails", "no assertion fails."},
      [CHECK_ERROR] = {"RunTimeError", "no step has a run-time error."},
      [CHECK_DISCARD] = {"Discards", "no message is discarded."},
      [CHECK_OVERFLOW] = {"HeldBack", "no step is held back by a full queue. If one is, the other "
                                      "answers are about this queue size alone."},
  };
  const Predicate happens = watch_steps(asker, kind, MARK_DISCARD, words[kind].location);
  if (is_asked || happens.locations.len > 0)
    add_formula(asker->network, check_kind_name(kind),
                (Formula){.modality = ASK_ALWAYS, .claim = negated(happens)}, words[kind].meaning);
}

static void ask_coverage(const Asker *asker) {
  const StringList names = asker->network->system->mark_names;
  for (guint i = 0; i < asker->design->coverables.len; i++) {
    const guint mark = MARK_FIRST_COVERAGE + i;
    const Predicate covered = watch_steps(asker, CHECK_COVERAGE, mark, names.items[mark]);
    add_formula(asker->network, asker->result->name,
                (Formula){.modality = ASK_SOMETIME, .claim = covered},
                arena_printf(asker->network->arena, "some run covers %s.", names.items[mark]));
  }
}

/* UPPAAL's own `deadlock` knows of no end states, and takes an ignored message for progress. */
static void ask_deadlock(const Asker *asker) {
  const System *system = asker->network->system;
  add_watch(asker, (Edge){.guard = system_fold_expr(system, design_deadlock(asker->design))});
  add_formula(asker->network, asker->result->name,
              (Formula){.modality = ASK_ALWAYS, .claim = negated(end_watches(asker, "Deadlock"))},
              "there is no deadlock.");
}

/* The search need not go on from a violation, unless stopping would look like the end of a run. */
static void stop_at_violations(const Network *network, Template *monitor) {
  FOR_EACH (const Formula formula, network->formulas) {
    if (formula.modality == ASK_INEVITABLE || formula.modality == ASK_LEADS_TO)
      return;
  }
  for (guint i = 1; i < monitor->locations.len; i++)
    monitor->locations.items[i].urgency = TIME_COMMITTED;
}

void add_formulas(Network *network, Design *design, CheckList checks, Diagnostics *diagnostics) {
  Template *monitor = ARENA_NEW(network->arena, Template);
  monitor->name = "Checks";
  LIST_PUSH(network->arena, monitor->locations, (Location){.name = "Watching"});
  Asker asker = {network, design, diagnostics, monitor, NULL};
  guint asked = 0;
  FOR_EACH (const Check check, checks) {
    asker.result = check.result;
    asked |= 1U << check.result->kind;
    switch (check.result->kind) {
    case CHECK_SCENARIO: break;
    case CHECK_PROPERTY: ask_property(&asker, check.property); break;
    case CHECK_DEADLOCK: ask_deadlock(&asker); break;
    case CHECK_COVERAGE: ask_coverage(&asker); break;
    case CHECK_ASSERT:
    case CHECK_ERROR:
    case CHECK_DISCARD:
    case CHECK_OVERFLOW: ask_never(&asker, check.result->kind, true); break;
    case CHECK_TIMELOCK:
      leave_unsaid(&asker, "that time can go on from every configuration");
      break;
    default: g_assert_not_reached(); /* a review is no part of a plan */
    }
  }
  const CheckKind caveats[] = {CHECK_ASSERT, CHECK_ERROR, CHECK_OVERFLOW};
  for (guint i = 0; i < G_N_ELEMENTS(caveats); i++) {
    if (!(asked & 1U << caveats[i]))
      ask_never(&asker, caveats[i], false);
  }
  stop_at_violations(network, monitor);
  if (monitor->edges.len > 0)
    LIST_PUSH(network->arena, network->templates, monitor);
}
