/* Lines, comments and names. Text from the model reaches Promela only through
 * here: inside a comment that it cannot end, or as letters and digits of a name. */
#ifndef HUGOC_ENGINES_SPIN_PROMELA_TEXT_H
#define HUGOC_ENGINES_SPIN_PROMELA_TEXT_H

#include "src/engines/spin/promela/printer.h"

void print_line(Printer *printer, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A line, after which the indentation grows; a line before which it shrinks. */
void print_open(Printer *printer, const char *format, ...) G_GNUC_PRINTF(2, 3);
void print_close(Printer *printer, const char *text);
/* An empty line. */
void print_gap(Printer *printer);
/* A line that is a comment, whatever the text. Not for use in a macro. */
void print_comment(Printer *printer, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A comment with the name and the place of a UML element. */
void print_element(Printer *printer, const char *name, Place place);
/* Between these, the lines are the body of a macro. */
void print_macro(Printer *printer, const char *head);
void print_macro_end(Printer *printer, const char *last_line);
/* Opens a d_step, and records what it stands for. */
void print_d_step(Printer *printer, const char *prefix, DStepTag tag);
/* A space and a comment that can stand inside a line; "" for NULL. */
const char *remark(Printer *printer, const char *text);
/* "v12_atm_tries", with only what is safe of `text`. */
const char *identifier(Printer *printer, char prefix, guint number, const char *text);

/* Deals a long run of statements into as many d_steps as it takes. */
typedef struct {
  Printer *printer;
  guint64 length; /* of the d_step that is open */
} DStepChain;

/* Makes room for statements of that length. */
void chain_reserve(DStepChain *chain, guint64 length);

const char *number_text(Printer *printer, gint32 value);

#endif
