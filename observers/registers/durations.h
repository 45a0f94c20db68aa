/* Duration constraints. Each has a stopwatch, which its first event starts and its second reads and
 * stops. Inside an `assert` observers/moves/deadlines.h does that. */
#ifndef HUGOC_OBSERVERS_REGISTERS_DURATIONS_H
#define HUGOC_OBSERVERS_REGISTERS_DURATIONS_H

#include "observers/registers/register_automaton.h"

/* Adds a timing and a stopwatch to the context, before any node is built. */
void add_timing(ObserverContext *context, const UmlInteraction *scenario,
                const UmlDuration *duration);

static inline bool move_is_of(const Move *move, const UmlFragment *event) {
  return move->drawn && move->drawn->fragment == event;
}

/* The moves of a matcher, which now keep the durations. If `met` is a register, a move that does
 * not keep one is allowed too, and one that does sets that register; else it is NO_INDEX. */
MoveList keep_durations(ObserverContext *context, MoveList moves, guint met);

#endif
