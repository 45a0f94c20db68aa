#include "src/explain/why_not/mistimed.h"

#include "uml/duration.h"

const Run *find_mistimed_run(Arena *arena, const Probe *probe, const ScenarioOptions *options,
                             const Problem **problem) {
  ScenarioOptions timeless = *options;
  timeless.ignores_durations = true;
  Answer answer = {0};
  for (guint reduces = 0; reduces < 2 && answer.finding == FINDING_UNKNOWN; reduces++) {
    *problem = probe_pose_scenario(arena, probe, &timeless, reduces);
    if (!*problem)
      return NULL;
    answer =
        search_within(arena, &(*problem)->query, probe->budget, probe_state_limit(probe, reduces));
  }
  return answer.finding == FINDING_FOUND ? run_replay(arena, (*problem)->design, &answer.witness)
                                         : NULL;
}

/* NULL if the design can keep it. */
static const char *miss_of(Arena *arena, const UmlModel *model, const Measurement *measurement) {
  const UmlInterval drawn = measurement->duration->interval;
  const gint32 excess = measurement->least - drawn.max;
  const gint32 lack = drawn.min - measurement->greatest;
  const bool is_slow =
      !drawn.is_unbounded &&
      (excess > 0 || (excess == 0 && (drawn.is_max_strict || measurement->excludes_least)));
  const bool is_fast =
      !measurement->is_open &&
      (lack > 0 || (lack == 0 && (drawn.is_min_strict || measurement->excludes_greatest)));
  if (!is_slow && !is_fast)
    return NULL;
  const gint32 gap = is_slow ? excess : lack;
  return arena_printf(arena, "%s comes %s for %s", measurement->to,
                      gap == 0 ? (is_slow ? "just too late" : "just too early")
                               : arena_printf(arena, "at least %s too %s",
                                              uml_spell_ticks(arena, model, gap, 1),
                                              is_slow ? "late" : "early"),
                      arena_printf(arena, "`%s`", uml_spell_interval(arena, model, drawn)));
}

void explain_misses(Arena *arena, const UmlModel *model, const Result *result, StringList *causes) {
  const guint count = result->scenario->durations.len;
  const guint before = causes->len;
  for (guint i = 0; i < result->measurements.len; i++) {
    const char *miss = miss_of(arena, model, &result->measurements.items[i]);
    if (miss)
      LIST_PUSH(arena, *causes, miss);
  }
  if (causes->len == before && result->measurements.len == count)
    LIST_PUSH(arena, *causes,
              "no one run keeps every duration each time, though none lies beyond the least and "
              "the greatest that the design takes");
}
