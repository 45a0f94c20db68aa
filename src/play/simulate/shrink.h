/* Shortens a random run by leaving out what its goal does not need: first whole objects, and then
 * ever smaller stretches of steps. */
#ifndef HUGOC_PLAY_SIMULATE_SHRINK_H
#define HUGOC_PLAY_SIMULATE_SHRINK_H

#include "src/play/simulate/watch.h"

/* `actions` meet the goal, and so does the result. It lives in the watch's arena. The work is
 * limited by a count, so that the same run always gives the same result. */
IndexList shrink_run(Watch *watch, const Goal *goal, IndexList actions, const Budget *budget);

#endif
