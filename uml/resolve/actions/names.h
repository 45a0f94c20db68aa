/* What a name means. The first of these wins: a local variable, a parameter of the trigger, a
 * lifeline, an attribute, a literal, a constant, an object. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_NAMES_H
#define HUGOC_UML_RESOLVE_ACTIONS_NAMES_H

#include "uml/resolve/actions/type_checker.h"

/* A name, a member or an element, which is read or, if `is_target`, set. */
const ActionExpr *check_access(TypeChecker *checker, const Syntax *syntax, const UmlType *hint,
                               bool is_target);
/* What lies before a dot: a reference. Other languages give numbers and arrays members, so those
 * are an error only if what follows `needs_object`. */
const ActionExpr *check_owner(TypeChecker *checker, const Syntax *syntax, bool needs_object);
/* Whether it is the name of a value, and so hides a type, signal or population of that name. */
bool is_value_name(const TypeChecker *checker, const Syntax *syntax);
/* The array or set that it names, as an ACTION_ATTRIBUTE without an index. Else NULL, with no
 * problem. */
const ActionExpr *find_whole_array(TypeChecker *checker, const Syntax *syntax);
/* The object that a test of this state is about, where it names none. */
const ActionExpr *implied_object(TypeChecker *checker, const Syntax *test);

#endif
