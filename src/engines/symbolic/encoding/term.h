/* Terms: the shared subformulas of the encoding. They mean what expressions of
 * the step system mean, but each knows its range, and so the bits that it needs.
 * Making one folds constants, and equal terms are the same pointer. They can be
 * nested as deep as a design is large: walk them by `id`, not by recursion. */
#ifndef HUGOC_ENGINES_SYMBOLIC_ENCODING_TERM_H
#define HUGOC_ENGINES_SYMBOLIC_ENCODING_TERM_H

#include "statemachines/system/system.h"

typedef enum {
  TERM_CONSTANT, /* range.min */
  TERM_SYMBOL,   /* a state variable or an input */
  TERM_OPERATOR, /* as operator_apply(), with one to three operands */
} TermKind;

typedef struct Term Term;
struct Term {
  TermKind kind;
  Operator op; /* never OP_NE, OP_GT or OP_GE */
  guint id;    /* above those of its operands */
  guint count;
  Range range;
  const Term *operands[3];
  const char *name; /* any text; only a symbol must have one */
};
typedef LIST(const Term *) TermList;

typedef struct {
  Arena *arena;
  LIST(Term *) all; /* by id */
  GHashTable *unique;
  const Term *no, *yes;
} Terms;

/* Lives in `arena`. */
Terms *terms_new(Arena *arena);

const Term *term_constant(Terms *terms, gint32 value);
const Term *term_symbol(Terms *terms, const char *name, Range range);
/* `b` is NULL for an operator with one operand. Not for OP_CONDITIONAL. */
const Term *term_apply(Terms *terms, Operator op, const Term *a, const Term *b);
/* As a condition, any term but 0 is true. */
const Term *term_not(Terms *terms, const Term *a);
const Term *term_and(Terms *terms, const Term *a, const Term *b);
const Term *term_or(Terms *terms, const Term *a, const Term *b);
const Term *term_if(Terms *terms, const Term *test, const Term *then, const Term *otherwise);
/* a == value */
const Term *term_is(Terms *terms, const Term *a, gint32 value);
/* Names an operator that has no name yet, and returns it. */
const Term *term_named(Terms *terms, const Term *term, const char *name);

/* By id: whether a term is among `roots`, or an operand of one that is. Free it. */
bool *terms_needed(const Terms *terms, TermList roots);

static inline bool term_is_operator(const Term *term, Operator op) {
  return term->kind == TERM_OPERATOR && term->op == op;
}

static inline bool term_is_boolean(const Term *term) {
  return term->range.min >= 0 && term->range.max <= 1;
}

#endif
