/* Takes a design through one run, a step at a time. Where the design's queues grow, each is made
 * longer when a step needs it, so no step is held back. A timed design is played in ticks, each of
 * which is an action. */
#ifndef HUGOC_PLAY_CORE_PLAYER_H
#define HUGOC_PLAY_CORE_PLAYER_H

#include "src/play/core/actors.h"
#include "src/play/core/state_set.h"
#include "statemachines/run.h"

/* Only the player changes these. `interpreter`, `state` and `width` change when a queue grows. */
typedef struct {
  Arena *arena;
  Design *design;
  System *system; /* the design's, or that in ticks */
  gint32 tick;    /* its length; 0 unless the design is timed */
  Interpreter *interpreter;
  gint32 *state, *previous;
  guint width;
  IndexList run;       /* the actions taken */
  IndexList receivers; /* of the last step */
  ConditionIndex *guards;
  IndexList enabled;
} Player;

/* At the start. It lives in `arena`, and changes the capacities and queue size of `design`. */
Player *player_new(Arena *arena, Design *design);
/* The same on `system`, which is the design's or that in ticks. It cannot replay its runs. */
Player *player_new_on(Arena *arena, Design *design, const System *system);
void player_restart(Player *player);

/* Valid until the next call of either. */
IndexList player_enabled(Player *player);
IndexList player_enabled_of(Player *player, guint actor);
bool player_holds(const Player *player, const Expr *condition);
bool player_can_try(const Player *player, guint action);

/* Of an enabled action. Unless the step is taken, nothing changes. */
Outcome player_take(Player *player, guint action);
/* Takes back the last step, if nothing was tried since. */
void player_undo(Player *player);
/* Restarts and takes these steps, which it must be able to. They may be part of its own run. */
void player_follow(Player *player, IndexList actions);
/* The most messages that one object holds. */
guint player_longest_queue(const Player *player);

/* The state in a form that outlasts the growth of queues. Loading one leaves `run` as it is. */
void player_save(const Player *player, Arena *arena, Words *saved);
void player_load(Player *player, Words saved);
/* Goes back to a state that was saved when the run had `length` steps. */
void player_return(Player *player, Words saved, guint length);

bool player_is_tick(const Player *player, guint action);
/* The length of its run, without the ticks. */
guint player_count_steps(const Player *player);
/* As player_take(), but a tick is repeated until there is something else to choose. */
Outcome player_take_choice(Player *player, guint action);
/* Lets time pass up to `time`, in `parts` of the model's tick, or as far as it can. */
void player_wait_until(Player *player, gint64 time, gint64 parts);

/* Its run in the model's terms, with the attempt of `last` after it unless that is NO_ACTION. */
const Run *player_replay(Arena *arena, Player *player, guint last);
/* The same, as player_take_choice() would attempt it. */
const Run *player_replay_choice(Arena *arena, Player *player, guint last);

#endif
