#include "uml/resolve/actions/quantifiers.h"

#include "uml/resolve/actions/choices.h"
#include "uml/resolve/actions/collections.h"
#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/lifetimes.h"
#include "uml/resolve/actions/names.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/symbols/types.h"
#include "uml/syntax/words.h"

static const ActionExpr *negation(const TypeChecker *checker, const ActionExpr *test) {
  return new_operation(checker, OP_NOT, boolean_type, test, NULL);
}

/* Of truth values: whether all are true, or whether some is. */
static const ActionExpr *quantify(const TypeChecker *checker, const Syntax *call,
                                  const Collection *tests, bool is_universal) {
  LIST(const ActionExpr *) terms = {0};
  FOR_EACH (const Candidate test, tests->candidates) {
    if (test.presence && test.presence->kind == ACTION_IS_ALIVE && checker->temporal == 0 &&
        is_temporal(test.value)) {
      LIST_PUSH(checker->resolver->scratch, terms,
                from_each_creation(checker, test.presence, test.value, is_universal));
      continue;
    }
    const ActionExpr *term = is_universal && test.presence
                                 ? new_operation(checker, OP_OR, boolean_type,
                                                 negation(checker, test.presence), test.value)
                                 : new_conjunction(checker, test.presence, test.value);
    LIST_PUSH(checker->resolver->scratch, terms,
              test.presence ? with_source(checker, term, call) : term);
  }
  return join_terms(checker, is_universal ? OP_AND : OP_OR, terms.items, terms.len,
                    new_literal(checker, boolean_type, is_universal));
}

static const ActionExpr *is_empty(TypeChecker *checker, const Syntax *at,
                                  const Collection *collection) {
  return collection
             ? new_operation(checker, OP_EQ, boolean_type, collection_size(checker, at, collection),
                             new_literal(checker, integer_type, 0))
             : NULL;
}

/* `includesAll`, or with `is_included` false `excludesAll`. */
static const ActionExpr *has_each(TypeChecker *checker, const Syntax *at, const Collection *source,
                                  const Collection *other, bool is_included) {
  return is_empty(checker, at,
                  other ? collection_within(checker, at, other, source, !is_included) : NULL);
}

static const ActionExpr *are_unique(TypeChecker *checker, const Syntax *at,
                                    const Collection *values) {
  const Collection *distinct = values ? collection_without_repeats(checker, at, values) : NULL;
  return distinct
             ? new_operation(checker, OP_EQ, boolean_type, collection_size(checker, at, values),
                             collection_size(checker, at, distinct))
             : NULL;
}

const ActionExpr *compare_sets(TypeChecker *checker, const Syntax *comparison) {
  const Problem before = checker->problem;
  checker->problem = (Problem){0};
  const Collection *left = find_collection(checker, comparison->parts.items[0]);
  const Collection *right =
      left ? check_operand(checker, comparison->parts.items[1], left->type, false) : NULL;
  if (!right || !(left->is_distinct || right->is_distinct)) {
    checker->problem = before;
    return NULL;
  }
  const ActionExpr *first = has_each(checker, comparison, left, right, true);
  const ActionExpr *second = first ? has_each(checker, comparison, right, left, true) : NULL;
  const ActionExpr *equal = second ? new_conjunction(checker, first, second) : NULL;
  return equal && comparison->op == OP_NE ? negation(checker, equal) : equal;
}

static const ActionExpr *value_or(TypeChecker *checker, const Syntax *at, Candidate number,
                                  gint32 neutral) {
  return number.presence ? new_conditional(checker, at, number.presence, number.value,
                                           new_literal(checker, integer_type, neutral))
                         : number.value;
}

static const ActionExpr *sum_of(TypeChecker *checker, const Syntax *at, const Collection *numbers) {
  LIST(const ActionExpr *) terms = {0};
  FOR_EACH (const Candidate number, numbers->candidates) {
    const ActionExpr *term = value_or(checker, at, number, 0);
    LIST_PUSH(checker->resolver->scratch, terms, term);
  }
  return join_terms(checker, OP_ADD, terms.items, terms.len, new_literal(checker, integer_type, 0));
}

/* Whether `a` is less than `b` for OP_LT, or greater for OP_GT, picks it. Each is read twice. */
static const ActionExpr *better_of(TypeChecker *checker, const Syntax *at, Operator op,
                                   const ActionExpr *a, const ActionExpr *b) {
  if (!a || !b || !admit_syntax(checker, at, tree_size(a) + tree_size(b)))
    return NULL;
  return new_conditional(checker, at, new_operation(checker, op, boolean_type, a, b), a, b);
}

static const ActionExpr *best_among(TypeChecker *checker, const Syntax *at, Operator op,
                                    const Candidate *numbers, guint count) {
  if (count == 1)
    return value_or(checker, at, numbers[0], op == OP_LT ? G_MAXINT32 : G_MININT32);
  const ActionExpr *first = best_among(checker, at, op, numbers, count / 2);
  return better_of(checker, at, op, first,
                   best_among(checker, at, op, numbers + count / 2, count - count / 2));
}

/* 0 if there are none. */
static const ActionExpr *extreme_of(TypeChecker *checker, const Syntax *at, Word word,
                                    const Collection *numbers) {
  const ActionExpr *zero = new_literal(checker, integer_type, 0);
  if (numbers->candidates.len == 0)
    return zero;
  const ActionExpr *best = best_among(checker, at, word == WORD_MIN ? OP_LT : OP_GT,
                                      numbers->candidates.items, numbers->candidates.len);
  return new_conditional(
      checker, at,
      new_operation(checker, OP_GT, boolean_type, collection_size(checker, at, numbers), zero),
      best, zero);
}

/* `sum`, `min` or `max`, of `body` for each candidate, or with no body of the candidates. */
static const ActionExpr *check_aggregate(TypeChecker *checker, const Syntax *call, Word word,
                                         const Collection *source, const Syntax *body) {
  checker->pinning++;
  const Collection *numbers =
      body ? map_collection(checker, source, body, integer_type, NULL) : source;
  checker->pinning--;
  if (!numbers)
    return NULL;
  if (numbers->type.kind != UML_TYPE_INTEGER && numbers->candidates.len > 0)
    return reject(checker, call, "%s() needs integers", call->parts.items[0]->name);
  return word == WORD_SUM ? sum_of(checker, call, numbers)
                          : extreme_of(checker, call, word, numbers);
}

/* OCL's `count(value)` */
static const ActionExpr *count_equal(TypeChecker *checker, const Syntax *argument,
                                     const Collection *source) {
  const ActionExpr *value = check_repeated(checker, argument, source->type, source->candidates.len);
  Collection equal = {.type = source->type};
  for (guint i = 0; value && i < source->candidates.len; i++) {
    const Candidate candidate = {value, candidate_is(checker, source->candidates.items[i], value)};
    LIST_PUSH(checker->resolver->scratch, equal.candidates, candidate);
  }
  return value ? collection_size(checker, argument, &equal) : NULL;
}

/* The words that ask about those candidates which pass `test`; all do if that is NULL. */
static const ActionExpr *check_selection(TypeChecker *checker, const Syntax *call, Word word,
                                         const Collection *source, const Syntax *test) {
  const Collection *kept = test ? filter_collection(checker, source, test, true) : source;
  if (!kept)
    return NULL;
  if (word == WORD_CHOOSE)
    return choose_candidate(checker, call, kept);
  const ActionExpr *size = collection_size(checker, call, kept);
  if (word == WORD_COUNT || word == WORD_SIZE)
    return size;
  return new_operation(checker, word == WORD_NOT_EMPTY ? OP_NE : OP_EQ, boolean_type, size,
                       new_literal(checker, integer_type, word == WORD_ONE));
}

/* `source` and `argument` are not both NULL. */
static const ActionExpr *check_on_collection(TypeChecker *checker, const Syntax *call, Word word,
                                             const Collection *source, const Syntax *argument) {
  switch (word) {
  case WORD_FORALL:
  case WORD_EXISTS: {
    const Collection *tests =
        argument ? map_collection(checker, source, argument, boolean_type, NULL) : source;
    if (tests && tests->type.kind != UML_TYPE_BOOLEAN)
      break;
    return tests ? quantify(checker, call, tests, word == WORD_FORALL) : NULL;
  }
  case WORD_SUM:
  case WORD_MIN:
  case WORD_MAX: return check_aggregate(checker, call, word, source, argument);
  case WORD_COUNT:
    if (argument && argument->kind != SYNTAX_BINDER)
      return count_equal(checker, argument, source);
    return check_selection(checker, call, word, source, argument);
  case WORD_ONE:
  case WORD_CHOOSE: return check_selection(checker, call, word, source, argument);
  case WORD_SIZE:
  case WORD_IS_EMPTY:
  case WORD_NOT_EMPTY:
    if (argument)
      break;
    return check_selection(checker, call, word, source, NULL);
  case WORD_INCLUDES:
  case WORD_EXCLUDES: {
    if (!argument || !source)
      break;
    const ActionExpr *value =
        check_repeated(checker, argument, source->type, source->candidates.len);
    const ActionExpr *is_in = value ? collection_includes(checker, call, source, value) : NULL;
    return is_in && word == WORD_EXCLUDES ? negation(checker, is_in) : is_in;
  }
  case WORD_INCLUDES_ALL:
  case WORD_EXCLUDES_ALL:
    if (!argument || !source)
      break;
    return has_each(checker, call, source, check_operand(checker, argument, source->type, false),
                    word == WORD_INCLUDES_ALL);
  case WORD_IS_UNIQUE:
    return are_unique(checker, call,
                      argument ? map_collection(checker, source, argument, (UmlType){0}, NULL)
                               : source);
  default: break;
  }
  return not_understood(checker, call, "'%s' gives no single value with these arguments",
                        call->parts.items[0]->name);
}

/* `abs(a)`, `min(a, b)`, `max(a, b, c)`; in OCL the first stands before the dot, as `owner`. */
static const ActionExpr *check_on_numbers(TypeChecker *checker, const Syntax *call, Word word,
                                          const Syntax *owner) {
  Collection numbers = {.type = integer_type};
  for (guint i = owner ? 0 : 1; i < call->parts.len; i++) {
    const ActionExpr *number =
        check_repeated(checker, i == 0 ? owner : call->parts.items[i], integer_type, 1);
    if (!number)
      return NULL;
    LIST_PUSH(checker->resolver->scratch, numbers.candidates, ((Candidate){number, NULL}));
  }
  if (word == WORD_ABS ? numbers.candidates.len != 1 : numbers.candidates.len < 2)
    return not_understood(checker, call, "%s() takes %s", call->parts.items[0]->name,
                          word == WORD_ABS ? "one number" : "two numbers or more");
  const ActionExpr *first = numbers.candidates.items[0].value;
  if (word == WORD_ABS)
    return better_of(checker, call, OP_GT, first,
                     new_operation(checker, OP_NEGATE, integer_type, first, NULL));
  return extreme_of(checker, call, word, &numbers);
}

static bool is_integer(const TypeChecker *checker, const Syntax *syntax) {
  TypeChecker trial = *checker;
  trial.pinning++;
  const ActionExpr *value = check_expression(&trial, syntax, NULL);
  return value && value->type.kind == UML_TYPE_INTEGER;
}

static bool is_math_library(const TypeChecker *checker, const Syntax *owner) {
  return owner->kind == SYNTAX_NAME &&
         (g_str_equal(owner->name, "Math") || g_str_equal(owner->name, "std")) &&
         !is_value_name(checker, owner) &&
         !names_find(checker->symbols->declarations->classes, NULL, owner->name);
}

bool check_word(TypeChecker *checker, const Syntax *call, const ActionExpr **value) {
  const Syntax *callee = call->parts.items[0];
  const Word word = word_named(callee->name);
  const Syntax *owner = callee->kind == SYNTAX_MEMBER ? callee->parts.items[0] : NULL;
  const Syntax *argument = call->parts.len == 2 ? call->parts.items[1] : NULL;
  if (word == WORD_NONE ||
      (!owner && (call->parts.len == 1 ||
                  names_find(checker->symbols->members->features, checker->class, callee->name))))
    return false;
  const bool is_bound = !owner && argument && argument->kind == SYNTAX_BINDER;
  const Syntax *subject = owner ? owner : argument;
  const Collection *source = subject && !is_bound ? find_collection(checker, subject) : NULL;
  if (!source && !owner && argument && !is_bound && word == WORD_CHOOSE)
    source = argument->kind == SYNTAX_NUMBER ? NULL : check_domain(checker, argument);
  const bool is_arithmetic = word == WORD_MIN || word == WORD_MAX || word == WORD_ABS;
  if ((source || is_bound) && call->parts.len <= 2)
    *value = check_on_collection(checker, call, word, source, owner || is_bound ? argument : NULL);
  else if (checker->problem.at)
    *value = NULL;
  else if (is_arithmetic && (!owner || is_math_library(checker, owner)))
    *value = check_on_numbers(checker, call, word, NULL);
  else if (is_arithmetic && is_integer(checker, owner))
    *value = check_on_numbers(checker, call, word, owner);
  else if (!owner && g_str_equal(callee->name, "choose"))
    *value = choose_number(checker, call);
  else
    return false;
  return true;
}
