/* Watches a player's run for the goals of a query. It follows every course that the observer can
 * take, so that chance decides only what the design does. */
#ifndef HUGOC_PLAY_SIMULATE_WATCH_H
#define HUGOC_PLAY_SIMULATE_WATCH_H

#include "observers/automaton/follower.h"
#include "src/engines/engine.h"
#include "src/play/core/player.h"

typedef struct {
  Arena *arena;
  Player *player;
  const Query *query;
  Follower follower; /* only with an observer, as is what follows */
  /* Each is the count of letters read, then the observer's variables. */
  StateSet courses, coming;
  /* By course: the length of the run when it last entered a recurrent state, or 0. */
  IndexList recurred, coming_recurred;
  IndexList letters;
  Words course;
  bool accepts;
} Watch;

Watch watch_new(Arena *arena, Player *player, const Query *query);
/* Restarts the player too. */
void watch_restart(Watch *watch);

typedef struct {
  Outcome outcome;
  FailureKind failure; /* if it failed */
  IndexList marks;     /* if it was taken; valid until the next attempt */
} Attempt;

/* Has the player try an enabled action. */
Attempt watch_try(Watch *watch, guint action);
/* Call it after a step that was taken. If the observer cannot follow, it takes the step back and
 * returns false. */
bool watch_follow(Watch *watch);

/* Whether the attempt that was just made, or the present state, meets the goal. */
bool attempt_meets(const Attempt *attempt, const Goal *goal);
bool watch_meets(const Watch *watch, const Goal *goal);

#endif
