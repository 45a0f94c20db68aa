/* Statements. None blocks or chooses: every `if` is a test and an `else`. So they
 * mean the same inside a d_step and, where they are too long for one, outside.
 *
 * A step that fails or is held back only notes so, and runs on. */
#ifndef HUGOC_ENGINES_SPIN_PROMELA_STATEMENTS_H
#define HUGOC_ENGINES_SPIN_PROMELA_STATEMENTS_H

#include "src/engines/spin/promela/printer.h"

/* The body of a step or move, which first sets the temporaries that it reads to 0. */
void print_body(Printer *printer, const Stmt *body);
/* An option of an `if`: the body runs atomically, followed by `ending` unless that is NULL. */
void print_option(Printer *printer, DStepTag tag, const char *guard, const Stmt *body,
                  const char *ending);
void print_shared_statements(Printer *printer);

#endif
