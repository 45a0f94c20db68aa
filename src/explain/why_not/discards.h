/* Drawn messages that the design discards on the way to where a scenario is stuck. */
#ifndef HUGOC_EXPLAIN_WHY_NOT_DISCARDS_H
#define HUGOC_EXPLAIN_WHY_NOT_DISCARDS_H

#include "observers/automaton/drawn.h"
#include "src/explain/search/probe.h"

/* Appends a sentence for each that `run` discards. Returns those that were the last message to an
 * object on which `blocked` waits. */
RunMessageList explain_discards(Arena *arena, const UmlInteraction *scenario, const Run *run,
                                const Drawn *blocked, StringList *causes);

/* Whether it is proved that each match, with these options, discards a message like one of those.
 */
bool match_needs_discard(const Probe *probe, const ScenarioOptions *options,
                         RunMessageList discarded);

#endif
