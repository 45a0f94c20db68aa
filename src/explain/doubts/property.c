#include "src/explain/doubts/property.h"

#include "src/explain/search/formulas.h"

/* `<->` shares its operands, so a formula can have far more premises than its text. */
enum { MAX_VISITS = 100000 };

typedef struct {
  const ActionExpr *formula;
  bool is_initial; /* it lies under no temporal operator, and so is about the start of a run */
} Premise;

typedef struct {
  const Inquiry *inquiry;
  Arena *arena;
  GHashTable *examined; /* the premises that the warning has looked at */
  LIST(Premise) premises;
  guint visits;
} Examiner;

static bool is_temporal_operator(const ActionExpr *formula) {
  return formula->kind == ACTION_ALWAYS || formula->kind == ACTION_EVENTUALLY ||
         formula->kind == ACTION_UNTIL;
}

/* ---- The doubt ---- */

/* Of `G p && q`, which was probably meant to begin `G (p && q`. */
static bool begins_with_plain_always(const ActionExpr *formula) {
  while (formula_is(formula, OP_AND) || formula_is(formula, OP_OR))
    formula = formula->operands[0];
  return formula->kind == ACTION_ALWAYS && !formula_is_temporal(formula->operands[0]);
}

static const char *complaint_about(Premise premise) {
  if (premise.is_initial && begins_with_plain_always(premise.formula))
    return "is true of no run, for G reaches only to the next operator; put brackets round the "
           "whole implication, as in `G (p implies F q)`";
  if (premise.is_initial && !formula_is_temporal(premise.formula))
    return "is read only at the start of a run, where it is false; write `G (...)` round the whole "
           "implication to have it read everywhere";
  return "is never true; write a premise that the design reaches, or draw the transition that "
         "makes it true";
}

static void add_doubt(const Inquiry *inquiry, Premise premise) {
  raise_doubt(inquiry, DOUBT_FALSE_PREMISE, premise.formula->place, NULL, "the premise `%s` %s",
              formula_spell(inquiry->arena, inquiry->probe.model, premise.formula),
              complaint_about(premise));
}

/* ---- The warning ---- */

/* Only a plain premise of an asserted `!premise || ...` gets a warning too, since --strict refuses
 * that. Returns whether one did. */
static bool warn_of_premises(const Examiner *examiner, const ActionExpr *formula) {
  const Inquiry *inquiry = examiner->inquiry;
  const ActionExpr *first = formula->operands[0];
  if (formula_is(formula, OP_OR) && formula_is(first, OP_NOT) && !formula_is_temporal(first)) {
    const ActionExpr *premise = first->operands[0];
    g_hash_table_add(examiner->examined, (gpointer)premise);
    if (probe_condition(&inquiry->probe, premise) == FINDING_ABSENT) {
      diagnose_warning(
          inquiry->diagnostics, premise->place,
          "an implication in property '%s' holds only because its premise is never true",
          inquiry->check.property->name);
      add_doubt(inquiry, (Premise){premise, false});
      return true;
    }
  }
  const bool asserts_operands =
      formula_is(formula, OP_AND) || formula_is(formula, OP_OR) || is_temporal_operator(formula);
  bool has_warned = false;
  for (guint i = 0; asserts_operands && i < 2 && formula->operands[i]; i++)
    has_warned |= warn_of_premises(examiner, formula->operands[i]);
  return has_warned;
}

/* ---- Premises of any spelling ---- */

static void list_operands(Arena *arena, const ActionExpr *formula, Operator op, FormulaList *list) {
  if (!formula_is(formula, op)) {
    LIST_PUSH(arena, *list, formula);
    return;
  }
  list_operands(arena, formula->operands[0], op, list);
  list_operands(arena, formula->operands[1], op, list);
}

static bool is_bound(const ActionExpr *formula) {
  return formula->kind == ACTION_OPERATOR && formula->op >= OP_NE && formula->op <= OP_GE;
}

/* Of things that must not all be true, the first is the premise, and the others are what must
 * never happen then. A bound that is never passed is no premise, though; and in a mutual
 * exclusion each object's turn is one. */
static void note_exclusion(Examiner *examiner, FormulaList excluded, bool is_initial) {
  FOR_EACH (const ActionExpr *formula, excluded) {
    const ActionExpr *first = excluded.items[0];
    const bool is_same_state = formula->kind == ACTION_IN_STATE && first->kind == ACTION_IN_STATE &&
                               g_str_equal(formula->state->label, first->state->label);
    if (is_same_state || (formula == first && !is_bound(first)))
      LIST_PUSH(examiner->arena, examiner->premises, ((Premise){formula, is_initial}));
  }
}

static void find_premises(Examiner *examiner, const ActionExpr *formula, bool is_denied,
                          bool is_initial);

/* `!p || !q || r` and `!(p && q && !r)` both say that p and q imply r. */
static void examine_clause(Examiner *examiner, const ActionExpr *clause, bool is_denied,
                           bool is_initial) {
  Arena *arena = examiner->arena;
  FormulaList operands = {0};
  FormulaList assumed = {0};
  FormulaList concluded = {0};
  list_operands(arena, clause, clause->op, &operands);
  FOR_EACH (const ActionExpr *operand, operands) {
    const bool is_negation = formula_is(operand, OP_NOT);
    const bool may_assume = is_denied ? !is_negation && concluded.len == 0 : is_negation;
    /* In `p implies !F q`, `F q` is meant never to be true. */
    if (may_assume && (assumed.len == 0 || !formula_is_temporal(operand)))
      LIST_PUSH(arena, assumed, is_denied ? operand : operand->operands[0]);
    else
      LIST_PUSH(arena, concluded, operand);
  }
  const ActionExpr *premise = NULL;
  FOR_EACH (const ActionExpr *part, assumed) {
    premise = formula_join(arena, OP_AND, premise, part);
  }
  if (concluded.len == 0)
    note_exclusion(examiner, assumed, is_initial);
  else if (premise)
    LIST_PUSH(arena, examiner->premises, ((Premise){premise, is_initial}));
  FOR_EACH (const ActionExpr *conclusion, concluded) {
    find_premises(examiner, conclusion, is_denied, is_initial);
  }
}

static void find_premises(Examiner *examiner, const ActionExpr *formula, bool is_denied,
                          bool is_initial) {
  if (++examiner->visits > MAX_VISITS)
    return;
  if (formula_is(formula, OP_NOT)) {
    find_premises(examiner, formula->operands[0], !is_denied, is_initial);
  } else if (formula_is(formula, is_denied ? OP_AND : OP_OR)) {
    examine_clause(examiner, formula, is_denied, is_initial);
  } else if (formula_is(formula, is_denied ? OP_OR : OP_AND) || is_temporal_operator(formula)) {
    for (guint i = 0; i < 2 && formula->operands[i]; i++)
      find_premises(examiner, formula->operands[i], is_denied,
                    is_initial && !is_temporal_operator(formula));
  }
}

/* A class's invariant has its premises once for each object, and one that meets them is enough. */
static void join_objects(Examiner *examiner, const UmlClass *context) {
  guint objects = 0;
  FOR_EACH (const UmlObject *object, examiner->inquiry->probe.model->objects) {
    objects += uml_class_is_a(object->type.referent, context);
  }
  const guint each = examiner->premises.len / MAX(objects, 1);
  for (guint i = each; each > 0 && i < examiner->premises.len; i++) {
    Premise *premise = &examiner->premises.items[i % each];
    if (!g_hash_table_contains(examiner->examined, premise->formula) || premise->is_initial)
      premise->formula = formula_join(examiner->arena, OP_OR, premise->formula,
                                      examiner->premises.items[i].formula);
  }
  examiner->premises.len = each;
}

static bool is_never_true(const Examiner *examiner, Allowance *allowance, Premise premise) {
  if (!premise.is_initial && !formula_is_temporal(premise.formula))
    return !g_hash_table_contains(examiner->examined, premise.formula) &&
           seek_condition(allowance, premise.formula, NULL) == FINDING_ABSENT;
  const ActionExpr *denial = formula_not(examiner->arena, premise.formula);
  return seek_violation(allowance,
                        premise.is_initial ? denial : formula_always(examiner->arena, denial),
                        examiner->inquiry->options->is_fair) == FINDING_ABSENT;
}

void doubt_premises(Allowance *allowance) {
  const Inquiry *inquiry = allowance->inquiry;
  const UmlProperty *property = inquiry->check.property;
  g_autoptr(Arena) arena = arena_new();
  Examiner examiner = {.inquiry = inquiry, .arena = arena, .examined = arena_table(arena)};
  if (property->kind == UML_PROPERTY_REACHABLE ||
      warn_of_premises(&examiner, property->formula.expr))
    return;
  find_premises(&examiner, property->formula.expr, false, property->kind == UML_PROPERTY_LTL);
  if (property->context)
    join_objects(&examiner, property->context);
  FOR_EACH (const Premise premise, examiner.premises) {
    if (is_never_true(&examiner, allowance, premise))
      add_doubt(inquiry, premise);
  }
}
