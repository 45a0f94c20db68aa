/* The variables of a scenario. Their registers lie in the span of a node, so each round of a loop
 * that is under way has its own. */
#ifndef HUGOC_OBSERVERS_MOVES_SCOPE_H
#define HUGOC_OBSERVERS_MOVES_SCOPE_H

#include "observers/moves/node.h"

Node *node_scope(Builder *builder, const Term *term);

/* `move` of an atom that has a variable, which it then binds or compares. */
Move scope_match(const Builder *builder, const Term *atom, Move move);
/* The whole of the condition with this register, on the variables in scope. */
const Expr *scope_condition(const Builder *builder, guint condition);
/* Gives the event's argument to a variable that `is_asserted`, unless it has a value. */
const Stmt *scope_bind(const Builder *builder, guint position, const UmlVariable *variable);

#endif
