/* Takes a player along a run that a check has found. A run tells what happened, but not which of
 * an action's outcomes it was, so those are tried until the two agree. */
#ifndef HUGOC_PLAY_SESSION_RETRACE_H
#define HUGOC_PLAY_SESSION_RETRACE_H

#include "src/play/core/player.h"

/* The designs of both must come from one cache, for the same scenario. It stops before a step that
 * fails or is held back. False if it could not follow. */
bool retrace_run(Player *player, const Run *run);

#endif
