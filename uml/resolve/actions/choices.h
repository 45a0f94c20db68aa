/* Checks choose(): between two numbers, and among the members of a collection. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_CHOICES_H
#define HUGOC_UML_RESOLVE_ACTIONS_CHOICES_H

#include "uml/resolve/actions/collections.h"

/* `choose(lowest, highest)` */
const ActionExpr *choose_number(TypeChecker *checker, const Syntax *call);
/* Any one that is in. With none it is null for objects, and otherwise it fails. */
const ActionExpr *choose_candidate(TypeChecker *checker, const Syntax *call,
                                   const Collection *collection);
/* The value of the candidate at `index`, if there is one and it is in; else `otherwise`. */
const ActionExpr *select_candidate(TypeChecker *checker, const Syntax *at,
                                   const Collection *collection, const ActionExpr *index,
                                   const ActionExpr *otherwise);

#endif
