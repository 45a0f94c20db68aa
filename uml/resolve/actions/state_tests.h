/* Checks `in(State)` and `object.in(State)`. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_STATE_TESTS_H
#define HUGOC_UML_RESOLVE_ACTIONS_STATE_TESTS_H

#include "uml/resolve/actions/type_checker.h"

const ActionExpr *check_state_test(TypeChecker *checker, const Syntax *syntax);

#endif
