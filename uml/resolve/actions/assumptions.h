/* Says what may hinge on a text that is not understood; see uml/concern.h. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_ASSUMPTIONS_H
#define HUGOC_UML_RESOLVE_ACTIONS_ASSUMPTIONS_H

#include "uml/resolve/actions/type_checker.h"

/* About the transition or state whose text is being checked. */
Concern concern_of_text(const TypeChecker *checker, ConcernKind kind);
/* Says that an assumption, which may be NULL, is about this guard, statement or whole `if`. */
void concern_text(const TypeChecker *checker, Diagnostic *assumption, ConcernKind kind,
                  const Syntax *syntax);

#endif
