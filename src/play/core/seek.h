/* Looks for the shortest way on from where a player is, within a fixed amount of work. */
#ifndef HUGOC_PLAY_CORE_SEEK_H
#define HUGOC_PLAY_CORE_SEEK_H

#include "src/engines/engine.h"
#include "src/play/core/player.h"

/* Asked just after the player has taken a step. */
typedef bool ArrivalFunction(const Player *player, void *data);

/* If it finds one, the player has taken it. Otherwise the player stays where it is. */
Finding seek(Player *player, ArrivalFunction *has_arrived, void *data, guint max_states,
             const Budget *budget);

#endif
