/* Makes terms, simplified and shared. No rule looks more than two levels down,
 * so each term costs constant time. */
#include "src/engines/symbolic/encoding/term.h"

#include "src/engines/symbolic/encoding/width.h"

#include <string.h>

static guint hash_term(gconstpointer key) {
  const Term *term = key;
  guint hash = term->kind == TERM_CONSTANT ? (guint)term->range.min : term->op;
  for (guint i = 0; i < term->count; i++)
    hash = hash * 2654435761U + term->operands[i]->id;
  return hash;
}

static gboolean are_equal(gconstpointer left, gconstpointer right) {
  const Term *a = left;
  const Term *b = right;
  return a->kind == b->kind && a->op == b->op && a->range.min == b->range.min &&
         memcmp(a->operands, b->operands, sizeof a->operands) == 0;
}

static Term *add(Terms *terms, Term shape) {
  Term *term = ARENA_NEW(terms->arena, Term);
  *term = shape;
  term->id = terms->all.len;
  LIST_PUSH(terms->arena, terms->all, term);
  return term;
}

static const Term *share(Terms *terms, Term shape) {
  if (range_is_constant(shape.range))
    shape = (Term){.kind = TERM_CONSTANT, .range = shape.range};
  Term *term = g_hash_table_lookup(terms->unique, &shape);
  if (!term) {
    term = add(terms, shape);
    g_hash_table_add(terms->unique, term);
  }
  return term;
}

Terms *terms_new(Arena *arena) {
  Terms *terms = ARENA_NEW(arena, Terms);
  terms->arena = arena;
  terms->unique = arena_adopt(arena, g_hash_table_new(hash_term, are_equal),
                              (GDestroyNotify)g_hash_table_unref);
  terms->no = term_constant(terms, 0);
  terms->yes = term_constant(terms, 1);
  return terms;
}

const Term *term_constant(Terms *terms, gint32 value) {
  return share(terms, (Term){.range = {value, value}});
}

const Term *term_symbol(Terms *terms, const char *name, Range range) {
  if (range_is_constant(range))
    return term_constant(terms, range.min);
  return add(terms, (Term){.kind = TERM_SYMBOL, .range = range, .name = name});
}

static const Term *operation(Terms *terms, Operator op, const Term *a, const Term *b) {
  const Range range = range_of_operator(op, a->range, b ? b->range : a->range);
  return share(
      terms,
      (Term){
          .kind = TERM_OPERATOR, .op = op, .count = b ? 2 : 1, .range = range, .operands = {a, b}});
}

/* ---- Logic ---- */

static const Term *truth(Terms *terms, const Term *a) {
  return term_is_boolean(a) ? a : term_not(terms, term_is(terms, a, 0));
}

const Term *term_not(Terms *terms, const Term *a) {
  if (a->kind == TERM_CONSTANT)
    return a == terms->no ? terms->yes : terms->no;
  if (!term_is_boolean(a))
    return term_is(terms, a, 0);
  return term_is_operator(a, OP_NOT) ? a->operands[0] : operation(terms, OP_NOT, a, NULL);
}

static bool is_part_of(const Term *part, Operator op, const Term *whole) {
  return term_is_operator(whole, op) && (whole->operands[0] == part || whole->operands[1] == part);
}

static const Term *connect(Terms *terms, Operator op, const Term *a, const Term *b) {
  const Term *decisive = op == OP_OR ? terms->yes : terms->no;
  a = truth(terms, a);
  b = truth(terms, b);
  if (a == decisive || b == decisive || is_part_of(a, OP_NOT, b) || is_part_of(b, OP_NOT, a))
    return decisive;
  if (a->kind == TERM_CONSTANT || a == b || is_part_of(a, op, b))
    return b;
  if (b->kind == TERM_CONSTANT || is_part_of(b, op, a))
    return a;
  return operation(terms, op, a, b);
}

const Term *term_and(Terms *terms, const Term *a, const Term *b) {
  return connect(terms, OP_AND, a, b);
}

const Term *term_or(Terms *terms, const Term *a, const Term *b) {
  return connect(terms, OP_OR, a, b);
}

static bool chooses_on(const Term *term, const Term *test) {
  return term_is_operator(term, OP_CONDITIONAL) && term->operands[0] == test;
}

const Term *term_if(Terms *terms, const Term *test, const Term *then, const Term *otherwise) {
  test = truth(terms, test);
  if (test->kind == TERM_CONSTANT)
    return test == terms->yes ? then : otherwise;
  if (term_is_operator(test, OP_NOT))
    return term_if(terms, test->operands[0], otherwise, then);
  if (chooses_on(then, test))
    then = then->operands[1];
  if (chooses_on(otherwise, test))
    otherwise = otherwise->operands[2];
  if (then == otherwise)
    return then;
  if (term_is_boolean(then) && term_is_boolean(otherwise)) {
    if (then->kind == TERM_CONSTANT)
      return then == terms->yes ? term_or(terms, otherwise, test)
                                : term_and(terms, otherwise, term_not(terms, test));
    if (otherwise->kind == TERM_CONSTANT)
      return otherwise == terms->no ? term_and(terms, test, then)
                                    : term_or(terms, term_not(terms, test), then);
  }
  if (term_is_operator(otherwise, OP_CONDITIONAL) && otherwise->operands[1] == then)
    return term_if(terms, term_or(terms, otherwise->operands[0], test), then,
                   otherwise->operands[2]);
  return share(terms, (Term){.kind = TERM_OPERATOR,
                             .op = OP_CONDITIONAL,
                             .count = 3,
                             .range = range_joining(then->range, otherwise->range),
                             .operands = {test, then, otherwise}});
}

/* ---- Numbers ---- */

const Term *term_is(Terms *terms, const Term *a, gint32 value) {
  if (a->kind == TERM_CONSTANT)
    return a->range.min == value ? terms->yes : terms->no;
  if (term_is_boolean(a) && (value == 0 || value == 1))
    return value == 1 ? a : term_not(terms, a);
  if (term_is_operator(a, OP_CONDITIONAL) && a->operands[1]->kind == TERM_CONSTANT &&
      a->operands[2]->kind == TERM_CONSTANT)
    return term_if(terms, a->operands[0], term_is(terms, a->operands[1], value),
                   term_is(terms, a->operands[2], value));
  return operation(terms, OP_EQ, a, term_constant(terms, value));
}

static const Term *equality(Terms *terms, const Term *a, const Term *b) {
  if (b->kind == TERM_CONSTANT)
    return term_is(terms, a, b->range.min);
  if (a->kind == TERM_CONSTANT)
    return term_is(terms, b, a->range.min);
  return a == b ? terms->yes : operation(terms, OP_EQ, a, b);
}

const Term *term_apply(Terms *terms, Operator op, const Term *a, const Term *b) {
  if (a->kind == TERM_CONSTANT && (!b || b->kind == TERM_CONSTANT))
    return term_constant(terms, operator_apply(op, a->range.min, b ? b->range.min : 0));
  if (!b)
    return op == OP_NOT ? term_not(terms, a) : operation(terms, op, a, NULL);
  switch (op) {
  case OP_AND:
  case OP_OR: return connect(terms, op, a, b);
  case OP_EQ: return equality(terms, a, b);
  case OP_NE: return term_not(terms, equality(terms, a, b));
  case OP_GT: return operation(terms, OP_LT, b, a);
  case OP_GE: return operation(terms, OP_LE, b, a);
  case OP_SHIFT_LEFT:
  case OP_SHIFT_RIGHT:
  case OP_SHIFT_RIGHT_UNSIGNED:
    /* So that the distance of every shift lies between 0 and 31. */
    if (b->range.min < 0 || b->range.max > 31)
      b = term_apply(terms, OP_BIT_AND, b, term_constant(terms, 31));
    return operation(terms, op, a, b);
  default: return operation(terms, op, a, b);
  }
}

const Term *term_named(Terms *terms, const Term *term, const char *name) {
  if (term->kind == TERM_OPERATOR && !term->name)
    terms->all.items[term->id]->name = name;
  return term;
}

bool *terms_needed(const Terms *terms, TermList roots) {
  bool *is_needed = g_new0(bool, terms->all.len);
  FOR_EACH (const Term *root, roots) {
    is_needed[root->id] = true;
  }
  for (guint id = terms->all.len; id-- > 0;) {
    const Term *term = terms->all.items[id];
    for (guint i = 0; is_needed[id] && i < term->count; i++)
      is_needed[term->operands[i]->id] = true;
  }
  return is_needed;
}
