/* Variables and queues, each in the narrowest type that holds its range.
 *
 * A queue is an array for each field of its messages. It is no channel, because
 * guards read the fields of a message that may lie behind deferred ones, and
 * because Spin has only 255 channels. */
#ifndef HUGOC_ENGINES_SPIN_PROMELA_STORAGE_H
#define HUGOC_ENGINES_SPIN_PROMELA_STORAGE_H

#include "src/engines/spin/promela/text.h"

void name_variable(Printer *printer, guint variable);
void name_queues(Printer *printer);
/* One variable, or an array of `count` unless that is 0. */
void print_declaration(Printer *printer, const char *name, Range range, guint64 count,
                       gint32 initial);
void print_variables(Printer *printer);
void print_queues(Printer *printer);
/* The statements that it takes to remove a message from its queue. */
guint take_length(const Process *owner);
/* Sets every variable and queue to 0. */
void print_clearing(DStepChain *chain);
/* The macro for a field of the first input message, or "0". */
const char *head_text(Printer *printer, guint process, guint field);

#endif
