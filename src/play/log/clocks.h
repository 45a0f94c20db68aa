/* What the clocks of some objects may show, as bounds on their differences. A log's times can be
 * far finer than the model's ticks, so all of it counts in billionths. Every bound of a timed
 * system is closed, and so is every bound here. */
#ifndef HUGOC_PLAY_LOG_CLOCKS_H
#define HUGOC_PLAY_LOG_CLOCKS_H

#include "src/play/core/state_set.h"
#include "statemachines/system/interpreter.h"

#define NO_END (G_MAXINT64 / 2)

typedef struct Clocks Clocks;

/* With all clocks at 0. It lives in `arena`, and reads and clears the clocks' variables in `state`.
 */
Clocks *clocks_new(Arena *arena, const System *system, Interpreter *interpreter, gint32 *state,
                   gint64 tick);

/* What follows is about the clocks of these processes. */
void clocks_load(Clocks *clocks, IndexList processes, const gint32 *saved);
/* It first forgets what has no bearing on the future. */
void clocks_save(Clocks *clocks, IndexList processes, Arena *arena, Words *saved);
/* Of two sets of processes that were loaded one after the other, and know nothing of each other. */
void clocks_combine(Clocks *clocks, IndexList first, IndexList second);

/* Each narrows the bounds, and returns false if nothing is left. */
bool clocks_allow(Clocks *clocks, const Action *action);
/* The stopwatch has reached `end`, and starts again. */
bool clocks_stop_at(Clocks *clocks, gint64 end);

/* Restarts the clocks that the last step has asked for. */
void clocks_note_step(Clocks *clocks);
/* Lets time pass as far as the timers allow, until the stopwatch shows `end`. With NO_END, the
 * stopwatch stands still. */
void clocks_wait(Clocks *clocks, gint64 end);

#endif
