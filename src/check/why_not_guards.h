/* Names the guards and conditions that stand in a scenario's way, with their values. */
#ifndef HUGOC_CHECK_WHY_NOT_GUARDS_H
#define HUGOC_CHECK_WHY_NOT_GUARDS_H

#include "observers/drawn.h"
#include "statemachines/run.h"

/* Appends sentences about `blocked`, a condition or a send, in the configuration `at`. */
void explain_guards(Arena *arena, RunConfiguration at, const Drawn *blocked, StringList *causes);

#endif
