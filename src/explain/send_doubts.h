/* Doubts a pass that depends on a send which nobody takes, beside a trigger that nothing serves. */
#ifndef HUGOC_EXPLAIN_SEND_DOUBTS_H
#define HUGOC_EXPLAIN_SEND_DOUBTS_H

#include "src/explain/influence.h"

void doubt_sends(const Influence *influence);

/* What the environment sends in this step, unless the scenario, which may be NULL, draws that.
 * Otherwise NULL. */
const RunMessage *undrawn_stimulus(const UmlInteraction *scenario, const RunStep *step);

#endif
