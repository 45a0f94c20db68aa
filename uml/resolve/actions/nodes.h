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

ActionStmt *new_action_stmt(const TypeChecker *checker, ActionStmtKind kind, const Syntax *at);
const ActionStmt *new_assignment(const TypeChecker *checker, const Syntax *at,
                                 const ActionExpr *target, const ActionExpr *value);

#endif
