/* Makes the nodes of uml/action.h, at the place of the text that is being checked. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_NODES_H
#define HUGOC_UML_RESOLVE_ACTIONS_NODES_H

#include "uml/resolve/actions/type_checker.h"

ActionExpr *new_action_expr(const TypeChecker *checker, ActionExprKind kind, UmlType type);
const ActionExpr *new_literal(const TypeChecker *checker, UmlType type, gint32 value);
const ActionExpr *new_object_literal(const TypeChecker *checker, const UmlObject *object);
/* Folds literals. `second` may be NULL. */
const ActionExpr *new_operation(const TypeChecker *checker, Operator op, UmlType type,
                                const ActionExpr *first, const ActionExpr *second);
/* A local variable, under a name that no other has. Only within a round. */
const ActionExpr *new_variable(const TypeChecker *checker, const char *name, UmlType type);

/* As new_operation() on truth values, where NULL is true. */
const ActionExpr *new_conjunction(const TypeChecker *checker, const ActionExpr *first,
                                  const ActionExpr *second);
/* A copy of `array`, an ACTION_ATTRIBUTE, at this index. */
const ActionExpr *new_element(const TypeChecker *checker, const ActionExpr *array, guint index);
/* A literal of model->strings. */
const ActionExpr *new_string(const TypeChecker *checker, const char *text);

/* Does nothing if `stmt` is NULL. */
void append_stmt(const TypeChecker *checker, ActionStmt *compound, const ActionStmt *stmt);
/* `if (test) stmt`. A NULL test is true. NULL if that does nothing. */
const ActionStmt *new_guarded(const TypeChecker *checker, const Syntax *at, const ActionExpr *test,
                              const ActionStmt *stmt);
/* A new variable, which a statement that is added to `block` gives the value. */
const ActionExpr *store_value(const TypeChecker *checker, const Syntax *at, ActionStmt *block,
                              const char *name, UmlType type, const ActionExpr *value);
ActionStmt *new_action_stmt(const TypeChecker *checker, ActionStmtKind kind, const Syntax *at);
const ActionStmt *new_assignment(const TypeChecker *checker, const Syntax *at,
                                 const ActionExpr *target, const ActionExpr *value);
/* In a property, an operator that knows which part of the text it is a copy of. */
const ActionExpr *with_source(const TypeChecker *checker, const ActionExpr *expr,
                              const void *source);

#endif
