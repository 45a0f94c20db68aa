/* Doubts a pass that depends on a send which nobody takes, beside a trigger that nothing serves. */
#ifndef HUGOC_EXPLAIN_DOUBTS_SEND_H
#define HUGOC_EXPLAIN_DOUBTS_SEND_H

#include "src/explain/search/influence.h"

void doubt_sends(const Influence *influence);
/* Doubts a proof about a machine that waits for messages, none of which anything can send. */
void doubt_silence(const Influence *influence);

/* What the environment sends in this step, unless the scenario, which may be NULL, draws that.
 * Otherwise NULL. */
const RunMessage *undrawn_stimulus(const UmlInteraction *scenario, const RunStep *step);

#endif
