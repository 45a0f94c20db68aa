#include "src/engines/saturate/formula.h"

/* The constants below this are their own numbers. */
enum { SMALL_CONSTANTS = 64 };
/* Of a level's local states, to try whether a formula is the same in all. */
enum { FEW_LOCALS = 256 };
enum { WORTH_REMEMBERING = 8 };
/* A term is one of these, or an operator. */
enum { TERM_CONSTANT = OP_CONDITIONAL + 1, TERM_READ };

typedef struct {
  guint kind;
  guint operands[3]; /* a constant has its value, and a read its level and what it reads */
  guint level, lowest;
  guint64 stamp; /* of the formula_below() that made `rest` */
  Formula rest;
} Term;

typedef struct {
  guint64 epoch;
  Formula formula;
} Translation;

struct Formulas {
  Room *room;
  const Levels *levels;
  Rows *numbers;
  LIST(Term) terms;
  guint64 stamp, epoch;
  Translation *translations; /* by expression */
  guint translation_count;
  Memo *narrowed;
  bool narrows; /* what is the same in all reached local states becomes a constant */
};

static Term *term_of(const Formulas *formulas, Formula formula) {
  return &formulas->terms.items[formula];
}

static Formula make(Formulas *formulas, guint kind, guint a, guint b, guint c) {
  const Formula formula = rows_number(formulas->numbers, ROW(kind, a, b, c));
  if (formula < formulas->terms.len)
    return formula;
  Term term = {.kind = kind, .operands = {a, b, c}, .lowest = G_MAXUINT};
  if (kind == TERM_READ)
    term.level = term.lowest = a;
  for (guint i = 0; kind < TERM_CONSTANT && i < G_N_ELEMENTS(term.operands); i++) {
    term.level = MAX(term.level, term_of(formulas, term.operands[i])->level);
    term.lowest = MIN(term.lowest, term_of(formulas, term.operands[i])->lowest);
  }
  ROOM_PUSH(formulas->room, formulas->terms, term);
  return formula;
}

Formulas *formulas_new(Room *room, const Levels *levels) {
  Formulas *formulas = ARENA_NEW(room->arena, Formulas);
  const guint count = expr_pool_size(levels->system->pool);
  *formulas = (Formulas){.room = room,
                         .levels = levels,
                         .numbers = rows_new(room),
                         .epoch = 1,
                         .translations = ARENA_ARRAY(room->arena, Translation, count),
                         .translation_count = count,
                         .narrowed = memo_new(room)};
  for (guint value = 0; value < SMALL_CONSTANTS; value++)
    make(formulas, TERM_CONSTANT, value, 0, 0);
  return formulas;
}

Formula formula_constant(Formulas *formulas, gint32 value) {
  const guint bits = (guint)value;
  return bits < SMALL_CONSTANTS ? bits : make(formulas, TERM_CONSTANT, bits, 0, 0);
}

Formula formula_read(Formulas *formulas, guint level, guint what) {
  return make(formulas, TERM_READ, level, what, 0);
}

guint formula_level(const Formulas *formulas, Formula formula) {
  return term_of(formulas, formula)->level;
}

gint32 formula_value(const Formulas *formulas, Formula formula) {
  return (gint32)term_of(formulas, formula)->operands[0];
}

bool formula_is_boolean(const Formulas *formulas, Formula formula) {
  const guint kind = term_of(formulas, formula)->kind;
  return kind == OP_NOT || (kind >= OP_AND && kind <= OP_GE);
}

Formula formula_some_read(const Formulas *formulas, Formula formula) {
  while (term_of(formulas, formula)->kind != TERM_READ) {
    const guint *operand = term_of(formulas, formula)->operands;
    while (formula_level(formulas, *operand) == 0)
      operand++;
    formula = *operand;
  }
  return formula;
}

/* ---- Chains: a op (b op (c op ...)), with a constant first and then from the top down ---- */

static Formula first_of(const Formulas *formulas, Operator op, Formula chain) {
  const Term *term = term_of(formulas, chain);
  return term->kind == op ? term->operands[0] : chain;
}

static guint64 rank_of(const Formulas *formulas, Formula formula) {
  const guint level = formula_level(formulas, formula);
  return level == 0 ? G_MAXUINT64 : ((guint64)level << 32U) | formula;
}

static Formula join(Formulas *formulas, Operator op, Formula a, Formula b) {
  if (rank_of(formulas, first_of(formulas, op, a)) < rank_of(formulas, first_of(formulas, op, b)))
    return join(formulas, op, b, a);
  const Term left = *term_of(formulas, a);
  const Term right = *term_of(formulas, b);
  if (left.kind == op)
    return formula_apply(formulas, op, left.operands[0],
                         formula_apply(formulas, op, left.operands[1], b));
  if (op != OP_ADD && left.level == 0)
    return (a != FORMULA_FALSE) == (op == OP_OR) ? op == OP_OR : b;
  if (op == OP_ADD ? a == FORMULA_FALSE : a == first_of(formulas, op, b))
    return b;
  if (left.level == 0 && right.kind == op && formula_level(formulas, right.operands[0]) == 0)
    return join(formulas, op, formula_apply(formulas, op, a, right.operands[0]), right.operands[1]);
  return make(formulas, op, a, b, 0);
}

Formula formula_apply(Formulas *formulas, Operator op, Formula a, Formula b) {
  if (formula_level(formulas, a) == 0 && formula_level(formulas, b) == 0)
    return formula_constant(
        formulas, operator_apply(op, formula_value(formulas, a), formula_value(formulas, b)));
  if (op == OP_AND || op == OP_OR || op == OP_ADD)
    return join(formulas, op, a, b);
  return make(formulas, op, a, b, 0);
}

Formula formula_if(Formulas *formulas, Formula test, Formula then, Formula otherwise) {
  if (formula_level(formulas, test) == 0 || then == otherwise)
    return test != FORMULA_FALSE ? then : otherwise;
  return make(formulas, OP_CONDITIONAL, test, then, otherwise);
}

static Formula in_cells(Formulas *formulas, guint level) {
  Formula sum = formula_constant(formulas, 0);
  for (guint cell = 1; cell <= formulas->levels->at[level].cells; cell++)
    sum = formula_apply(formulas, OP_ADD, formula_read(formulas, level + cell, READ_LENGTH), sum);
  return sum;
}

/* ---- Going down ---- */

static Formula substitute(Formulas *formulas, Formula formula, guint level, Row local) {
  const Term term = *term_of(formulas, formula);
  if (term.level < level)
    return formula;
  if (term.stamp == formulas->stamp)
    return term.rest;
  if (term.kind == TERM_READ)
    return formula_constant(formulas,
                            level_read(&formulas->levels->at[level], local, term.operands[1]));
  Formula rest = substitute(formulas, term.operands[0], level, local);
  if (term.kind == OP_CONDITIONAL && formula_level(formulas, rest) == 0) {
    rest = substitute(formulas, term.operands[rest != FORMULA_FALSE ? 1 : 2], level, local);
  } else if (!(term.kind == OP_AND && rest == FORMULA_FALSE) &&
             !(term.kind == OP_OR && rest == FORMULA_TRUE)) {
    const Formula second = substitute(formulas, term.operands[1], level, local);
    const Formula third = substitute(formulas, term.operands[2], level, local);
    rest = term.kind == OP_CONDITIONAL ? formula_if(formulas, rest, second, third)
                                       : formula_apply(formulas, (Operator)term.kind, rest, second);
  }
  term_of(formulas, formula)->stamp = formulas->stamp;
  return term_of(formulas, formula)->rest = rest;
}

Formula formula_below(Formulas *formulas, Formula formula, guint level, guint local) {
  if (formula_level(formulas, formula) < level)
    return formula;
  formulas->stamp++;
  return substitute(formulas, formula, level, rows_get(formulas->levels->at[level].locals, local));
}

/* ---- From expressions ---- */

/* This frees a fork's part of a deadlock from all the philosophers who never ask for it. */
static Formula narrow(Formulas *formulas, Formula formula) {
  const guint level = formula_level(formulas, formula);
  if (level == 0 || term_of(formulas, formula)->lowest != level)
    return formula;
  const IndexList reached = formulas->levels->at[level].reached;
  const Formula known = memo_get(formulas->narrowed, formula, reached.len);
  if (known != NO_INDEX || reached.len > FEW_LOCALS)
    return known != NO_INDEX ? known : formula;
  Formula result = formula_below(formulas, formula, level, 0);
  for (guint i = 0; i < reached.len && result != formula; i++) {
    if (formula_below(formulas, formula, level, reached.items[i]) != result)
      result = formula;
  }
  return memo_set(formulas->narrowed, formula, reached.len, result);
}

static gint by_rank(gconstpointer a, gconstpointer b, gpointer formulas) {
  const guint64 first = rank_of(formulas, *(const Formula *)a);
  const guint64 second = rank_of(formulas, *(const Formula *)b);
  return (first > second) - (first < second);
}

static Formula translate_junction(Formulas *formulas, const Expr *expr, LeafFunction *leaf,
                                  void *data) {
  const Formula neutral = expr->op == OP_AND;
  g_autoptr(GArray) open = NULL;
  for (guint i = 0; i < expr->count; i++) {
    const Formula operand = formula_translate(formulas, expr->operands[i], leaf, data);
    if (formula_level(formulas, operand) > 0) {
      open = open ? open : g_array_new(FALSE, FALSE, sizeof(Formula));
      g_array_append_val(open, operand);
    } else if ((operand != FORMULA_FALSE) != neutral) {
      return !neutral;
    }
  }
  if (!open)
    return neutral;
  g_array_sort_with_data(open, by_rank, formulas);
  Formula chain = neutral;
  for (guint i = 0; i < open->len; i++)
    chain = formula_apply(formulas, expr->op, g_array_index(open, Formula, i), chain);
  return chain;
}

static Formula translate_compound(Formulas *formulas, const Expr *expr, LeafFunction *leaf,
                                  void *data) {
  if (expr_is_operator(expr, OP_AND) || expr_is_operator(expr, OP_OR))
    return translate_junction(formulas, expr, leaf, data);
  const Formula first = formula_translate(formulas, expr->operands[0], leaf, data);
  if (expr->kind == EXPR_NAMED)
    return first;
  if (expr->op == OP_CONDITIONAL && formula_level(formulas, first) == 0)
    return formula_translate(formulas, expr->operands[first != FORMULA_FALSE ? 1 : 2], leaf, data);
  const Formula second =
      expr->count > 1 ? formula_translate(formulas, expr->operands[1], leaf, data) : 0;
  if (expr->op != OP_CONDITIONAL)
    return formula_apply(formulas, expr->op, first, second);
  return formula_if(formulas, first, second,
                    formula_translate(formulas, expr->operands[2], leaf, data));
}

Formula formula_translate(Formulas *formulas, const Expr *expr, LeafFunction *leaf, void *data) {
  if (expr->kind == EXPR_CONSTANT)
    return formula_constant(formulas, expr->value);
  Translation *known = expr->size >= WORTH_REMEMBERING && expr->id < formulas->translation_count
                           ? &formulas->translations[expr->id]
                           : NULL;
  if (known && known->epoch == formulas->epoch)
    return known->formula;
  if (known && pacer_must_stop(&formulas->room->pacer))
    return FORMULA_FALSE;
  Formula formula =
      expr->count == 0 ? leaf(expr, data) : translate_compound(formulas, expr, leaf, data);
  if (formulas->narrows)
    formula = narrow(formulas, formula);
  if (known)
    *known = (Translation){formulas->epoch, formula};
  return formula;
}

void formulas_forget(Formulas *formulas) { formulas->epoch++; }

Formula formula_of_variable(Formulas *formulas, guint number) {
  const Variable *variable = &formulas->levels->system->variables.items[number];
  const Site site = formulas->levels->sites[number];
  return site.level != 0
             ? formula_read(formulas, site.level, read_of_slot(site.slot))
             : formula_constant(formulas, variable->is_temporary ? 0 : variable->initial);
}

static Formula formula_of_leaf(const Expr *leaf, void *data) {
  Formulas *formulas = data;
  if (leaf->kind == EXPR_VARIABLE)
    return formula_of_variable(formulas, leaf->index);
  const guint level = formulas->levels->of_process[leaf->index];
  if (leaf->kind == EXPR_HEAD)
    return formula_read(formulas, level, read_of_field((guint)leaf->value));
  return formula_apply(formulas, OP_ADD, formula_read(formulas, level, READ_LENGTH),
                       in_cells(formulas, level));
}

Formula formula_of_condition(Formulas *formulas, const Expr *condition) {
  formulas_forget(formulas);
  formulas->narrows = true;
  const Formula formula = formula_translate(formulas, condition, formula_of_leaf, formulas);
  formulas->narrows = false;
  formulas_forget(formulas);
  return formula_apply(formulas, OP_NE, formula, FORMULA_FALSE);
}
