/* What the clocks of some objects may show, as a zone. It has an axis only for each clock that
 * matters now, and for each message that is on a link with a delay. A log's times can be far finer
 * than the model's ticks, so durations are given in billionths. */
#ifndef HUGOC_PLAY_LOG_CLOCKS_H
#define HUGOC_PLAY_LOG_CLOCKS_H

#include "src/play/core/state_set.h"
#include "statemachines/system/interpreter.h"

#define NO_END (G_MAXINT64 / 2)

/* Of a clock that has passed all that it will be compared with. */
enum { NO_AXIS };

typedef struct Clocks Clocks;

/* With all clocks at 0. It lives in `arena`, and reads and clears the clocks' variables in `state`.
 * No link's delay has more ticks than `longest_delay`. */
Clocks *clocks_new(Arena *arena, const System *system, Interpreter *interpreter, gint32 *state,
                   gint64 tick, gint32 longest_delay);

/* What follows is about the clocks of these processes. Returns where the saved words end. */
const gint32 *clocks_load(Clocks *clocks, IndexList processes, const gint32 *saved);
/* The same, but those that were loaded before stay, and the two know nothing of each other. `shift`
 * gets what must be added to the axes of the messages that were saved with these. */
const gint32 *clocks_load_beside(Clocks *clocks, IndexList processes, const gint32 *saved,
                                 guint *shift);

/* Saving takes three steps: begin, keep the axis of each message, which returns its number in the
 * saved zone, and finish. What has no bearing on the future is left out. */
void clocks_begin_saving(Clocks *clocks, IndexList processes, Words *saved);
guint clocks_keep_axis(Clocks *clocks, guint axis);
void clocks_finish_saving(Clocks *clocks, Words *saved);

/* A new axis, at 0. */
guint clocks_start_axis(Clocks *clocks);
/* Whether it has reached so many ticks everywhere in the zone. */
bool clocks_have_reached(const Clocks *clocks, guint axis, gint32 ticks);

/* Each narrows the zone, and returns false if nothing is left. */
bool clocks_reach(Clocks *clocks, guint axis, gint32 ticks);
bool clocks_allow(Clocks *clocks, const Action *action);
/* The stopwatch has reached `end`, and starts again. */
bool clocks_stop_at(Clocks *clocks, gint64 end);

/* Restarts the clocks that the last step has asked for. */
void clocks_note_step(Clocks *clocks);
/* Lets time pass as far as the timers allow, until the stopwatch shows `end`. With NO_END, the
 * stopwatch stands still. */
void clocks_wait(Clocks *clocks, gint64 end);
/* Takes back the part of that wait in which the axis passed so many ticks. */
void clocks_limit(Clocks *clocks, guint axis, gint32 ticks);

#endif
