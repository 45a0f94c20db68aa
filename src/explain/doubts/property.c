#include "src/explain/doubts/property.h"

#include "src/explain/search/formulas.h"

/* `<->` shares its operands, so a formula can have far more premises than its text. */
enum { MAX_VISITS = 100000 };

/* A quantifier, or a class's invariant, has a premise once for each object. One copy that is met is
 * enough. */
typedef struct {
  const void *source; /* of its clause; may be NULL */
  guint position;     /* among the premises of that clause */
  FormulaList copies;
  bool is_initial; /* it lies under no temporal operator, and so is about the start of a run */
} Premise;
typedef LIST(Premise) PremiseList;

typedef struct {
  const Inquiry *inquiry;
  Arena *arena;
  GHashTable *examined; /* the premises that the warning has looked at */
  PremiseList premises;
  guint visits;
} Examiner;

static bool is_temporal_operator(const ActionExpr *formula) {
  return formula->kind == ACTION_ALWAYS || formula->kind == ACTION_EVENTUALLY ||
         formula->kind == ACTION_UNTIL;
}

static void note_premise(Examiner *examiner, const ActionExpr *clause, guint position,
                         const ActionExpr *formula, bool is_initial) {
  PremiseList *premises = &examiner->premises;
  guint i = clause->source ? 0 : premises->len;
  while (i < premises->len &&
         (premises->items[i].source != clause->source || premises->items[i].position != position))
    i++;
  if (i == premises->len)
    LIST_PUSH(examiner->arena, *premises, ((Premise){clause->source, position, {0}, is_initial}));
  LIST_PUSH(examiner->arena, premises->items[i].copies, formula);
}

static const ActionExpr *any_of(Arena *arena, const ActionExpr *const *formulas, guint count) {
  if (count == 1)
    return formulas[0];
  const ActionExpr *first = any_of(arena, formulas, count / 2);
  return formula_join(arena, OP_OR, first, any_of(arena, formulas + count / 2, count - count / 2));
}

static const ActionExpr *any_copy(const Examiner *examiner, Premise premise) {
  return any_of(examiner->arena, premise.copies.items, premise.copies.len);
}

/* ---- The doubt ---- */

/* Of `G p && q`, which was probably meant to begin `G (p && q`. */
static bool begins_with_plain_always(const ActionExpr *formula) {
  while (formula_is(formula, OP_AND) || formula_is(formula, OP_OR))
    formula = formula->operands[0];
  return formula->kind == ACTION_ALWAYS && !formula_is_temporal(formula->operands[0]);
}

static const char *complaint_about(Premise premise) {
  const ActionExpr *formula = premise.copies.items[0];
  if (premise.is_initial && begins_with_plain_always(formula))
    return "is true of no run, for G reaches only to the next operator; put brackets round the "
           "whole implication, as in `G (p implies F q)`";
  if (premise.is_initial && !formula_is_temporal(formula))
    return "is read only at the start of a run, where it is false; write `G (...)` round the whole "
           "implication to have it read everywhere";
  return "is never true; write a premise that the design reaches, or draw the transition that "
         "makes it true";
}

static void add_doubt(const Inquiry *inquiry, Premise premise) {
  const ActionExpr *formula = premise.copies.items[0];
  raise_doubt(inquiry, DOUBT_FALSE_PREMISE, formula->place, NULL, "the premise `%s`%s %s",
              formula_spell(inquiry->arena, inquiry->probe.model, formula),
              premise.copies.len > 1 ? ", and likewise for the others," : "",
              complaint_about(premise));
}

/* ---- The warning ---- */

static void find_plain_premises(Examiner *examiner, const ActionExpr *formula) {
  const ActionExpr *first = formula->operands[0];
  if (++examiner->visits > MAX_VISITS)
    return;
  if (formula_is(formula, OP_OR) && formula_is(first, OP_NOT) && !formula_is_temporal(first))
    note_premise(examiner, formula, 0, first->operands[0], false);
  const bool asserts_operands =
      formula_is(formula, OP_AND) || formula_is(formula, OP_OR) || is_temporal_operator(formula);
  for (guint i = 0; asserts_operands && i < 2 && formula->operands[i]; i++)
    find_plain_premises(examiner, formula->operands[i]);
}

/* Only a plain premise of an asserted `!premise || ...` gets a warning too, since --strict refuses
 * that. Returns whether one did. */
static bool warn_of_premises(Examiner *examiner, const ActionExpr *formula) {
  const Inquiry *inquiry = examiner->inquiry;
  find_plain_premises(examiner, formula);
  bool has_warned = false;
  FOR_EACH (const Premise premise, examiner->premises) {
    FOR_EACH (const ActionExpr *copy, premise.copies)
      g_hash_table_add(examiner->examined, (gpointer)copy);
    if (examiner->visits > MAX_VISITS ||
        probe_condition(&inquiry->probe, any_copy(examiner, premise)) != FINDING_ABSENT)
      continue;
    diagnose_warning(inquiry->diagnostics, premise.copies.items[0]->place,
                     "an implication in property '%s' holds only because its premise is never true",
                     inquiry->check.property->name);
    add_doubt(inquiry, premise);
    has_warned = true;
  }
  examiner->premises = (PremiseList){0};
  examiner->visits = 0;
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
static void note_exclusion(Examiner *examiner, const ActionExpr *clause, FormulaList excluded,
                           bool is_initial) {
  for (guint i = 0; i < excluded.len; i++) {
    const ActionExpr *formula = excluded.items[i];
    const ActionExpr *first = excluded.items[0];
    const bool is_same_state = formula->kind == ACTION_IN_STATE && first->kind == ACTION_IN_STATE &&
                               g_str_equal(formula->state->label, first->state->label);
    if (is_same_state || (formula == first && !is_bound(first)))
      note_premise(examiner, clause, i, formula, is_initial);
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
    note_exclusion(examiner, clause, assumed, is_initial);
  else if (premise)
    note_premise(examiner, clause, 0, premise, is_initial);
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

static bool is_never_true(const Examiner *examiner, Allowance *allowance, Premise premise) {
  const ActionExpr *formula = any_copy(examiner, premise);
  if (!premise.is_initial && !formula_is_temporal(formula))
    return !g_hash_table_contains(examiner->examined, premise.copies.items[0]) &&
           seek_condition(allowance, formula, NULL) == FINDING_ABSENT;
  const ActionExpr *denial = formula_not(examiner->arena, formula);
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
  if (examiner.visits > MAX_VISITS)
    return; /* a copy that was not listed may be met */
  FOR_EACH (const Premise premise, examiner.premises) {
    if (is_never_true(&examiner, allowance, premise))
      add_doubt(inquiry, premise);
  }
}
