#include "src/explain/doubts/match.h"

#include "src/explain/search/evidence.h"

/* ---- Messages that are discarded ---- */

static Place place_of(const UmlFragment *event) {
  return event->message->place.line > 0 ? event->message->place : event->place;
}

static bool some_trigger_takes(UmlTriggerList triggers, const UmlSignal *signal) {
  FOR_EACH (const UmlTrigger *trigger, triggers) {
    const UmlSignal *taken = trigger->message.signal;
    if (trigger->kind == UML_TRIGGER_ANY ||
        (taken && (uml_signal_is_a(signal, taken) || uml_signal_is_a(taken, signal))))
      return true;
  }
  return false;
}

static bool machine_takes(const UmlMachine *machine, const UmlSignal *signal) {
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    if (some_trigger_takes(transition->triggers, signal))
      return true;
  }
  FOR_EACH (const UmlVertex *vertex, machine->vertices) {
    if (some_trigger_takes(vertex->deferred, signal))
      return true;
  }
  return false;
}

bool doubt_untaken(const Inquiry *inquiry, const UmlFragment *event) {
  const UmlMessage *message = event->message;
  const UmlSignal *signal = message->signature.signal;
  const UmlMachine *machine =
      message->receiver ? uml_running_machine(message->receiver->object) : NULL;
  if (!machine || message->is_reply || machine_takes(machine, signal))
    return false;
  raise_doubt(inquiry, DOUBT_DISCARDED, place_of(event), NULL,
              "%s can only discard %s, as it has no trigger for it; draw a message that it takes, "
              "or give it a transition on this one",
              message->receiver->object->name, signal->name);
  return true;
}

static bool is_instance(const RunMessage *sent, const UmlMessage *drawn) {
  return sent && !sent->is_reply && !drawn->is_reply && drawn->receiver &&
         sent->receiver == drawn->receiver->object &&
         uml_signal_is_a(sent->signal, drawn->signature.signal);
}

/* The first such message that `run` discards, if it takes none; else NULL. */
static const RunMessage *only_discarded(const Run *run, const UmlMessage *drawn) {
  const RunMessage *first = NULL;
  FOR_EACH (const RunStep step, run->steps) {
    if (!is_instance(step.consumed, drawn))
      continue;
    if (step.origin->kind != STEP_DISCARD)
      return NULL;
    first = first ? first : step.consumed;
  }
  return first;
}

typedef struct {
  const Inquiry *inquiry;
  Outline outline;
  GHashTable *settled; /* the messages that need no further look */
} Matches;

static void settle_alike(const Matches *matches, const RunMessage *message) {
  FOR_EACH (const Placed placed, matches->outline) {
    if (placed.fragment->message && is_instance(message, placed.fragment->message))
      g_hash_table_add(matches->settled, placed.fragment->message);
  }
}

static void doubt_discards(const Matches *matches, ScenarioOptions options, const Run *run) {
  FOR_EACH (const Placed placed, matches->outline) {
    const UmlFragment *event = placed.fragment;
    if (!begins_message(event) || placed.is_in_not || placed.is_in_neg ||
        g_hash_table_contains(matches->settled, event->message))
      continue;
    const RunMessage *discarded = only_discarded(run, event->message);
    if (!discarded)
      continue;
    settle_alike(matches, discarded);
    if (!doubt_untaken(matches->inquiry, event) &&
        seek_without_discard(matches->inquiry, options, discarded).finding == FINDING_ABSENT)
      raise_doubt(matches->inquiry, DOUBT_DISCARDED, place_of(event), run,
                  "%s discards %s in every run that matches; draw what leads to a state that takes "
                  "it, or give this state a transition on it",
                  discarded->receiver->name, discarded->signal->name);
  }
}

/* ---- Operands that are never taken ---- */

/* NULL unless a match may leave its operands out. */
static const char *name_if_optional(const UmlFragment *fragment) {
  switch (fragment->kind) {
  case UML_ALT: return "operand of the `alt`";
  case UML_OPT: return "`opt`";
  case UML_BREAK: return "`break`";
  case UML_LOOP:
  case UML_SLOOP: return fragment->min == 0 && fragment->max > 0 ? "loop" : NULL;
  default: return NULL;
  }
}

static bool holds_question(const UmlOperand *operand) {
  return scenario_is_about_all_runs(&(UmlInteraction){.body = *operand});
}

static guint count_fragments(const UmlOperand *operand) {
  guint count = operand->fragments.len;
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    FOR_EACH (const UmlOperand *inner, fragment->operands)
      count += count_fragments(inner);
  }
  return count;
}

/* `first` is the number of the operand's first fragment in the outline. */
static void doubt_operands(const Matches *matches, const UmlOperand *within, guint first,
                           ScenarioOptions options) {
  FOR_EACH (const UmlFragment *fragment, within->fragments) {
    const char *name = name_if_optional(fragment);
    first++;
    FOR_EACH (const UmlOperand *operand, fragment->operands) {
      const guint inner = first;
      first += count_fragments(operand);
      if (inner >= matches->outline.len || fragment->kind == UML_NOT || is_question(fragment))
        continue;
      options.required = operand;
      const Evidence taken = name && operand_draws_something(operand) && !holds_question(operand)
                                 ? seek_accepted(matches->inquiry, options)
                                 : (Evidence){0};
      if (taken.run)
        doubt_discards(matches, options, taken.run);
      if (taken.finding == FINDING_ABSENT)
        raise_doubt(matches->inquiry, DOUBT_DEAD_OPERAND,
                    operand->place.line > 0 ? operand->place : fragment->place, NULL,
                    "no run that matches takes this %s; draw it as a scenario of its own to see "
                    "why not, or leave it out",
                    name);
      else
        doubt_operands(matches, operand, inner, options);
    }
  }
}

void doubt_match(const Inquiry *inquiry, Outline outline, guint count, ScenarioOptions options,
                 const Run *run) {
  g_autoptr(GHashTable) settled = g_hash_table_new(NULL, NULL);
  outline.len = count;
  const Matches matches = {inquiry, outline, settled};
  if (run)
    doubt_discards(&matches, options, run);
  doubt_operands(&matches, &inquiry->probe.scenario->body, 0, options);
}
