/* Puts the furthest point that a design reaches in a scenario into the user's words. */
#include "src/explain/why_not/why_not.h"

#include "observers/terms/alphabet.h"
#include "src/explain/search/guards.h"
#include "src/explain/search/unsent.h"
#include "src/explain/why_not/discards.h"
#include "src/explain/why_not/mistimed.h"

#include <string.h>

typedef struct {
  Arena *arena;
  Probe probe;
  Design *design;
  const Observer *observer;
  WhyNot *why_not;
  RunMessageList discarded; /* drawn messages without which the scenario is stuck */
} Explainer;

/* ---- Occurrences ---- */

/* `what` is "verifyPIN(3)". */
static Occurrence occurrence_of(Arena *arena, EventKind kind, Occurrence known, const char *what,
                                bool is_reply) {
  const char *prefix = is_reply ? "the reply of " : "";
  if (kind == EVENT_TERMINATE) {
    known.kind = "terminate";
    known.text = arena_printf(arena, "%s terminates", known.sender->name);
  } else if (kind == EVENT_SEND) {
    known.kind = "send";
    known.text = arena_printf(arena, "%s sends %s%s to %s", known.sender->name, prefix, what,
                              known.receiver->name);
  } else {
    known.kind = "receive";
    known.text = arena_printf(arena, "%s receives %s%s from %s", known.receiver->name, prefix, what,
                              known.sender->name);
  }
  return known;
}

static Occurrence occurrence_drawn(Arena *arena, const Drawn *drawn) {
  Occurrence known = {.sender = drawn->sender, .receiver = drawn->receiver, .place = drawn->place};
  if (drawn->kind == UML_INVARIANT)
    return (Occurrence){.kind = "condition", .text = drawn->name, .place = drawn->place};
  if (drawn->kind == UML_DESTRUCTION)
    return occurrence_of(arena, EVENT_TERMINATE, known, NULL, false);
  known.signal = drawn->message->signature.signal;
  return occurrence_of(arena, drawn->kind == UML_SEND ? EVENT_SEND : EVENT_RECEIVE, known,
                       drawn->label, drawn->message->is_reply);
}

static Occurrence occurrence_run(Arena *arena, const RunEvent *event) {
  const RunMessage *message = event->message;
  if (!message)
    return occurrence_of(arena, event->kind,
                         (Occurrence){.sender = event->object, .receiver = event->object}, NULL,
                         false);
  const Occurrence known = {
      .sender = message->sender, .receiver = message->receiver, .signal = message->signal};
  return occurrence_of(arena, event->kind, known, message->text, message->is_reply);
}

/* ---- What the design does instead ---- */

static bool is_shown(const Explainer *explainer, const RunEvent *seen) {
  const System *system = explainer->design->system;
  const RunMessage *message = seen->message;
  Event event = {.kind = seen->kind, .sender = seen->object->index};
  if (message) {
    event = (Event){seen->kind, message->sender->index, message->receiver->index,
                    message->signal->index, .is_reply = message->is_reply};
    FOR_EACH (const gint32 argument, message->arguments) {
      LIST_PUSH(system->arena, event.arguments, expr_constant(system->pool, argument));
    }
  }
  return !expr_is_constant(
      alphabet_letter_of(system->pool, &event, (void *)explainer->observer->alphabet), 0);
}

static void add_instead(Explainer *explainer, const RunEvent *event) {
  const Occurrence possible = occurrence_run(explainer->arena, event);
  FOR_EACH (const Occurrence known, explainer->why_not->instead) {
    if (strcmp(known.text, possible.text) == 0)
      return;
  }
  LIST_PUSH(explainer->arena, explainer->why_not->instead, possible);
}

static void add_refusal(Explainer *explainer, const Refusal *refusal) {
  g_autoptr(Arena) scratch = arena_new();
  const Run *run = run_replay(scratch, explainer->design, &refusal->witness);
  if (!run || run->steps.len == 0)
    return;
  guint shown = 0;
  FOR_EACH (const RunEvent event, LIST_LAST(run->steps).events) {
    if (is_shown(explainer, &event) && shown++ == refusal->letters)
      add_instead(explainer, &event);
  }
}

/* ---- Causes ---- */

static void add_cause(Explainer *explainer, const char *cause) {
  if (cause)
    LIST_PUSH(explainer->arena, explainer->why_not->causes, cause);
}

/* A condition between a receive and the send that answers it is read after both. */
static void explain_turns(Explainer *explainer, const Frontier *frontier) {
  const Run *run = explainer->why_not->run;
  if (!frontier->after || frontier->after->kind != UML_RECEIVE)
    return;
  FOR_EACH (const UmlExpression *condition, frontier->blocked->conditions) {
    Turn turn;
    if (!find_last_turn(explainer->arena, run, condition, &turn) ||
        turn.was_true == frontier->blocked->is_negated || turn.step + 1 != run->steps.len)
      continue;
    bool answers = false;
    FOR_EACH (const RunEvent event, LIST_LAST(run->steps).events) {
      answers |= event.kind == EVENT_SEND && is_shown(explainer, &event);
    }
    add_cause(explainer, answers ? turn.sentence : NULL);
  }
}

static void explain_blocked(Explainer *explainer, const Frontier *frontier) {
  const Drawn *blocked = frontier->blocked;
  const Run *run = explainer->why_not->run;
  if (frontier->can_happen) {
    if (!frontier->is_partial)
      add_cause(explainer, "each event can happen at times, but no run has them all as often as "
                           "they are drawn");
    return;
  }
  if (blocked->message && !budget_exhausted(explainer->probe.budget)) {
    const UmlMessage *message = blocked->message;
    add_cause(explainer, *find_unsent(explainer->arena, &explainer->probe,
                                      (MessageList){.items = &message, .len = 1}));
  }
  explain_guards(explainer->arena, run_final_configuration(run), blocked,
                 &explainer->why_not->causes);
  explain_turns(explainer, frontier);
  explainer->discarded = explain_discards(explainer->arena, explainer->probe.scenario, run, blocked,
                                          &explainer->why_not->causes);
}

/* A match that still has the discard only hides the fault. */
static bool would_match(const Explainer *explainer, ScenarioOptions options) {
  return !budget_exhausted(explainer->probe.budget) &&
         probe_scenario(&explainer->probe, &options) == FINDING_FOUND &&
         !match_needs_discard(&explainer->probe, &options, explainer->discarded);
}

static void suggest_options(Explainer *explainer, const ScenarioOptions *options) {
  const bool may_move = !options->anywhere && explainer->probe.scenario->start != UML_FROM_START;
  ScenarioOptions later = *options;
  ScenarioOptions sparser = *options;
  later.anywhere |= may_move;
  sparser.partial = true;
  ScenarioOptions loosest = later;
  loosest.partial = true;
  if ((!may_move && options->partial) ||
      probe_scenario(&explainer->probe, &loosest) == FINDING_ABSENT)
    return;
  const guint causes = explainer->why_not->causes.len;
  if (may_move && would_match(explainer, later))
    add_cause(explainer,
              "it would match with --anywhere or the stereotype <<anywhere>>, later in a run");
  if (!options->partial && would_match(explainer, sparser))
    add_cause(explainer, "it would match with --partial or the stereotype <<partial>>, which hide "
                         "the signals that are not drawn");
  if (explainer->why_not->causes.len == causes && may_move && !options->partial &&
      would_match(explainer, loosest))
    add_cause(explainer, "it would match with both --anywhere and --partial, or with the "
                         "stereotypes <<anywhere>> and <<partial>>");
}

/* NULL unless only the time is wrong. */
static const WhyNot *explain_mistiming(Explainer *explainer, const ScenarioOptions *options,
                                       const Result *result) {
  const Problem *problem = NULL;
  const Run *run = find_mistimed_run(explainer->arena, &explainer->probe, options, &problem);
  if (!run)
    return NULL;
  explainer->design = problem->design;
  explainer->observer = problem->whole.observer;
  WhyNot *why_not = ARENA_NEW(explainer->arena, WhyNot);
  *why_not = (WhyNot){.run = run, .is_only_time = true};
  FOR_EACH (const RunStep step, run->steps) {
    FOR_EACH (const RunEvent event, step.events) {
      why_not->matched += is_shown(explainer, &event);
    }
  }
  explain_misses(explainer->arena, run->model, result, &why_not->causes);
  return why_not;
}

static void blame_timers(Explainer *explainer, const ScenarioOptions *options) {
  Probe untimed = explainer->probe;
  untimed.is_timed = false;
  if (explainer->probe.is_timed && probe_scenario(&untimed, options) == FINDING_FOUND)
    add_cause(explainer, "only the time is wrong: it would match if timeouts could come at any "
                         "moment");
}

const WhyNot *explain_unsatisfiable(Arena *arena, Probe probe, const ScenarioOptions *options,
                                    const Result *result) {
  probe.is_thorough = false;
  Explainer explainer = {.arena = arena, .probe = probe};
  const WhyNot *mistiming =
      probe.scenario->durations.len > 0 ? explain_mistiming(&explainer, options, result) : NULL;
  if (mistiming)
    return mistiming;
  Frontier frontier = {0};
  const Problem *problem = NULL;
  if (!probe_frontier(arena, &explainer.probe, options, &frontier, &problem))
    return NULL;
  explainer.design = problem->design;
  explainer.observer = problem->whole.observer;
  WhyNot *why_not = explainer.why_not = ARENA_NEW(arena, WhyNot);
  *why_not = (WhyNot){.matched = frontier.matched,
                      .run = run_replay(arena, explainer.design, &frontier.witness),
                      .after = frontier.after ? occurrence_drawn(arena, frontier.after).text : NULL,
                      .is_partial = frontier.is_partial};
  g_assert(why_not->run);
  FOR_EACH (const Refusal refusal, frontier.refusals) {
    add_refusal(&explainer, &refusal);
  }
  if (frontier.blocked) {
    why_not->blocked = occurrence_drawn(arena, frontier.blocked);
    explain_blocked(&explainer, &frontier);
  }
  if (!result->is_forbidden && !budget_exhausted(probe.budget)) {
    blame_timers(&explainer, options);
    suggest_options(&explainer, options);
  }
  return why_not;
}
