/* `new` and `delete`, and the test whether an object lives. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_CREATION_H
#define HUGOC_UML_RESOLVE_ACTIONS_CREATION_H

#include "uml/resolve/actions/type_checker.h"

/* Makes the objects of a simple statement in statements that go before it. False after a problem.
 */
bool hoist_creations(TypeChecker *checker, const Syntax *statement);
/* The variable that holds the object which hoist_creations() has made. */
const ActionExpr *check_creation(TypeChecker *checker, const Syntax *creation);
const ActionStmt *check_deletion(TypeChecker *checker, const Syntax *deletion);

/* NULL where every object that the reference may lead to lives for ever. */
const ActionExpr *new_life_test(const TypeChecker *checker, const ActionExpr *object);

#endif
