/* A run told as a sequence chart: its lifelines, and what to say of each step.
 * The terminal, the page, PlantUML and JSON all tell a run from this. */
#ifndef HUGOC_EXPORT_CHART_H
#define HUGOC_EXPORT_CHART_H

#include "src/check/result.h"

typedef struct {
  const RunStep *step;
  const UmlObject *actor; /* NULL where an ended run repeats itself, or only time passes */
  RunConfiguration before;
  const char *deed;    /* "on go: Idle -> Busy [n < 3]", "defers go" */
  const char *arrival; /* "Busy", or the deed if it leads nowhere */
  const char *changes; /* "n = 1; trace x; terminates", or empty */
  const char *mishaps; /* of those, what links do: "go to b is lost" */
  const char *trouble; /* why it fails or is held back; else NULL */
  const char *time;    /* "1.5 s"; NULL unless the run is timed */
  bool is_later;       /* time has passed since the step before */
  RunMessageList sends;
  bool terminates;
} ChartStep;

typedef struct {
  const Run *run;
  const Occurrence *blocked;         /* what cannot follow the run; may be NULL */
  LIST(const UmlObject *) lifelines; /* the objects that take part, the environment first */
  guint *lifeline_of;                /* by object index, for those */
  LIST(ChartStep) steps;
  const UmlObject *flooded; /* each round of the cycle leaves more in its queue; else NULL */
} Chart;

/* It lives in `arena`. `arrow` is how to write "->". */
Chart *chart_new(Arena *arena, const Run *run, const Occurrence *blocked, const char *arrow);
/* Of the result's run, or else of the best run of its explanation. NULL if it has neither. */
Chart *chart_for_result(Arena *arena, const Result *result, const char *arrow);
/* The same, or else of the run in which a queue grows without end. */
Chart *chart_for_result_or_growth(Arena *arena, const Result *result, const char *arrow);

/* The whole step in one phrase, with or without the messages that it sends. */
const char *chart_step_text(Arena *arena, const ChartStep *step, bool with_sends);
/* The same with the messages, and after "at 5 s: " if it has a time. */
const char *chart_timed_step_text(Arena *arena, const ChartStep *step);
/* The signal of the blocked occurrence, if that is an end of a message; else NULL. */
const char *chart_blocked_signal(const Chart *chart);
/* On whose lifeline the blocked occurrence lies; may be NULL. */
const UmlObject *chart_blocked_object(const Chart *chart);

#endif
