#include "src/explain/failures/breach.h"

typedef struct {
  guint negs, asserts;
  Place place; /* of the last one */
} Claims;

static void find_claims(const UmlOperand *operand, Claims *claims) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    if (fragment->kind == UML_NEG || fragment->kind == UML_ASSERT) {
      claims->negs += fragment->kind == UML_NEG;
      claims->asserts += fragment->kind == UML_ASSERT;
      claims->place = fragment->place;
    }
    FOR_EACH (const UmlOperand *inner, fragment->operands)
      find_claims(inner, claims);
  }
}

/* ", in which bank receives a and sends b to atm"; empty if it has no such events. */
static const char *events_among_lifelines(Arena *arena, const UmlInteraction *scenario,
                                          const RunStep *step) {
  g_autoptr(GString) text = g_string_new("");
  FOR_EACH (RunEvent event, step->events) {
    const RunMessage *message = event.message;
    if (!message || !uml_has_lifeline(scenario, message->sender) ||
        !uml_has_lifeline(scenario, message->receiver))
      continue;
    if (text->len == 0)
      g_string_append_printf(text, ", in which %s ", event.object->name);
    else
      g_string_append(text, " and ");
    const char *reply = message->is_reply ? "the reply to " : "";
    if (event.kind == EVENT_SEND)
      g_string_append_printf(text, "sends %s%s to %s", reply, message->text,
                             message->receiver->name);
    else
      g_string_append_printf(text, "receives %s%s", reply, message->text);
  }
  return arena_strdup(arena, text->str);
}

void describe_breach(Arena *arena, Result *result) {
  const Run *run = result->run;
  Claims claims = {0};
  find_claims(&result->scenario->body, &claims);
  result->breach_place = claims.negs + claims.asserts == 1 ? claims.place : result->place;
  const RunStep *last = run->steps.len > 0 ? &LIST_LAST(run->steps) : NULL;
  if (last && last->origin->kind == STEP_WAIT && result->scenario->durations.len == 1)
    result->breach_place = result->scenario->durations.items[0].place;
  const char *what = claims.asserts == 0 ? "what the neg forbids is complete"
                     : claims.negs == 0  ? "the assert can no longer be met"
                                         : "a neg is complete, or an assert can no longer be met";
  if (!last)
    result->breach = arena_printf(arena, "%s at the start", what);
  else if (last->origin->kind == STEP_WAIT)
    result->breach = "a deadline passes before the assert is complete";
  else if (last->origin->kind == STEP_STAY && claims.asserts > 0)
    result->breach = "the run ends before the assert is complete";
  else if (run->loop != NO_LOOP)
    result->breach =
        claims.negs == 0
            ? "the run goes on for ever, and never completes the assert"
            : "the run goes on for ever as a neg forbids, or without completing an assert";
  else
    result->breach = arena_printf(arena, "%s after the last step%s", what,
                                  events_among_lifelines(arena, result->scenario, last));
}
