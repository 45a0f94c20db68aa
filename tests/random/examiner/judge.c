#include "tests/random/examiner/judge.h"

#include "src/check/verdict.h"
#include "src/check/witness.h"

#include <string.h>

static const Ruling AGREED = {FAULT_NONE, NULL};

static const char *verdict_of(Check check, const Answer *answer) {
  return verdict_name(verdict_for(check, answer->finding == FINDING_FOUND));
}

/* What the reference found for one size holds for all if it met no full queue, or found a run
 * that need not end. */
static bool holds_for_any_size(const Question *question, const Answer *truth) {
  return truth->held_back == FINDING_ABSENT ||
         (truth->finding == FINDING_FOUND && !question->problem->whole.observer);
}

bool has_run_out_of_time(const Answer *answer) {
  return answer->finding == FINDING_UNKNOWN && answer->reason &&
         strstr(answer->reason, "time limit");
}

static bool is_excused(const char *reason, const Answer *truth) {
  if (strstr(reason, "does not look for endless"))
    return truth->finding == FINDING_ABSENT || truth->witness.loop != NO_LOOP;
  return g_regex_match_simple("time limit|too large for Spin", reason, 0, 0);
}

static Ruling judge_run(const Attempt *attempt, guint traits, guint number) {
  const Question *question = &attempt->question;
  const Witness shortest = question->truths[number].witness;
  Witness run = attempt->answers[number].witness;
  if ((traits & FINDS_SHORTEST) && run.loop == NO_LOOP && shortest.loop == NO_LOOP &&
      run.actions.len != shortest.actions.len)
    return (Ruling){FAULT_DETAIL,
                    arena_printf(question->arena, "a run of %u steps, where the shortest has %u",
                                 run.actions.len, shortest.actions.len)};
  if (!witness_confirm(question->problem, number, &run))
    return (Ruling){FAULT_CRASH, "its run does not replay"};
  tally_add(attempt->tally, attempt->name, "runs replayed", 1);
  return AGREED;
}

static Ruling judge_counts(const Attempt *attempt, guint traits, guint number) {
  const Question *question = &attempt->question;
  const Answer *answer = &attempt->answers[number];
  const Answer *truth = &question->truths[number];
  const bool is_counted = (traits & TAKES_WHOLE) && answer->configurations;
  const guint64 count =
      is_counted ? g_ascii_strtoull(answer->configurations, NULL, 10) : answer->states;
  if (answer->finding != FINDING_ABSENT || !(is_counted || (traits & STORES_ALL)))
    return AGREED;
  if (count != truth->states)
    return (Ruling){FAULT_DETAIL, arena_printf(question->arena, "%u states, where there are %u",
                                               (guint)count, (guint)truth->states)};
  if (answer->held_back != truth->held_back)
    return (Ruling){FAULT_DETAIL, "it differs on whether a step is held back"};
  tally_add(attempt->tally, attempt->name, "counts of states agreed", 1);
  return AGREED;
}

static Ruling judge_coverage(const Attempt *attempt, guint number) {
  const Question *question = &attempt->question;
  const Answer *answer = &attempt->answers[number];
  const Answer *truth = &question->truths[number];
  const StringList marks = question->problem->whole.system->mark_names;
  for (guint i = MARK_FIRST_COVERAGE; answer->finding == FINDING_ABSENT && i < marks.len; i++) {
    if (answer->reached[i] != truth->reached[i])
      return (Ruling){FAULT_DETAIL,
                      arena_printf(question->arena, "it differs on covering '%s'", marks.items[i])};
  }
  return AGREED;
}

Ruling judge(const Attempt *attempt, guint traits, guint number) {
  const Question *question = &attempt->question;
  const Check check = question->checks.items[number];
  const Answer *answer = &attempt->answers[number];
  const Answer *truth = &question->truths[number];
  if (truth->finding == FINDING_UNKNOWN ||
      (attempt->is_for_any_size && !holds_for_any_size(question, truth)))
    return AGREED;
  if (answer->finding == FINDING_UNKNOWN) {
    const char *reason = answer->reason ? answer->reason : "no reason";
    tally_add(attempt->tally, attempt->name,
              has_run_out_of_time(answer) ? "unknown, out of time" : "unknown", 1);
    return (traits & MAY_GIVE_UP) || is_excused(reason, truth)
               ? AGREED
               : (Ruling){FAULT_GAVE_UP, arena_printf(question->arena, "unknown (%s), against %s",
                                                      reason, verdict_of(check, truth))};
  }
  if (answer->finding != truth->finding)
    return (Ruling){FAULT_VERDICT,
                    arena_printf(question->arena, "%s, against %s", verdict_of(check, answer),
                                 verdict_of(check, truth))};
  tally_add(attempt->tally, attempt->name, "agreed", 1);
  const Ruling ruling = check.result->kind == CHECK_COVERAGE ? judge_coverage(attempt, number)
                        : answer->finding == FINDING_FOUND   ? judge_run(attempt, traits, number)
                                                             : AGREED;
  return ruling.kind != FAULT_NONE ? ruling : judge_counts(attempt, traits, number);
}
