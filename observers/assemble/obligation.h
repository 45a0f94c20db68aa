/* The part of an observer that judges a run once it has reached an `assert`. */
#ifndef HUGOC_OBSERVERS_ASSEMBLE_OBLIGATION_H
#define HUGOC_OBSERVERS_ASSEMBLE_OBLIGATION_H

#include "observers/assemble/assembly.h"
#include "observers/moves/subsets.h"

/* From the state `asserting`, accepts the runs that are no trace of what `monitor` follows. */
void add_obligation(Assembly *assembly, const Subsets *monitor, guint asserting,
                    const Expr *is_unfinished);

#endif
