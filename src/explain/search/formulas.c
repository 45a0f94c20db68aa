#include "src/explain/search/formulas.h"

#include "uml/spell.h"

enum { LONGEST_SPELLING = 120 };

static const ActionExpr *new_formula(Arena *arena, ActionExpr shape) {
  ActionExpr *formula = ARENA_NEW(arena, ActionExpr);
  *formula = shape;
  formula->place = shape.operands[0]->place;
  formula->type.kind = UML_TYPE_BOOLEAN;
  return formula;
}

const ActionExpr *formula_not(Arena *arena, const ActionExpr *operand) {
  return new_formula(arena,
                     (ActionExpr){.kind = ACTION_OPERATOR, .op = OP_NOT, .operands = {operand}});
}

const ActionExpr *formula_join(Arena *arena, Operator op, const ActionExpr *first,
                               const ActionExpr *second) {
  const ActionExpr shape = {.kind = ACTION_OPERATOR, .op = op, .operands = {first, second}};
  return first ? new_formula(arena, shape) : second;
}

const ActionExpr *formula_always(Arena *arena, const ActionExpr *operand) {
  return new_formula(arena, (ActionExpr){.kind = ACTION_ALWAYS, .operands = {operand}});
}

const ActionExpr *formula_until(Arena *arena, const ActionExpr *first, const ActionExpr *second) {
  return new_formula(arena, (ActionExpr){.kind = ACTION_UNTIL, .operands = {first, second}});
}

const ActionExpr *formula_in_state(Arena *arena, const UmlObject *object, const UmlVertex *state) {
  ActionExpr *name = ARENA_NEW(arena, ActionExpr);
  *name = (ActionExpr){
      .kind = ACTION_LITERAL, .type = object->type, .value = (gint32)object->index + 1};
  return new_formula(arena,
                     (ActionExpr){.kind = ACTION_IN_STATE, .operands = {name}, .state = state});
}

/* ---- Tests of states ---- */

typedef struct {
  Arena *arena;
  bool only_positive;
  GHashTable *seen[2]; /* by whether it is negated: formulas share their parts */
  FormulaList *tests;
} TestFinder;

static void find_tests(const TestFinder *finder, const ActionExpr *formula, bool is_negated) {
  if (!formula || !g_hash_table_add(finder->seen[is_negated], (gpointer)formula))
    return;
  if (formula->kind == ACTION_IN_STATE && formula->state->region && !is_negated)
    LIST_PUSH(finder->arena, *finder->tests, formula);
  const bool negates = finder->only_positive && formula_is(formula, OP_NOT);
  for (guint i = 0; i < G_N_ELEMENTS(formula->operands); i++)
    find_tests(finder, formula->operands[i], is_negated != negates);
}

void formula_list_state_tests(Arena *arena, const ActionExpr *formula, bool only_positive,
                              FormulaList *tests) {
  g_autoptr(GHashTable) plain = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) negated = g_hash_table_new(NULL, NULL);
  find_tests(&(TestFinder){arena, only_positive, {plain, negated}, tests}, formula, false);
}

/* ---- Spelling ---- */

typedef struct {
  Arena *arena;
  const UmlModel *model;
  GString *out;
  bool is_cut;
} Speller;

static void spell(Speller *speller, const ActionExpr *formula);

static void put(Speller *speller, const char *text) {
  speller->is_cut |= speller->out->len > LONGEST_SPELLING;
  if (!speller->is_cut)
    g_string_append(speller->out, text);
}

static bool is_connective(const ActionExpr *formula) {
  return formula_is(formula, OP_AND) || formula_is(formula, OP_OR) || formula->kind == ACTION_UNTIL;
}

static void spell_operand(Speller *speller, const char *before, const ActionExpr *formula,
                          guint number) {
  const ActionExpr *operand = formula->operands[number];
  const bool is_infix =
      operand->kind == ACTION_UNTIL || (operand->kind == ACTION_OPERATOR && operand->operands[1]);
  const bool binds_tighter =
      is_connective(formula) && !is_connective(operand) && !formula_is(operand, OP_CONDITIONAL);
  const bool is_chained = is_connective(formula) && formula->kind == ACTION_OPERATOR &&
                          formula_is(operand, formula->op);
  const bool needs_brackets = is_infix && !binds_tighter && !is_chained;
  put(speller, before);
  put(speller, needs_brackets ? "(" : "");
  spell(speller, operand);
  put(speller, needs_brackets ? ")" : "");
}

static void spell_operator(Speller *speller, const ActionExpr *formula) {
  if (formula->op == OP_CONDITIONAL) {
    spell_operand(speller, "", formula, 0);
    spell_operand(speller, " ? ", formula, 1);
    spell_operand(speller, " : ", formula, 2);
  } else if (formula->operands[1]) {
    spell_operand(speller, "", formula, 0);
    spell_operand(speller, arena_printf(speller->arena, " %s ", operator_symbol(formula->op)),
                  formula, 1);
  } else {
    spell_operand(speller, operator_symbol(formula->op), formula, 0);
  }
}

static void spell_member(Speller *speller, const ActionExpr *formula, const char *member) {
  if (formula->operands[0]) {
    spell_operand(speller, "", formula, 0);
    put(speller, ".");
  }
  put(speller, member);
  if (formula->operands[1]) {
    spell_operand(speller, "[", formula, 1);
    put(speller, "]");
  }
}

static void spell(Speller *speller, const ActionExpr *formula) {
  if (speller->is_cut)
    return;
  switch (formula->kind) {
  case ACTION_LITERAL:
    put(speller, uml_spell_value(speller->arena, speller->model, formula->type, formula->value));
    break;
  case ACTION_ATTRIBUTE: spell_member(speller, formula, formula->attribute->name); break;
  case ACTION_IN_STATE:
    spell_member(speller, formula, arena_printf(speller->arena, "in(%s)", formula->state->label));
    break;
  case ACTION_OPERATOR: spell_operator(speller, formula); break;
  case ACTION_IS_ALIVE: spell_operand(speller, "alive ", formula, 0); break;
  case ACTION_DEADLOCK: put(speller, "deadlock"); break;
  case ACTION_ALWAYS: spell_operand(speller, "G ", formula, 0); break;
  case ACTION_EVENTUALLY: spell_operand(speller, "F ", formula, 0); break;
  case ACTION_UNTIL:
    spell_operand(speller, "", formula, 0);
    spell_operand(speller, " U ", formula, 1);
    break;
  default: put(speller, "..."); /* in no property */
  }
}

const char *formula_spell(Arena *arena, const UmlModel *model, const ActionExpr *formula) {
  g_autoptr(GString) out = g_string_new(NULL);
  Speller speller = {arena, model, out, false};
  spell(&speller, formula);
  return arena_printf(arena, "%s%s", out->str, speller.is_cut ? "..." : "");
}
