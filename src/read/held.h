/* Keeps what is wrong with one scenario from stopping the other checks. */
#ifndef HUGOC_READ_HELD_H
#define HUGOC_READ_HELD_H

#include "base/diagnostics.h"

/* Puts a new collection in the place of `*diagnostics`, and returns the former one. */
Diagnostics *diagnostics_hold(Diagnostics **diagnostics);
/* Puts `outer` back, and reports there what was held; but errors are copied to `errors`, which
 * lives in `arena`, unless that is NULL. */
void diagnostics_release(Diagnostics **diagnostics, Diagnostics *outer, Arena *arena,
                         DiagnosticList *errors);

#endif
