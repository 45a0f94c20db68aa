/* Evaluates the texts that must have one value from the start: lengths, defaults, slots, and the
 * arguments in scenarios. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_CONSTANTS_H
#define HUGOC_UML_RESOLVE_ACTIONS_CONSTANTS_H

#include "uml/resolve/actions/type_checker.h"

/* For a text that belongs to an attribute. `part` is "value" or "length". */
TypeChecker constant_checker(const Resolver *resolver, const Symbols *symbols,
                             const UmlAttribute *attribute, const UmlExpression *text,
                             const char *part);
/* The text for one element, of a list with one for all or one for each. NULL if there is none. */
const UmlExpression *text_of_element(const UmlExpressionList *texts, guint index);

/* A literal. With an opaque `type` it may be of any. */
const ActionExpr *check_constant(TypeChecker *checker, UmlType type);
/* Its value, or 0 and false. */
bool evaluate_constant(TypeChecker *checker, UmlType type, gint32 *value);
/* The value of a {const}, as a literal. */
const ActionExpr *constant_value(TypeChecker *checker, const Syntax *at,
                                 const UmlConstant *constant, const UmlType *hint);
/* Lets `index` be the position of `object` in its population, unless the model declares that name.
 */
void bind_index(TypeChecker *checker, const UmlObject *object);
/* The default value of an attribute, as a literal. */
const ActionExpr *default_value(TypeChecker *checker, const Syntax *at,
                                const UmlAttribute *attribute, guint index);

#endif
