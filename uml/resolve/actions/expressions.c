#include "uml/resolve/actions/expressions.h"

#include "uml/resolve/actions/choices.h"
#include "uml/resolve/actions/collections.h"
#include "uml/resolve/actions/creation.h"
#include "uml/resolve/actions/invocations.h"
#include "uml/resolve/actions/names.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/actions/quantifiers.h"
#include "uml/resolve/actions/state_tests.h"
#include "uml/resolve/symbols/types.h"

bool is_temporal(const ActionExpr *expr) {
  if (!expr)
    return false;
  if (expr->kind == ACTION_OPERATOR && expr->op <= OP_OR)
    return is_temporal(expr->operands[0]) || is_temporal(expr->operands[1]);
  return expr->kind == ACTION_ALWAYS || expr->kind == ACTION_EVENTUALLY ||
         expr->kind == ACTION_UNTIL;
}

bool is_always(const ActionExpr *test, bool value) {
  if (test->kind == ACTION_OPERATOR && test->op == (value ? OP_OR : OP_AND))
    return is_always(test->operands[0], value) || is_always(test->operands[1], value);
  return test->kind == ACTION_LITERAL && (test->value != 0) == value;
}

const ActionExpr *require_type(TypeChecker *checker, const Syntax *syntax, const ActionExpr *expr,
                               UmlType type) {
  if (!expr || type_accepts(type, expr->type))
    return expr;
  const UmlModel *model = checker->resolver->model;
  /* Other languages convert strings, and compute with them. */
  const bool has_string = is_string_type(model, type) || is_string_type(model, expr->type);
  return (has_string ? not_understood : reject)(
      checker, syntax, "'%s' is %s, where %s is needed", quote(checker, syntax),
      describe_type(checker->resolver, expr->type), describe_type(checker->resolver, type));
}

const ActionExpr *check_typed(TypeChecker *checker, const Syntax *syntax, UmlType type) {
  return require_type(checker, syntax, check_expression(checker, syntax, &type), type);
}

/* A name whose meaning may depend on what it is compared with. */
static bool is_flexible(const TypeChecker *checker, const Syntax *syntax) {
  const Symbols *symbols = checker->symbols;
  if (syntax->kind != SYNTAX_NAME)
    return syntax->kind == SYNTAX_STRING;
  const UmlAttribute *parameter =
      names_find(symbols->triggers->parameters, checker->class, syntax->name);
  return names_find(symbols->declarations->literals, NULL, syntax->name) ||
         g_hash_table_contains(symbols->inference->untyped, parameter);
}

static bool are_comparable(UmlType a, UmlType b) {
  return a.kind == b.kind && a.enumeration == b.enumeration;
}

static bool is_string_constant(const TypeChecker *checker, const Syntax *syntax) {
  const UmlConstant *constant =
      syntax->kind == SYNTAX_NAME && !is_value_name(checker, syntax)
          ? names_find(checker->symbols->declarations->constants, NULL, syntax->name)
          : NULL;
  return constant && *constant->value.text == '"';
}

/* Two operands of one type, whichever that is. */
static bool check_pair(TypeChecker *checker, const Syntax *const *parts, const UmlType *hint,
                       const ActionExpr **operands) {
  const UmlType string = string_type(checker->resolver->model);
  const guint leader = is_flexible(checker, parts[0]) ? 1 : 0;
  if (!hint && is_string_constant(checker, parts[leader]))
    hint = &string;
  const guint follower = 1 - leader;
  operands[leader] = check_expression(checker, parts[leader], hint);
  if (!operands[leader])
    return false;
  const UmlType type = operands[leader]->type;
  operands[follower] = check_expression(checker, parts[follower], &type);
  if (!operands[follower])
    return false;
  return are_comparable(type, operands[follower]->type) ||
         require_type(checker, parts[follower], operands[follower], type);
}

const ActionExpr *new_conditional(TypeChecker *checker, const Syntax *at, const ActionExpr *test,
                                  const ActionExpr *chosen, const ActionExpr *other) {
  if (!test || !chosen || !other)
    return NULL;
  if (!are_comparable(chosen->type, other->type))
    return require_type(checker, at, other, chosen->type);
  if (is_temporal(test) || is_temporal(chosen) || is_temporal(other))
    return reject(checker, at, "a temporal operator cannot lie under '?'");
  if (test->kind == ACTION_LITERAL)
    return test->value ? chosen : other;
  const bool other_is_wider = other->type.referent && type_accepts(other->type, chosen->type);
  ActionExpr *expr =
      new_action_expr(checker, ACTION_OPERATOR, other_is_wider ? other->type : chosen->type);
  expr->op = OP_CONDITIONAL;
  expr->operands[0] = test;
  expr->operands[1] = chosen;
  expr->operands[2] = other;
  return expr;
}

static bool follows_reference(const ActionExpr *expr) {
  return (expr->kind == ACTION_ATTRIBUTE || expr->kind == ACTION_IN_STATE) && expr->operands[0];
}

static bool may_be_null(const ActionExpr *reference) {
  return reference->kind != ACTION_THIS && (reference->kind != ACTION_LITERAL || !reference->value);
}

static bool may_fail(const ActionExpr *expr) {
  if (!expr)
    return false;
  const ActionExpr *const *operands = expr->operands;
  const bool divides =
      expr->kind == ACTION_OPERATOR && (expr->op == OP_DIVIDE || expr->op == OP_REMAINDER);
  return divides || (follows_reference(expr) && may_be_null(operands[0])) ||
         (expr->kind == ACTION_ATTRIBUTE && operands[1]) || may_fail(operands[0]) ||
         may_fail(operands[1]) || may_fail(operands[2]);
}

/* Whether `part` is evaluated, or with `as_owner` followed, whenever `expr` is. */
static bool always_uses(const ActionExpr *expr, const ActionExpr *part, bool as_owner) {
  if (!expr)
    return false;
  if (as_owner ? follows_reference(expr) && expr->operands[0] == part : expr == part)
    return true;
  const bool is_lazy = expr->kind == ACTION_OPERATOR &&
                       (expr->op == OP_AND || expr->op == OP_OR || expr->op == OP_CONDITIONAL);
  for (guint i = 0; i < (is_lazy ? 1 : G_N_ELEMENTS(expr->operands)); i++) {
    if (always_uses(expr->operands[i], part, as_owner))
      return true;
  }
  return false;
}

guint tree_size(const ActionExpr *expr) {
  return expr ? 1 + tree_size(expr->operands[0]) + tree_size(expr->operands[1]) +
                    tree_size(expr->operands[2])
              : 0;
}

/* `test || true ? value : 0`, of which lowering keeps only `value` and the ways to fail. */
static const ActionExpr *after_test(TypeChecker *checker, const Syntax *at, const ActionExpr *test,
                                    const ActionExpr *value) {
  if (!admit_syntax(checker, at, tree_size(test)))
    return NULL;
  const ActionExpr *always =
      new_operation(checker, OP_OR, boolean_type, test, new_literal(checker, boolean_type, 1));
  return new_conditional(checker, at, always, value, new_literal(checker, value->type, 0));
}

const ActionExpr *after_evaluating(TypeChecker *checker, const Syntax *at, const ActionExpr *part,
                                   const ActionExpr *value) {
  if (!value || is_temporal(part) || !may_fail(part) || always_uses(value, part, false))
    return value;
  const ActionExpr *zero = new_literal(checker, part->type, 0);
  return after_test(checker, at, new_operation(checker, OP_EQ, boolean_type, part, zero), value);
}

const ActionExpr *after_following(TypeChecker *checker, const Syntax *at,
                                  const ActionExpr *reference, const ActionExpr *value) {
  static const UmlVertex nowhere = {.label = "no state"};
  if (!value || !may_be_null(reference) || always_uses(value, reference, true))
    return value;
  ActionExpr *test = new_action_expr(checker, ACTION_IN_STATE, boolean_type);
  test->operands[0] = reference;
  test->state = &nowhere;
  return after_test(checker, at, test, value);
}

static const ActionExpr *check_conditional(TypeChecker *checker, const Syntax *syntax,
                                           const UmlType *hint) {
  const ActionExpr *test = check_typed(checker, syntax->parts.items[0], boolean_type);
  const ActionExpr *options[2] = {NULL, NULL};
  if (!test)
    return NULL;
  /* The other option of a constant test may name a member that is not there. */
  const Syntax *chosen =
      test->kind == ACTION_LITERAL ? syntax->parts.items[test->value ? 1 : 2] : NULL;
  checker->dead += chosen != NULL;
  const bool is_sound = check_pair(checker, syntax->parts.items + 1, hint, options);
  checker->dead -= chosen != NULL;
  const ActionExpr *value = is_sound && chosen ? options[test->value ? 0 : 1] : NULL;
  if (!is_sound ||
      (value && chosen->kind == SYNTAX_INDEX && !check_expression(checker, chosen, hint)))
    return NULL;
  return new_conditional(checker, syntax, test, options[0], options[1]);
}

static const ActionExpr *check_uniform(TypeChecker *checker, const Syntax *syntax, UmlType type) {
  const ActionExpr *operands[2] = {NULL, NULL};
  bool is_sound = true;
  for (guint i = 0; i < syntax->parts.len; i++) {
    const bool is_dead = operands[0] && operands[0]->kind == ACTION_LITERAL &&
                         syntax->op == (operands[0]->value ? OP_OR : OP_AND);
    checker->dead += is_dead;
    operands[i] = check_typed(checker, syntax->parts.items[i], type);
    checker->dead -= is_dead;
    is_sound = is_sound && operands[i];
  }
  if (!is_sound)
    return NULL;
  return with_source(checker, new_operation(checker, syntax->op, type, operands[0], operands[1]),
                     syntax);
}

/* Literals of an enumeration are ordered as they are declared. */
static const ActionExpr *check_polymorphic(TypeChecker *checker, const Syntax *syntax,
                                           const UmlType *hint) {
  const Operator op = syntax->op;
  const bool is_equality = op == OP_EQ || op == OP_NE;
  const bool is_order = op >= OP_LT && op <= OP_GE;
  const bool is_first_problem = !checker->problem.at;
  const ActionExpr *operands[2] = {NULL, NULL};
  if (!check_pair(checker, syntax->parts.items,
                  is_order      ? &integer_type
                  : is_equality ? NULL
                                : hint,
                  operands))
    return is_equality && is_first_problem ? compare_sets(checker, syntax) : NULL;
  if (is_temporal(operands[0]) || is_temporal(operands[1]))
    return reject(checker, syntax, "a temporal operator cannot lie under '%s'",
                  operator_symbol(op));
  const UmlType type = operands[0]->type;
  const bool is_own_kind = type.kind == (is_order ? UML_TYPE_ENUMERATION : UML_TYPE_BOOLEAN) &&
                           !is_string_type(checker->resolver->model, type);
  if (!is_equality && !is_own_kind &&
      !require_type(checker, syntax->parts.items[0], operands[0], integer_type))
    return NULL;
  return new_operation(checker, op, is_equality || is_order ? boolean_type : type, operands[0],
                       operands[1]);
}

static const ActionExpr *check_operator(TypeChecker *checker, const Syntax *syntax,
                                        const UmlType *hint) {
  switch (syntax->op) {
  case OP_NOT:
  case OP_AND:
  case OP_OR: return check_uniform(checker, syntax, boolean_type);
  case OP_EQ:
  case OP_NE:
  case OP_LT:
  case OP_LE:
  case OP_GT:
  case OP_GE:
  case OP_BIT_AND:
  case OP_BIT_OR:
  case OP_BIT_XOR: return check_polymorphic(checker, syntax, hint);
  case OP_CONDITIONAL: return check_conditional(checker, syntax, hint);
  default: return check_uniform(checker, syntax, integer_type);
  }
}

static const ActionExpr *check_temporal(TypeChecker *checker, const Syntax *syntax) {
  if (checker->mode != CHECK_PROPERTY)
    return not_understood(checker, syntax, "only a property has temporal operators");
  const char *name = syntax->name;
  if (g_str_equal(name, "X"))
    return not_understood(checker, syntax, "there is no next-step operator");
  if (*name == 'A' || *name == 'E')
    return not_understood(checker, syntax, "of CTL, only 'AG p' and 'EF p' are checked");
  const ActionExprKind kind =
      *name == 'G' ? ACTION_ALWAYS : (*name == 'F' ? ACTION_EVENTUALLY : ACTION_UNTIL);
  ActionExpr *formula = new_action_expr(checker, kind, boolean_type);
  for (guint i = 0; i < syntax->parts.len; i++) {
    checker->temporal++;
    formula->operands[i] = check_typed(checker, syntax->parts.items[i], boolean_type);
    checker->temporal--;
    if (!formula->operands[i])
      return NULL;
  }
  return formula;
}

/* Java's `a.equals(b)`, where one of them is a string. NULL, with no problem, for any other call.
 */
static const ActionExpr *check_equals(TypeChecker *checker, const Syntax *call) {
  const Syntax *callee = call->parts.items[0];
  if (callee->kind != SYNTAX_MEMBER || call->parts.len != 2 || !g_str_equal(callee->name, "equals"))
    return NULL;
  const Syntax *const sides[] = {callee->parts.items[0], call->parts.items[1]};
  const ActionExpr *operands[2] = {NULL, NULL};
  const Problem before = checker->problem;
  const bool are_strings = check_pair(checker, sides, NULL, operands) &&
                           is_string_type(checker->resolver->model, operands[0]->type);
  checker->problem = before;
  return are_strings ? new_operation(checker, OP_EQ, boolean_type, operands[0], operands[1]) : NULL;
}

/* OCL's `x.oclIsUndefined()` and `x.oclIsKindOf(Class)`. False for any other call. */
static bool check_ocl_test(TypeChecker *checker, const Syntax *call, const ActionExpr **value) {
  const Syntax *callee = call->parts.items[0];
  if (callee->kind != SYNTAX_MEMBER ||
      !g_str_equal(callee->name, call->parts.len == 2 ? "oclIsKindOf" : "oclIsUndefined") ||
      call->parts.len > 2)
    return false;
  checker->pinning++;
  const ActionExpr *object = check_owner(checker, callee->parts.items[0], false);
  checker->pinning--;
  *value = NULL;
  if (object && call->parts.len == 1) {
    *value =
        new_operation(checker, OP_EQ, boolean_type, object, new_literal(checker, object->type, 0));
  } else if (object) {
    const Collection *kind = check_domain(checker, call->parts.items[1]);
    if (kind && kind->type.kind != UML_TYPE_REFERENCE)
      kind = not_understood(checker, call, "oclIsKindOf() takes a class");
    *value = kind ? collection_includes(checker, call, kind, object) : NULL;
  }
  return true;
}

static const ActionExpr *check_function(TypeChecker *checker, const Syntax *call) {
  const ActionExpr *value = check_equals(checker, call);
  if (value || check_word(checker, call, &value) || check_ocl_test(checker, call, &value))
    return value;
  return check_query(checker, call);
}

/* Where the model declares an operation such as `count`, `a | b` in its argument is a number. */
static const ActionExpr *check_as_operator(TypeChecker *checker, const Syntax *binder,
                                           const UmlType *hint) {
  const Syntax *right = binder->parts.items[0];
  Syntax left = *binder->parts.items[1];
  if (binder->parts.len > 2 || left.parts.len > 0 ||
      (right->kind == SYNTAX_OPERATOR &&
       (right->op == OP_AND || right->op == OP_OR || right->op == OP_CONDITIONAL)))
    return not_understood(checker, binder, "no variable can be bound here");
  Syntax *nodes = ARENA_ARRAY(checker->resolver->scratch, Syntax, 2);
  left.kind = SYNTAX_NAME;
  nodes[0] = left;
  nodes[1] = (Syntax){.kind = SYNTAX_OPERATOR,
                      .op = OP_BIT_OR,
                      .start = binder->start,
                      .end = binder->end,
                      .position = binder->position};
  LIST_PUSH(checker->resolver->scratch, nodes[1].parts, &nodes[0]);
  LIST_PUSH(checker->resolver->scratch, nodes[1].parts, right);
  return check_operator(checker, &nodes[1], hint);
}

const ActionExpr *check_expression(TypeChecker *checker, const Syntax *syntax,
                                   const UmlType *hint) {
  if (!admit_syntax(checker, syntax, 1))
    return NULL;
  switch (syntax->kind) {
  case SYNTAX_NUMBER: return new_literal(checker, integer_type, syntax->value);
  case SYNTAX_BOOLEAN: return new_literal(checker, boolean_type, syntax->value);
  case SYNTAX_NULL: return new_literal(checker, reference_type(NULL), 0);
  case SYNTAX_THIS:
    return checker->self ? checker->self
                         : not_understood(checker, syntax, "no object is '%s' here", syntax->name);
  case SYNTAX_NAME:
  case SYNTAX_MEMBER:
  case SYNTAX_INDEX: return check_access(checker, syntax, hint, false);
  case SYNTAX_CALL:
    return syntax == checker->hoisted ? checker->hoisted_result : check_function(checker, syntax);
  case SYNTAX_NEW: return check_creation(checker, syntax);
  case SYNTAX_IN_STATE: return check_state_test(checker, syntax);
  case SYNTAX_OPERATOR: return check_operator(checker, syntax, hint);
  case SYNTAX_TEMPORAL: return check_temporal(checker, syntax);
  case SYNTAX_BINDER: return check_as_operator(checker, syntax, hint);
  case SYNTAX_STRING:
    if (hint && is_string_type(checker->resolver->model, *hint))
      return new_string(checker, syntax->name);
    return not_understood(checker, syntax,
                          "a string is a value only where strings are just assigned and compared");
  default: return not_understood(checker, syntax, "it is no single value");
  }
}
