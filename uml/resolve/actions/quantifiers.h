/* Checks the calls that make one value of many: `forall`, `count`, `max`, `size` and their kin. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_QUANTIFIERS_H
#define HUGOC_UML_RESOLVE_ACTIONS_QUANTIFIERS_H

#include "uml/resolve/actions/type_checker.h"

/* False if `call` is none of them, or the model declares its name. Otherwise `*value` is the
 * result, or NULL with a problem. */
bool check_word(TypeChecker *checker, const Syntax *call, const ActionExpr **value);
/* `a == b` or `a != b`, where one is a set and the other a collection. Otherwise NULL, and the
 * problem that they are no single values stays. */
const ActionExpr *compare_sets(TypeChecker *checker, const Syntax *comparison);

#endif
