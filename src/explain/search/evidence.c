#include "src/explain/search/evidence.h"

#include "src/explain/search/restrict.h"
#include "src/explain/search/side_search.h"

/* Each has an allowance of its own, so that one which is too large leaves the others theirs. A
 * check that stored many states leaves room for as many more. */
static Evidence seek(const Inquiry *inquiry, ScenarioOptions options, SideCheck check) {
  Probe probe = inquiry->probe;
  probe.is_thorough = false;
  Allowance allowance = {inquiry,
                         probe_state_limit(&probe, false) +
                             MAX(probe_state_limit(&probe, true), inquiry->check.result->states)};
  options.is_brief = true;
  check.kind = CHECK_SCENARIO;
  check.scenario = probe.scenario;
  check.matching = options;
  Evidence evidence = {0};
  evidence.finding = seek_run(&allowance, check, &evidence.run);
  return evidence;
}

Evidence seek_accepted(const Inquiry *inquiry, ScenarioOptions options) {
  return seek(inquiry, options, (SideCheck){0});
}

static void without_discard(System *system, Goal *goal, const void *message) {
  (void)goal;
  forbid_discard(system, message);
}

Evidence seek_without_discard(const Inquiry *inquiry, ScenarioOptions options,
                              const RunMessage *message) {
  return seek(inquiry, options, (SideCheck){.restriction = without_discard, .data = message});
}

static void without_bystanders(System *system, Goal *goal, const void *data) {
  (void)goal;
  const Probe *probe = data;
  g_autofree bool *is_relevant = g_new(bool, system->processes.len);
  for (guint i = 0; i < system->processes.len; i++)
    is_relevant[i] = i < probe->model->objects.len &&
                     uml_has_lifeline(probe->scenario, probe->model->objects.items[i]);
  stop_bystanders(system, is_relevant, probe->budget);
}

Evidence seek_failure(const Inquiry *inquiry, ScenarioOptions options) {
  Evidence evidence = {0};
  for (FailureKind kind = FAILURE_ASSERT; kind <= FAILURE_ERROR && !evidence.run; kind++) {
    const Goal goal = {.kind = GOAL_FAILURE, .failure = kind};
    evidence = seek(
        inquiry, options,
        (SideCheck){.goal = &goal, .restriction = without_bystanders, .data = &inquiry->probe});
  }
  return evidence;
}

static void await_discard(System *system, Goal *goal, const void *data) {
  const UmlMessage *reply = data;
  goal->condition = discard_is_enabled(system, reply->sender->object, reply->signature.signal);
}

Evidence seek_discarded_call(const Inquiry *inquiry, ScenarioOptions options,
                             const UmlMessage *reply) {
  return seek(inquiry, options,
              (SideCheck){.goal = &(Goal){.kind = GOAL_STATE},
                          .restriction = await_discard,
                          .data = reply});
}
