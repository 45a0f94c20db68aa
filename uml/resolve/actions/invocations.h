/* Checks sends and calls in all their spellings. A call that no trigger takes runs the
 * operation's method in place. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_INVOCATIONS_H
#define HUGOC_UML_RESOLVE_ACTIONS_INVOCATIONS_H

#include "uml/resolve/actions/type_checker.h"

/* SYNTAX_SEND or SYNTAX_EXPRESSION. */
const ActionStmt *check_message(TypeChecker *checker, const Syntax *statement);
/* The operation that `syntax` calls for its result, if it takes a statement to get that. */
const UmlSignal *called_operation(TypeChecker *checker, const Syntax *syntax);
const ActionStmt *check_call(TypeChecker *checker, const Syntax *call, const ActionExpr *target);
/* A call within an expression: its method must only compute a value. */
const ActionExpr *check_query(TypeChecker *caller, const Syntax *call);

#endif
