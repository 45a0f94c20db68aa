#include "src/explain/doubts/escape.h"

#include "src/explain/doubts/failure.h"
#include "src/explain/search/evidence.h"

static bool is_seen(const UmlInteraction *scenario, const RunMessage *message) {
  return message && !message->is_reply && uml_has_lifeline(scenario, message->sender) &&
         uml_has_lifeline(scenario, message->receiver);
}

/* ---- Matching too strictly ---- */

static bool has_assert(Outline outline) {
  FOR_EACH (const Placed placed, outline) {
    if (placed.fragment->kind == UML_ASSERT)
      return true;
  }
  return false;
}

static bool names_all_signals(const UmlModel *model, Outline outline) {
  FOR_EACH (const UmlSignal *signal, model->signals) {
    if (!outline_names(outline, signal))
      return false;
  }
  return true;
}

typedef struct {
  StringList names;
  bool comes_first; /* before any message that is drawn */
} Undrawn;

static Undrawn undrawn_in(const Inquiry *inquiry, Outline outline, const Run *run) {
  Undrawn undrawn = {0};
  bool has_begun = false;
  FOR_EACH (const RunStep step, run->steps) {
    FOR_EACH (const RunEvent event, step.events) {
      if (!is_seen(inquiry->probe.scenario, event.message))
        continue;
      if (!outline_names(outline, event.message->signal)) {
        string_list_add_once(inquiry->arena, &undrawn.names, event.message->signal->name);
        undrawn.comes_first |= !has_begun;
      }
      has_begun = true;
    }
  }
  return undrawn;
}

static const char *what_escapes(const UmlInteraction *scenario, Outline outline) {
  if (!scenario_is_about_all_runs(scenario))
    return "the forbidden scenario does happen";
  return has_assert(outline) ? "it is violated" : "what the `neg` forbids does happen";
}

static void raise_undrawn(const Inquiry *inquiry, Outline outline, const Run *run, bool is_later) {
  const UmlInteraction *scenario = inquiry->probe.scenario;
  const Undrawn undrawn = undrawn_in(inquiry, outline, run);
  /* One that is meant from the start forbids a beginning, and nothing that follows another. */
  if (undrawn.comes_first && scenario->start == UML_FROM_START && !has_assert(outline))
    return;
  const char *names = undrawn.names.len > 0
                          ? string_list_enumerate(inquiry->arena, undrawn.names, "and")
                          : "a message";
  raise_doubt(inquiry, DOUBT_UNDRAWN_MESSAGE, scenario->place, run,
              "%s%s in a run with %s, which it does not draw; %sput it in a `consider` that also "
              "names what would make such a run acceptable, or add <<partial>> if nothing would",
              what_escapes(scenario, outline), is_later ? " later" : "", names,
              is_later ? "add <<anywhere>> to its title, and " : "");
}

void doubt_strictness(const Inquiry *inquiry, Outline outline) {
  const UmlInteraction *scenario = inquiry->probe.scenario;
  if (operand_begins_with_filter(&scenario->body))
    return;
  const ScenarioOptions given = inquiry->check.matching;
  ScenarioOptions looser = given;
  if (!given.anywhere && scenario->start == UML_START_UNSAID) {
    /* An `assert` with nothing above it is about the start, and is violated from anywhere else. */
    looser.anywhere = looser.needs_premise = true;
    const Evidence later = seek_accepted(inquiry, looser);
    if (later.run) {
      raise_doubt(inquiry, DOUBT_FROM_START, scenario->place, later.run,
                  "it passes only because it must match from the start, and %s later in a run; add "
                  "<<anywhere>> to its title, or <<from start>> if only the start is meant",
                  what_escapes(scenario, outline));
      return;
    }
  }
  if (given.partial || names_all_signals(inquiry->probe.model, outline))
    return;
  looser.partial = true;
  const Evidence loosest = seek_accepted(inquiry, looser);
  const bool is_later = looser.anywhere && !given.anywhere;
  looser.anywhere = given.anywhere;
  const Evidence hidden =
      is_later && loosest.finding != FINDING_ABSENT ? seek_accepted(inquiry, looser) : loosest;
  if (hidden.run || loosest.run)
    raise_undrawn(inquiry, outline, hidden.run ? hidden.run : loosest.run, !hidden.run);
}

/* ---- Leaving before an `assert` ---- */

static bool is_received(const Run *run, const RunMessage *message) {
  FOR_EACH (const RunStep step, run->steps) {
    FOR_EACH (const RunEvent event, step.events) {
      if (event.kind == EVENT_RECEIVE && event.message->number == message->number)
        return true;
    }
  }
  return false;
}

static bool is_drawn(Outline outline, const RunMessage *message, bool is_asserted) {
  FOR_EACH (const Placed placed, outline) {
    const UmlMessage *drawn = placed.fragment->message;
    if (drawn && (placed.is_asserted || !is_asserted) && drawn->is_reply == message->is_reply &&
        (!drawn->receiver || drawn->receiver->object == message->receiver) &&
        (!drawn->sender || drawn->sender->object == message->sender) &&
        uml_signal_is_a(message->signal, drawn->signature.signal))
      return true;
  }
  return false;
}

/* The drawn messages that are sent in `run`, and not received, in order. `run` may be NULL. */
static RunMessageList unreceived_in(const Inquiry *inquiry, Outline outline, const Run *run) {
  RunMessageList unreceived = {0};
  for (guint i = 0; run && i < run->steps.len; i++) {
    FOR_EACH (const RunEvent event, run->steps.items[i].events) {
      if (event.kind == EVENT_SEND && is_drawn(outline, event.message, false) &&
          !is_received(run, event.message))
        LIST_PUSH(inquiry->arena, unreceived, event.message);
    }
  }
  return unreceived;
}

static void doubt_unreceived(const Inquiry *inquiry, Outline outline, ScenarioOptions options) {
  options.question = ASK_UNRECEIVED;
  const Run *run = seek_accepted(inquiry, options).run;
  const RunMessageList unreceived = unreceived_in(inquiry, outline, run);
  const RunMessage *lost = unreceived.len > 0 ? unreceived.items[0] : NULL;
  if (lost)
    raise_doubt(inquiry, DOUBT_NEVER_RECEIVED, options.fragment->place, run,
                "%s may never receive %s, and such a run is not judged by this `assert`; draw %s "
                "<<sent>> above the `assert`, and %s <<received>> inside it",
                lost->receiver->name, lost->signal->name, lost->signal->name, lost->signal->name);
}

static void doubt_early(const Inquiry *inquiry, Outline outline, ScenarioOptions options) {
  options.question = ASK_EARLY;
  const Run *run = seek_accepted(inquiry, options).run;
  if (!run || run->steps.len == 0)
    return;
  FOR_EACH (const RunEvent event, LIST_LAST(run->steps).events) {
    if (event.kind == EVENT_SEND && is_drawn(outline, event.message, true)) {
      raise_doubt(
          inquiry, DOUBT_EARLY_MESSAGE, options.fragment->place, run,
          "%s can send %s before all that is drawn above this `assert` has happened, and such a "
          "run is not judged; move the messages that must come first into the `assert`",
          event.object->name, event.message->signal->name);
      return;
    }
  }
}

/* A call that is discarded returns too, and so meets the `assert`. */
static void doubt_discarded_call(const Inquiry *inquiry, const UmlMessage *reply) {
  if (!reply->sender || !uml_running_machine(reply->sender->object))
    return;
  const Run *run = seek_discarded_call(inquiry, inquiry->check.matching, reply).run;
  if (run)
    raise_doubt(inquiry, DOUBT_DISCARDED, reply->place, run,
                "%s can discard the call %s, which then returns as if it were answered; draw the "
                "result that it must give, or give this state a transition on it",
                reply->sender->object->name, reply->signature.signal->name);
}

static bool fits_discarded_call(const UmlMessage *reply) {
  return reply->patterns.len == 0 || reply->patterns.items[0].is_any ||
         reply->patterns.items[0].value == 0;
}

/* A duration may end at the receive, and would then not be kept without it. */
static void doubt_only_sent(const Inquiry *inquiry, Outline outline, const UmlFragment *neg) {
  const UmlInteraction *scenario = inquiry->probe.scenario;
  ScenarioOptions options = inquiry->check.matching;
  options.question = ASK_SENT;
  options.fragment = neg;
  const Run *run = scenario->durations.len == 0 ? seek_accepted(inquiry, options).run : NULL;
  const RunMessageList unreceived = unreceived_in(inquiry, outline, run);
  const RunMessage *sent = unreceived.len > 0 ? LIST_LAST(unreceived) : NULL;
  if (sent)
    raise_doubt(inquiry, DOUBT_NEVER_RECEIVED, neg ? neg->place : scenario->place, run,
                "all that is forbidden happens but for the last receive: %s does send %s, but %s "
                "never receives it as drawn; draw the last message <<sent>> to forbid sending it",
                sent->sender->name, sent->signal->name, sent->receiver->name);
}

void doubt_departures(const Inquiry *inquiry, Outline outline) {
  const Run *failure = seek_failure(inquiry, inquiry->check.matching).run;
  if (failure)
    doubt_failing_step(inquiry, failure);
  else if (!scenario_is_about_all_runs(inquiry->probe.scenario))
    doubt_only_sent(inquiry, outline, NULL);
  FOR_EACH (const Placed placed, outline) {
    ScenarioOptions options = inquiry->check.matching;
    options.fragment = placed.fragment;
    const UmlMessage *message = placed.fragment->message;
    if (placed.is_asserted && begins_message(placed.fragment) && message->is_reply &&
        fits_discarded_call(message))
      doubt_discarded_call(inquiry, message);
    if (placed.fragment->kind == UML_NEG && !failure)
      doubt_only_sent(inquiry, outline, placed.fragment);
    if (placed.fragment->kind != UML_ASSERT)
      continue;
    if (!failure)
      doubt_unreceived(inquiry, outline, options);
    doubt_early(inquiry, outline, options);
  }
}
