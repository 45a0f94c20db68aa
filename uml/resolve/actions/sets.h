/* Checks the statements that change a set of objects. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_SETS_H
#define HUGOC_UML_RESOLVE_ACTIONS_SETS_H

#include "uml/resolve/actions/collections.h"
#include "uml/resolve/actions/receivers.h"

/* `add`, `remove` or `clear`, on a collection that has a `set`. */
const ActionStmt *check_set_change(TypeChecker *checker, const Invocation *call,
                                   const Collection *set);
/* `set = {a, b}`, or any other collection. */
const ActionStmt *check_set_assignment(TypeChecker *checker, const Syntax *assignment,
                                       const Collection *set);

#endif
