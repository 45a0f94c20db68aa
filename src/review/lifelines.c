/* `choice` and `destroyed`, which ask whether a lifeline can do what is drawn for it. */
#include "src/review/checks.h"

#include "src/review/flow.h"

/* ---- choice ---- */

static const UmlMessage *first_message(const UmlOperand *operand) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    if (fragment->kind == UML_SEND)
      return fragment->message;
    for (guint i = 0; i < fragment->operands.len; i++) {
      const UmlMessage *message = first_message(fragment->operands.items[i]);
      if (message)
        return message;
    }
  }
  return NULL;
}

/* `last` is the latest message above the fragment. Both its ends know what it said, so either can
 * go on as that demands. */
static void check_alt(Arena *arena, const UmlFragment *alt, const UmlMessage *last,
                      Result *result) {
  const UmlMessage *one = NULL;
  FOR_EACH (const UmlOperand *operand, alt->operands) {
    const UmlMessage *other = first_message(operand);
    one = one ? one : other;
    if (!other || other->sender == one->sender)
      continue;
    const bool is_told = last && (last->is_dashed || last->is_reply) && operand->guard.text &&
                         (last->sender == one->sender || last->receiver == one->sender) &&
                         (last->sender == other->sender || last->receiver == other->sender);
    /* A diagram may open with labelled cases in which different lifelines set things going. */
    const bool is_opening = !last && operand->guard.text && one->receiver != other->receiver &&
                            one->receiver != other->sender && one->sender != other->receiver;
    if (is_told || is_opening)
      continue;
    ReviewFinding finding = {
        .place = alt->place,
        .message = arena_printf(arena,
                                "no one lifeline makes this choice: '%s' begins one branch, and "
                                "'%s' another, so both may",
                                one->sender->name, other->sender->name),
        .hint = "begin each branch with a message from the lifeline that decides"};
    LIST_PUSH(arena, finding.steps, step_of_message(arena, one));
    LIST_PUSH(arena, finding.steps, step_of_message(arena, other));
    add_finding(arena, result, finding);
    return;
  }
}

static void check_operand(Arena *arena, const UmlOperand *operand, const UmlMessage *last,
                          Result *result) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    if (fragment->kind == UML_RECEIVE && fragment->message->sender != fragment->message->receiver)
      last = fragment->message;
    if (fragment->kind == UML_ALT)
      check_alt(arena, fragment, last, result);
    if (fragment->kind == UML_NEG || fragment->kind == UML_NOT)
      continue;
    FOR_EACH (const UmlOperand *inner, fragment->operands)
      check_operand(arena, inner, last, result);
  }
}

void check_choices(Arena *arena, const UmlInteraction *interaction, Result *result) {
  check_operand(arena, &interaction->body, NULL, result);
}

/* ---- destroyed ---- */

static void report_late(Arena *arena, const UmlFragment *destruction, const UmlMessage *message,
                        Result *result) {
  const UmlLifeline *lifeline = destruction->covered.items[0];
  ReviewFinding finding = {
      .place = message->place,
      .message = arena_printf(arena, "%s %s '%s', which is destroyed in line %u",
                              quote_message(arena, message),
                              message->receiver == lifeline ? "goes to" : "comes from",
                              lifeline->name, destruction->place.line)};
  const FindingStep end = {destruction->place,
                           arena_printf(arena, "%s is destroyed", lifeline->name)};
  LIST_PUSH(arena, finding.steps, end);
  LIST_PUSH(arena, finding.steps, step_of_message(arena, message));
  add_finding(arena, result, finding);
}

/* A message may be drawn as received below the end of its sender. */
static bool involves(const UmlFragment *event, const UmlLifeline *lifeline) {
  const UmlMessage *message = event ? event->message : NULL;
  return message && (message->receiver == lifeline ||
                     (message->sender == lifeline && message->place.line == event->place.line));
}

static void follow_destruction(Arena *arena, Flow flow, guint start, Result *result) {
  const UmlFragment *destruction = flow.items[start].event;
  g_autofree bool *is_reached = g_new0(bool, flow.len);
  is_reached[start] = true;
  for (guint node = start; node < flow.len; node++) {
    const FlowNode *here = &flow.items[node];
    if (!is_reached[node])
      continue;
    if (involves(here->event, destruction->covered.items[0])) {
      report_late(arena, destruction, here->event->message, result);
      continue;
    }
    FOR_EACH (guint next, here->next)
      is_reached[next] = true;
  }
}

void check_destroyed(Arena *arena, const UmlInteraction *interaction, Result *result) {
  g_autoptr(Arena) scratch = arena_new();
  const Flow flow = flow_of(scratch, interaction);
  for (guint node = 0; node < flow.len; node++) {
    const UmlFragment *event = flow.items[node].event;
    if (event && event->kind == UML_DESTRUCTION && event->covered.len > 0)
      follow_destruction(arena, flow, node, result);
  }
}
