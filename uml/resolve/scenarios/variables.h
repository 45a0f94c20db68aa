/* The variables of a scenario, as in `request(?n)`: their types, and where each has a value. */
#ifndef HUGOC_UML_RESOLVE_SCENARIOS_VARIABLES_H
#define HUGOC_UML_RESOLVE_SCENARIOS_VARIABLES_H

#include "uml/resolve/actions/type_checker.h"

/* It arose at a variable that the text cannot use. */
bool is_about_variable(const Problem *problem);

/* After the messages are bound: makes the uses of one name share a variable. Lists those. */
UmlVariableList unite_variables(const Resolver *resolver, UmlInteraction *interaction);
/* After the conditions are resolved: gives each variable to its operand, and reports each use at
 * which it cannot have a value. */
void scope_variables(const Resolver *resolver, UmlInteraction *interaction,
                     UmlVariableList variables);

#endif
