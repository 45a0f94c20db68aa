/* A timed system and its observer in ticks: what statemachines/system/ticks.h leaves to do. */
#ifndef HUGOC_OBSERVERS_AUTOMATON_TICKS_H
#define HUGOC_OBSERVERS_AUTOMATON_TICKS_H

#include "observers/automaton/automaton.h"

/* Replaces both by copies, in the system's arena, that know nothing of time. The tick shows a
 * letter of its own, on which stopwatches count, and a state recurs only if there was a tick since
 * one last did. `*observer` may be NULL. */
void observer_in_ticks(const System **system, const Observer **observer);

#endif
