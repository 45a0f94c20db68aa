/* Which signal parameters a guard or behaviour can read: those of the message that began its
 * compound transition. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_PARAMETERS_H
#define HUGOC_UML_RESOLVE_ACTIONS_PARAMETERS_H

#include "uml/resolve/actions/type_checker.h"

/* The triggers that can begin the compound transition of the text. */
UmlTriggerList triggers_in_scope(const TypeChecker *checker);
/* The parameter of those triggers, or the attribute that they assign under this name. */
const UmlAttribute *find_trigger_parameter(const TypeChecker *checker, const char *name);
/* For a text that more triggers can lead to: a parameter of any of the machine's. */
const UmlAttribute *find_distant_parameter(const TypeChecker *checker, const char *name);
/* Either, for a name that is written as a member of the message. */
const UmlAttribute *find_message_parameter(const TypeChecker *checker, const char *name);
/* For an attribute that an entry or exit behaviour reads by its bare name. */
void warn_of_hidden_parameter(const TypeChecker *checker, const Syntax *name);

#endif
