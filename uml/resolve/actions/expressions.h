/* Checks expressions: the types of operators, as in Java, and of temporal formulas. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_EXPRESSIONS_H
#define HUGOC_UML_RESOLVE_ACTIONS_EXPRESSIONS_H

#include "uml/resolve/actions/type_checker.h"

/* `hint`, which may be NULL, settles what the text leaves open. */
const ActionExpr *check_expression(TypeChecker *checker, const Syntax *syntax, const UmlType *hint);
const ActionExpr *check_typed(TypeChecker *checker, const Syntax *syntax, UmlType type);
const ActionExpr *require_type(TypeChecker *checker, const Syntax *syntax, const ActionExpr *expr,
                               UmlType type);
const ActionExpr *new_conditional(TypeChecker *checker, const Syntax *at, const ActionExpr *test,
                                  const ActionExpr *chosen, const ActionExpr *other);
/* Whether its constant parts decide that a test has this value. */
bool is_always(const ActionExpr *test, bool value);
bool is_temporal(const ActionExpr *expr);
guint tree_size(const ActionExpr *expr);
/* `value`, which fails if `part` does, whether or not it needs that. Either may be NULL. */
const ActionExpr *after_evaluating(TypeChecker *checker, const Syntax *at, const ActionExpr *part,
                                   const ActionExpr *value);
/* `value`, which fails if `reference` is null. */
const ActionExpr *after_following(TypeChecker *checker, const Syntax *at,
                                  const ActionExpr *reference, const ActionExpr *value);

#endif
