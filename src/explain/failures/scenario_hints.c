#include "src/explain/failures/scenario_hints.h"

#include "src/explain/search/guards.h"
#include "uml/action.h"

static void add_hint(const Inquiry *inquiry, const char *hint) {
  string_list_add_once(inquiry->arena, &inquiry->check.result->hints, hint);
}

static bool contains(const UmlOperand *operand, UmlFragmentKind kind) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    if (fragment->kind == kind)
      return true;
    FOR_EACH (const UmlOperand *inner, fragment->operands) {
      if (contains(inner, kind))
        return true;
    }
  }
  return false;
}

/* ---- An `alt` of `assert`s ---- */

/* Round an `alt` that may be skipped, an `assert` would ask for nothing. */
static bool is_alt_of_asserts(const UmlFragment *fragment) {
  if (fragment->kind != UML_ALT || fragment->operands.len < 2)
    return false;
  bool asserts = false;
  bool is_always_taken = false;
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    if (operand->fragments.len == 0)
      return false;
    asserts |= contains(operand, UML_ASSERT);
    is_always_taken |= !operand->guard.expr || operand->guard.expr->kind == ACTION_ELSE ||
                       operand->guard.expr->kind == ACTION_UNKNOWN;
  }
  return asserts && is_always_taken;
}

typedef struct {
  Arena *arena;
  const UmlFragment *first; /* of the `alt`s that were mended */
} Mender;

static UmlOperand *mend_operand(Mender *mender, const UmlOperand *operand, bool is_asserted);

static UmlFragment *assert_round(Arena *arena, UmlFragment *alt) {
  UmlOperand *operand = ARENA_NEW(arena, UmlOperand);
  operand->place = alt->place;
  LIST_PUSH(arena, operand->fragments, alt);
  UmlFragment *fragment = ARENA_NEW(arena, UmlFragment);
  *fragment = (UmlFragment){.kind = UML_ASSERT, .place = alt->place, .covered = alt->covered};
  LIST_PUSH(arena, fragment->operands, operand);
  return fragment;
}

/* Events stay the same elements, since orderings point to them. */
static UmlFragment *mend_fragment(Mender *mender, UmlFragment *fragment, bool is_asserted) {
  if (fragment->operands.len == 0)
    return fragment;
  const bool needs_assert = !is_asserted && is_alt_of_asserts(fragment);
  if (needs_assert && !mender->first)
    mender->first = fragment;
  UmlFragment *copy = ARENA_NEW(mender->arena, UmlFragment);
  *copy = *fragment;
  copy->operands.len = copy->operands.capacity = 0;
  if (is_asserted && copy->kind == UML_ASSERT)
    copy->kind = UML_SEQ;
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    UmlOperand *mended = mend_operand(mender, operand, is_asserted || needs_assert);
    LIST_PUSH(mender->arena, copy->operands, mended);
  }
  return needs_assert ? assert_round(mender->arena, copy) : copy;
}

static UmlOperand *mend_operand(Mender *mender, const UmlOperand *operand, bool is_asserted) {
  UmlOperand *copy = ARENA_NEW(mender->arena, UmlOperand);
  *copy = *operand;
  copy->fragments.len = copy->fragments.capacity = 0;
  FOR_EACH (UmlFragment *fragment, operand->fragments) {
    UmlFragment *mended = mend_fragment(mender, fragment, is_asserted);
    LIST_PUSH(mender->arena, copy->fragments, mended);
  }
  return copy;
}

static void hint_at_alt(Allowance *allowance) {
  const Inquiry *inquiry = allowance->inquiry;
  g_autoptr(Arena) arena = arena_new();
  Mender mender = {.arena = arena};
  UmlInteraction mended = *inquiry->probe.scenario;
  mended.body = *mend_operand(&mender, &mended.body, false);
  const SideCheck check = {
      .kind = CHECK_SCENARIO, .matching = inquiry->check.matching, .scenario = &mended};
  if (mender.first && seek_run(allowance, check, NULL) == FINDING_ABSENT)
    add_hint(inquiry,
             arena_printf(inquiry->arena,
                          "an `assert` in an operand of the `alt` at line %u demands that "
                          "operand; the `assert` belongs round the `alt`, and the scenario "
                          "then holds",
                          mender.first->place.line));
}

/* ---- Conditions that a step turns before they are read ---- */

/* The first that is sent from fragment `start` on; NULL if there is none. */
static const UmlMessage *next_message(const UmlOperand *operand, guint start) {
  for (guint i = start; i < operand->fragments.len; i++) {
    const UmlFragment *fragment = operand->fragments.items[i];
    if (fragment->kind == UML_SEND)
      return fragment->message;
    const UmlMessage *inner =
        fragment->operands.len > 0 ? next_message(fragment->operands.items[0], 0) : NULL;
    if (inner)
      return inner;
  }
  return NULL;
}

static bool is_between_lifelines(const UmlInteraction *scenario, const RunMessage *message) {
  return message && uml_has_lifeline(scenario, message->sender) &&
         uml_has_lifeline(scenario, message->receiver);
}

static bool is_send_of(const RunEvent *event, const UmlMessage *drawn) {
  return event->kind == EVENT_SEND && drawn->sender && event->object == drawn->sender->object &&
         event->message->is_reply == drawn->is_reply &&
         uml_signal_is_a(event->message->signal, drawn->signature.signal);
}

/* After the first event that the scenario sees of step `first`, and by step `last`, the run
 * sends `drawn`; or, if that is NULL, anything that it sees. */
static bool goes_on_to_send(const Inquiry *inquiry, guint first, guint last,
                            const UmlMessage *drawn) {
  const Run *run = inquiry->check.result->run;
  bool has_begun = false;
  for (guint i = first; i <= last && (has_begun || i == first); i++) {
    FOR_EACH (const RunEvent event, run->steps.items[i].events) {
      const bool is_seen = is_between_lifelines(inquiry->probe.scenario, event.message);
      if (has_begun && (drawn ? is_send_of(&event, drawn) : is_seen && event.kind == EVENT_SEND))
        return true;
      has_begun |= is_seen;
    }
  }
  return false;
}

/* A condition, and what it stands before. */
typedef struct {
  const UmlExpression *condition;
  const UmlMessage *message; /* may be NULL */
  bool is_guard;
  UmlFragmentKind within; /* the nearest `neg` or `assert` round it; UML_SEQ for none */
  bool leads_to_question; /* its operand holds a `neg` or `assert` */
} Gate;

static bool turn_matters(const Inquiry *inquiry, Gate gate, Turn turn) {
  const guint end = inquiry->check.result->run->steps.len - 1;
  /* It made the message of that step a forbidden one. */
  if (gate.within == UML_NEG)
    return !turn.was_true && goes_on_to_send(inquiry, turn.step, turn.step, gate.message);
  if (gate.within != UML_ASSERT && !gate.leads_to_question)
    return false;
  /* It shut out the message that the design went on to send. */
  if (turn.was_true)
    return gate.message && (gate.is_guard || (gate.within == UML_ASSERT && turn.step == end)) &&
           goes_on_to_send(inquiry, turn.step, end, gate.message);
  /* It brought a question to bear on that step. */
  return gate.within != UML_ASSERT && turn.step == end && goes_on_to_send(inquiry, end, end, NULL);
}

static void hint_at_gate(const Inquiry *inquiry, Gate gate) {
  Turn turn;
  if (gate.condition->expr &&
      find_last_turn(inquiry->arena, inquiry->check.result->run, gate.condition, &turn) &&
      turn_matters(inquiry, gate, turn))
    add_hint(inquiry, turn.sentence);
}

static void hint_at_gates(const Inquiry *inquiry, const UmlOperand *operand,
                          UmlFragmentKind within) {
  const bool has_question = contains(operand, UML_NEG) || contains(operand, UML_ASSERT);
  hint_at_gate(inquiry,
               (Gate){&operand->guard, next_message(operand, 0), true, within, has_question});
  for (guint i = 0; i < operand->fragments.len; i++) {
    const UmlFragment *fragment = operand->fragments.items[i];
    if (fragment->kind == UML_INVARIANT)
      hint_at_gate(inquiry, (Gate){&fragment->condition, next_message(operand, i), false, within,
                                   has_question});
    const bool is_question = fragment->kind == UML_ASSERT || fragment->kind == UML_NEG;
    FOR_EACH (const UmlOperand *inner, fragment->operands) {
      hint_at_gates(inquiry, inner, is_question ? fragment->kind : within);
    }
  }
}

/* ---- A lifeline with no machine ---- */

static void hint_at_played(const Inquiry *inquiry) {
  const Run *run = inquiry->check.result->run;
  const Origin *last = run->steps.len > 0 ? LIST_LAST(run->steps).origin : NULL;
  if (last && last->kind == STEP_SEND && run->loop == NO_LOOP &&
      last->object != inquiry->probe.model->environment &&
      contains(&inquiry->probe.scenario->body, UML_ASSERT))
    add_hint(inquiry, arena_printf(inquiry->arena,
                                   "%s has no state machine, so it may send at any time; give it "
                                   "one, or draw found and lost messages in its place",
                                   last->object->name));
}

void hint_at_scenario(Allowance *allowance) {
  const Inquiry *inquiry = allowance->inquiry;
  hint_at_gates(inquiry, &inquiry->probe.scenario->body, UML_SEQ);
  hint_at_alt(allowance);
  hint_at_played(inquiry);
}
