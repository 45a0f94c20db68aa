#include "src/explain/doubts/scenario.h"

#include "src/explain/doubts/escape.h"
#include "src/explain/doubts/match.h"
#include "src/explain/search/evidence.h"
#include "src/explain/search/unsent.h"

/* ---- Passes that are empty. These doubts are warnings too. ---- */

static void warn(const Inquiry *inquiry, DoubtKind kind, Place place, const char *what,
                 const char *advice) {
  diagnose_warning(inquiry->diagnostics, place, "%s", what)->hint = advice;
  raise_doubt(inquiry, kind, place, NULL, "%s; %s", what, advice);
}

static const char *advice_if_unreached(const ScenarioOptions *options) {
  if (!options->anywhere)
    return "a scenario is matched from the start of a run, so draw what comes first, or add "
           "<<anywhere>> to its title";
  return options->partial
             ? "draw a beginning that the design can do"
             : "add <<partial>> to its title, which hides the signals that are not drawn";
}

/* Also raises the doubts about messages that are sent, but that nothing takes. */
static void doubt_messages(const Inquiry *inquiry, Outline outline) {
  g_autoptr(Arena) arena = arena_new();
  const UmlInteraction *scenario = inquiry->probe.scenario;
  MessageList needed = {0};
  LIST(Placed) events = {0};
  FOR_EACH (const Placed placed, outline) {
    if (begins_message(placed.fragment) && !placed.is_in_not && !placed.is_asserted) {
      LIST_PUSH(arena, needed, placed.fragment->message);
      LIST_PUSH(arena, events, placed);
    }
  }
  const char **reasons = find_unsent(arena, &inquiry->probe, needed);
  for (guint i = 0; i < needed.len; i++) {
    /* What becomes of the very message that is forbidden does not matter. */
    const bool is_last = i + 1 == needed.len && outline.len > 0 &&
                         LIST_LAST(outline).fragment->message == needed.items[i];
    if (reasons[i])
      warn(inquiry, DOUBT_NEVER_SENT, needed.items[i]->place,
           arena_printf(arena, "scenario '%s' passes, but names a message that is never sent: %s",
                        scenario->name, reasons[i]),
           "check its name, its ends and its arguments");
    else if (!is_last && !events.items[i].is_in_neg)
      doubt_untaken(inquiry, events.items[i].fragment);
  }
}

/* Returns whether some run may reach it. */
static bool doubt_unreached(const Inquiry *inquiry, const UmlFragment *fragment) {
  ScenarioOptions options = inquiry->check.matching;
  options.question = ASK_REACHED;
  options.fragment = fragment;
  if (probe_scenario(&inquiry->probe, &options) != FINDING_ABSENT)
    return true;
  warn(inquiry, DOUBT_UNREACHED, fragment->place,
       arena_printf(inquiry->arena,
                    "the `%s` of scenario '%s' holds only because it is never reached",
                    fragment->kind == UML_NEG ? "neg" : "assert", inquiry->probe.scenario->name),
       advice_if_unreached(&options));
  return false;
}

static void doubt_never_begun(const Inquiry *inquiry, Outline outline) {
  guint elements = 0;
  FOR_EACH (const Placed placed, outline) {
    elements += begins_message(placed.fragment) || placed.fragment->kind == UML_INVARIANT ||
                placed.fragment->kind == UML_DESTRUCTION;
  }
  /* A single element is the very thing that is forbidden, not a beginning. */
  const WhyNot *why_not = inquiry->check.result->why_not;
  if (elements <= 1 || (why_not && why_not->matched > 0))
    return;
  g_autoptr(Arena) arena = arena_new();
  const ScenarioOptions *options = &inquiry->check.matching;
  Frontier frontier = {0};
  const Problem *problem = NULL;
  if (probe_frontier(arena, &inquiry->probe, options, &frontier, &problem) && !frontier.has_begun &&
      !frontier.is_partial && frontier.blocked)
    warn(inquiry, DOUBT_UNREACHED, frontier.blocked->place,
         arena_printf(arena,
                      "forbidden scenario '%s' passes only because its beginning is never reached",
                      inquiry->probe.scenario->name),
         advice_if_unreached(options));
}

/* ---- Objects that are created later ---- */

/* A match may begin anywhere, but its lifelines are still the first objects that a run creates. */
static void doubt_later_objects(const Inquiry *inquiry) {
  const UmlInteraction *scenario = inquiry->probe.scenario;
  FOR_EACH (const UmlLifeline *lifeline, scenario->lifelines) {
    const UmlClass *class = lifeline->object->type.referent;
    const guint next = lifeline->object->position + 1;
    if (!lifeline->object->is_created || next == class->pool.len ||
        uml_has_lifeline(scenario, class->pool.items[next]))
      continue;
    const ActionExpr later = {.kind = ACTION_LITERAL,
                              .type = class->pool.items[next]->type,
                              .value = (gint32) class->pool.items[next]->index + 1};
    const ActionExpr lives = {
        .kind = ACTION_IS_ALIVE, .type.kind = UML_TYPE_BOOLEAN, .operands = {&later}};
    if (probe_condition(&inquiry->probe, &lives) == FINDING_FOUND)
      raise_doubt(inquiry, DOUBT_FROM_START, lifeline->place, NULL,
                  "its lifelines stand only for the first %s that a run creates, and later ones "
                  "are not checked; say it of all with an assertion in the class, or with a "
                  "property that has `forall`",
                  next == 1 ? class->name
                            : arena_printf(inquiry->arena, "%u of class %s", next, class->name));
  }
}

/* ---- The empty trace ---- */

static bool shows_message(const UmlInteraction *scenario, const Run *run) {
  FOR_EACH (const RunStep step, run->steps) {
    FOR_EACH (const RunEvent event, step.events) {
      if (uml_has_lifeline(scenario, event.object))
        return true;
    }
  }
  return false;
}

/* An `assert` asks for no more than the least rounds of a loop in it. */
static const char *advice_if_empty(const UmlOperand *operand, bool is_asserted) {
  if (!operand_draws_something(operand))
    return "draw a message in it, or a condition such as {bank.tries < 3}";
  return is_asserted ? "draw what must happen outside any `opt`, and write `loop forever` for what "
                       "must go on, or put the loop round the `assert`"
                     : "draw what must happen outside any `opt`, and give each loop a lower bound, "
                       "as in `loop 2..*`";
}

/* Where guards decide whether anything must happen, the run that was found tells. */
static void doubt_empty_match(const Inquiry *inquiry) {
  const UmlInteraction *scenario = inquiry->probe.scenario;
  const UmlOperand *body = &scenario->body;
  if (operand_may_be_empty(body, true) ||
      (operand_may_be_empty(body, false) && !shows_message(scenario, inquiry->check.result->run)))
    raise_doubt(inquiry, DOUBT_EMPTY_TRACE, scenario->place, NULL,
                "it is satisfied though nothing happens at all; %s", advice_if_empty(body, false));
}

static void doubt_empty_assert(const Inquiry *inquiry, const UmlFragment *fragment) {
  UmlOperand body = {0};
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    /* Its own guard says when it applies, and is no part of what it asks for. */
    body = (UmlOperand){.fragments = operand->fragments};
    if (!operand_may_be_empty(&body, true))
      return;
  }
  raise_doubt(inquiry, DOUBT_EMPTY_TRACE, fragment->place, NULL,
              "this `assert` is met though nothing happens in it; %s",
              advice_if_empty(&body, true));
}

/* ---- By the kind of scenario ---- */

static void doubt_questions(const Inquiry *inquiry, Outline outline) {
  guint last_reached = 0;
  for (guint i = 0; i < outline.len; i++) {
    const UmlFragment *fragment = outline.items[i].fragment;
    if (is_question(fragment) && doubt_unreached(inquiry, fragment))
      last_reached = i;
    if (fragment->kind == UML_ASSERT)
      doubt_empty_assert(inquiry, fragment);
  }
  doubt_strictness(inquiry, outline);
  doubt_departures(inquiry, outline);
  if (last_reached == 0)
    return;
  ScenarioOptions options = inquiry->check.matching;
  options.question = ASK_REACHED;
  doubt_match(inquiry, outline, last_reached, options, seek_accepted(inquiry, options).run);
}

void doubt_scenario(const Inquiry *inquiry) {
  g_autoptr(Arena) arena = arena_new();
  const Result *result = inquiry->check.result;
  const Outline outline = outline_of(arena, result->scenario);
  if (result->verdict == VERDICT_SATISFIABLE) {
    doubt_empty_match(inquiry);
    doubt_match(inquiry, outline, outline.len, inquiry->check.matching, result->run);
    return;
  }
  doubt_messages(inquiry, outline);
  if (inquiry->check.matching.anywhere)
    doubt_later_objects(inquiry);
  if (result->is_forbidden) {
    doubt_never_begun(inquiry, outline);
    doubt_strictness(inquiry, outline);
    doubt_departures(inquiry, outline);
  } else {
    doubt_questions(inquiry, outline);
  }
}
