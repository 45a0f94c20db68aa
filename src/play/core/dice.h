/* Chooses a player's steps at random: first an object, then one of its steps. The work for a step
 * does not grow with the number of objects, since one that had no step is asked again only after
 * something that its guards read has changed. */
#ifndef HUGOC_PLAY_CORE_DICE_H
#define HUGOC_PLAY_CORE_DICE_H

#include "src/play/core/player.h"

typedef struct Dice Dice;

/* Lives in `arena`. */
Dice *dice_new(Arena *arena, Player *player, guint32 seed);

/* Call it whenever the player has moved by other means. With `is_uneven`, some objects are chosen
 * much less often than the others from now on. */
void dice_reset(Dice *dice, bool is_uneven);

/* An enabled action that has not been drawn in this state yet, or NO_ACTION. */
guint dice_draw(Dice *dice);
/* The player has just taken the action that was drawn last. */
void dice_note_step(Dice *dice, guint action);

/* Takes a step at random, after any ticks. False if there is none that neither fails nor is held
 * back. */
bool dice_step(Dice *dice);

#endif
