/* Unrolls loops, and refuses those that have no constant bound. */
#ifndef HUGOC_UML_RESOLVE_ACTIONS_LOOPS_H
#define HUGOC_UML_RESOLVE_ACTIONS_LOOPS_H

#include "uml/resolve/actions/collections.h"

/* SYNTAX_FOR_EACH, SYNTAX_FOR or SYNTAX_WHILE. */
const ActionStmt *check_loop(TypeChecker *checker, const Syntax *loop);
/* SYNTAX_BREAK or SYNTAX_CONTINUE. */
const ActionStmt *check_jump(TypeChecker *checker, const Syntax *jump);
/* Whether it holds a jump of the loop round it. */
bool has_jump(const Syntax *statement);

typedef const ActionStmt *ElementAction(TypeChecker *checker, const ActionExpr *element,
                                        const void *data);
/* What `action` gives for each element that is in at the start, in order. NULL after a problem. */
const ActionStmt *for_each_element(TypeChecker *checker, const Syntax *at,
                                   const Collection *collection, ElementAction *action,
                                   const void *data);

#endif
