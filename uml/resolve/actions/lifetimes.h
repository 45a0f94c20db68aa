/* Temporal formulas about objects that come and go. The place of one that has ended goes to a newer
 * one, so a formula may not look past the end. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_LIFETIMES_H
#define HUGOC_UML_RESOLVE_ACTIONS_LIFETIMES_H

#include "uml/resolve/actions/type_checker.h"

/* `formula`, for a moment at which `object` lives. It may ask only about that object, which does
 * not change after its end: the first configuration without it stands for all later ones. */
const ActionExpr *within_life(TypeChecker *checker, const Syntax *at, const ActionExpr *object,
                              const ActionExpr *formula);
/* That `formula` holds at each moment, or at some, when `lives` becomes true or is at the start. */
const ActionExpr *from_each_creation(const TypeChecker *checker, const ActionExpr *lives,
                                     const ActionExpr *formula, bool is_universal);
/* The error for a formula that asks about more. */
void *refuse_other_lives(TypeChecker *checker, const Syntax *at);

#endif
