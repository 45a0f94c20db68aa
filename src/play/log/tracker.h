/* Follows a design along the lines of a log. */
#ifndef HUGOC_PLAY_LOG_TRACKER_H
#define HUGOC_PLAY_LOG_TRACKER_H

#include "src/play/log/line.h"
#include "src/play/log/names.h"

typedef struct {
  const Design *design;
  Wiring wiring;
  Desk *desk;
  CircleWorker worker;
  Circle **circles; /* by process */
  Circle *speaker;  /* of the last line, if it may be in the middle of a step; else NULL */
  GivenNames *names;
  guint rival;       /* it has a name that the line may give to a newer object; or NO_INDEX */
  IndexList *inputs; /* by process: the actions in which the environment sends to it */
  bool *is_sampled;  /* by signal: the values that the environment tries do not stand for all */
  StateSet posts, matches;
  Words post;
  bool has_times;     /* the design is timed, and the lines say when */
  gint64 now;         /* the time of the last line; negative where the first may have any */
  gint64 waited;      /* since the line before that */
  const Circle *late; /* after a line that was not followed: it could not wait for that; or NULL */
  const char *gap;    /* after a line that was not followed: why the design might have sent it */
} Tracker;

typedef struct {
  const bool *is_shown; /* by signal */
  bool anywhere;
  bool has_times;
  guint max_states;
  const Budget *budget;
} TrackerOptions;

/* Lives in `arena`, and rewrites the system of `design`. That is `model` with perfect links, and
 * keeps its room. */
Tracker *tracker_new(Arena *arena, const UmlModel *model, Design *design,
                     const TrackerOptions *options);

/* False if the line cannot come next. The states are then those before it. */
bool tracker_follow(Tracker *tracker, const LogLine *line);
/* The next line can only be another message of the speaker's step. */
bool tracker_is_amid_step(const Tracker *tracker);

#endif
