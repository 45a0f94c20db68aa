/* Turns the clocks of a timed system into counters, so that any engine can search it.
 *
 * Every run of the result is one of the timed system. The converse holds for the order of the
 * steps, where all bounds are closed: Henzinger, Manna and Pnueli, What Good Are Digital Clocks? */
#ifndef HUGOC_STATEMACHINES_SYSTEM_TICKS_H
#define HUGOC_STATEMACHINES_SYSTEM_TICKS_H

#include "statemachines/system/system.h"

/* The longest tick that divides all bounds of the system and `multiple`, which may be 0.
 * Where a bound is strict it is half of that, if that is whole. */
gint32 system_tick_length(const System *system, gint32 multiple);

/* Some runs of such a system may lie between whole ticks. */
bool system_has_strict_bounds(const System *system);

/* A copy, in the same arena and pool, that is not timed. Actions and variables keep their numbers:
 * the action `system->wait` lets `length` pass, and the variable of each clock counts those ticks.
 * Unless `ticks_for_ever`, there is no tick that changes nothing. */
System *system_in_ticks(const System *system, gint32 length, bool ticks_for_ever);

#endif
