/* Standard output and standard error: what is said on them, and what a closed pipe does. */
#ifndef HUGOC_CONSOLE_H
#define HUGOC_CONSOLE_H

#include "src/options.h"

/* From now on, writing to a pipe that nobody reads fails, and does not end the process. */
void console_survive_closed_pipes(void);
/* Whether standard output is such a pipe. */
bool console_has_lost_reader(void);

/* Prints the diagnostics from index `first` on. Where `results` are about to be printed on the
 * same terminal, a warning that one of their doubts repeats is left out. */
void console_show_diagnostics(const Options *options, DiagnosticList all, guint first,
                              ResultList results);

#endif
