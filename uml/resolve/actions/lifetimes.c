#include "uml/resolve/actions/lifetimes.h"

#include "uml/resolve/actions/creation.h"
#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/symbols/types.h"

static const ActionExpr *negation(const TypeChecker *checker, const ActionExpr *formula) {
  return new_operation(checker, OP_NOT, boolean_type, formula, NULL);
}

static const ActionExpr *temporal(const TypeChecker *checker, ActionExprKind kind,
                                  const ActionExpr *first, const ActionExpr *second) {
  ActionExpr *formula = new_action_expr(checker, kind, boolean_type);
  formula->operands[0] = first;
  formula->operands[1] = second;
  return formula;
}

/* Whether all that it reads is reached through `object`. */
static bool reads_only(const ActionExpr *expr, const ActionExpr *object) {
  if (!expr)
    return true;
  const ActionExpr *owner = expr->operands[0];
  const bool reads = expr->kind == ACTION_ATTRIBUTE || expr->kind == ACTION_IN_STATE ||
                     expr->kind == ACTION_IS_ALIVE;
  if (expr->kind == ACTION_DEADLOCK ||
      (reads && (!owner || (owner->kind == ACTION_LITERAL && owner->value != object->value))))
    return false;
  return reads_only(owner, object) && reads_only(expr->operands[1], object) &&
         reads_only(expr->operands[2], object);
}

static const ActionExpr *confine(const TypeChecker *checker, const ActionExpr *lives,
                                 const ActionExpr *formula) {
  if (!is_temporal(formula))
    return formula;
  const ActionExpr *first = confine(checker, lives, formula->operands[0]);
  const ActionExpr *second = confine(checker, lives, formula->operands[1]);
  switch (formula->kind) {
  case ACTION_EVENTUALLY: return temporal(checker, ACTION_UNTIL, lives, first);
  case ACTION_UNTIL:
    return temporal(checker, ACTION_UNTIL, new_conjunction(checker, lives, first), second);
  case ACTION_ALWAYS:
    return negation(checker, temporal(checker, ACTION_UNTIL, lives, negation(checker, first)));
  default:
    return with_source(checker, new_operation(checker, formula->op, boolean_type, first, second),
                       formula->source);
  }
}

/* Outside the temporal operators, anything can be read. */
static bool looks_only_at(const ActionExpr *formula, const ActionExpr *object) {
  if (!is_temporal(formula))
    return true;
  if (formula->kind != ACTION_OPERATOR)
    return reads_only(formula, object);
  return looks_only_at(formula->operands[0], object) && looks_only_at(formula->operands[1], object);
}

void *refuse_other_lives(TypeChecker *checker, const Syntax *at) {
  return reject(checker, at,
                "objects that 'new' creates come and go, so a temporal operator about one of them "
                "can ask only about that object, and only as a member of its class or of a set");
}

const ActionExpr *within_life(TypeChecker *checker, const Syntax *at, const ActionExpr *object,
                              const ActionExpr *formula) {
  if (object->kind != ACTION_LITERAL || !looks_only_at(formula, object))
    return refuse_other_lives(checker, at);
  object_class(checker->resolver->model->objects.items[object->value - 1])->is_followed = true;
  return confine(checker, new_life_test(checker, object), formula);
}

const ActionExpr *from_each_creation(const TypeChecker *checker, const ActionExpr *lives,
                                     const ActionExpr *formula, bool is_universal) {
  const ActionExpr *is_absent = negation(checker, lives);
  const ActionExpr *wanted =
      new_conjunction(checker, lives, is_universal ? negation(checker, formula) : formula);
  const ActionExpr *begins = temporal(checker, ACTION_UNTIL, is_absent, wanted);
  const ActionExpr *ever = new_operation(
      checker, OP_OR, boolean_type, wanted,
      temporal(checker, ACTION_EVENTUALLY, new_conjunction(checker, is_absent, begins), NULL));
  return is_universal ? negation(checker, ever) : ever;
}
