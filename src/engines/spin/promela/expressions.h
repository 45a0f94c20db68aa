/* Expressions. Promela's operators are C's, so those that C leaves undefined in
 * places become macros that give what operator_apply() gives. */
#ifndef HUGOC_ENGINES_SPIN_PROMELA_EXPRESSIONS_H
#define HUGOC_ENGINES_SPIN_PROMELA_EXPRESSIONS_H

#include "src/engines/spin/promela/printer.h"

const char *expr_text(Printer *printer, const Expr *expr);
/* The expression itself, even if it has a name. */
const char *definition_text(Printer *printer, const Expr *expr);
/* As an operand of `&&`. */
const char *conjunct_text(Printer *printer, const Expr *expr);
/* With the name of a constant, as a value of a variable; as a signal or letter. */
const char *value_text(Printer *printer, guint variable, const Expr *value);
const char *field_text(Printer *printer, guint field, const Expr *value);
/* That `subject` is one of the ascending `values`. */
const char *among_text(Printer *printer, const char *subject, IndexList values);
void print_shared_expressions(Printer *printer);

/* How many times the text of `expr` repeats that operand. */
guint copies_of_operand(const Expr *expr, guint operand);
/* Its expanded size, from those of its operands. */
guint64 expr_expansion(const Printer *printer, const Expr *expr);

#endif
