/* Checks statements one by one, so that those which are understood are kept. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_STATEMENTS_H
#define HUGOC_UML_RESOLVE_ACTIONS_STATEMENTS_H

#include "uml/resolve/actions/type_checker.h"

/* The whole text. NULL if it does nothing; problems are reported. Only within a round. */
const ActionStmt *check_behavior(TypeChecker *checker);
/* One of its statements; likewise. */
const ActionStmt *check_statement(TypeChecker *checker, const Syntax *syntax);
/* Statements that only compute what they return. */
const ActionExpr *check_returned_value(TypeChecker *checker, const Syntax *body,
                                       const UmlType *hint);

#endif
