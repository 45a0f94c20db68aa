#include "src/explain/doubts/outline.h"

#include "uml/action.h"

static void add_fragments(Arena *arena, const UmlOperand *operand, Placed around,
                          Outline *outline) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    Placed placed = around;
    placed.fragment = fragment;
    LIST_PUSH(arena, *outline, placed);
    placed.is_asserted |= fragment->kind == UML_ASSERT;
    placed.is_in_neg |= fragment->kind == UML_NEG;
    placed.is_in_not |= fragment->kind == UML_NOT;
    FOR_EACH (const UmlOperand *inner, fragment->operands)
      add_fragments(arena, inner, placed, outline);
  }
}

Outline outline_of(Arena *arena, const UmlInteraction *scenario) {
  Outline outline = {0};
  add_fragments(arena, &scenario->body, (Placed){0}, &outline);
  return outline;
}

bool is_question(const UmlFragment *fragment) {
  return fragment->kind == UML_NEG || fragment->kind == UML_ASSERT;
}

bool begins_message(const UmlFragment *fragment) {
  return fragment->kind == UML_SEND ||
         (fragment->kind == UML_RECEIVE && !fragment->message->sender);
}

static bool is_observed(const UmlFragment *fragment) {
  switch (fragment->kind) {
  case UML_SEND:
  case UML_RECEIVE: return true;
  case UML_DESTRUCTION: return uml_running_machine(fragment->covered.items[0]->object) != NULL;
  case UML_INVARIANT: return uml_is_decidable(&fragment->condition);
  default: return false;
  }
}

bool operand_draws_something(const UmlOperand *operand) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    if (is_observed(fragment))
      return true;
    FOR_EACH (const UmlOperand *inner, fragment->operands) {
      if (fragment->kind != UML_NOT && operand_draws_something(inner))
        return true;
    }
  }
  return false;
}

static bool choice_may_be_empty(const UmlFragment *fragment, bool heeds_guards) {
  guint understood = 0;
  FOR_EACH (const UmlOperand *operand, fragment->operands)
    understood += uml_is_decidable(&operand->guard);
  const bool is_otherwise_free = !heeds_guards || understood == 0;
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    const bool is_else = operand->guard.expr && operand->guard.expr->kind == ACTION_ELSE;
    if (operand_may_be_empty(operand, heeds_guards) && (!is_else || is_otherwise_free))
      return true;
  }
  const guint count = fragment->operands.len;
  return is_otherwise_free && (fragment->kind != UML_ALT || understood == count ||
                               (count == 1 && fragment->operands.items[0]->guard.expr));
}

static bool fragment_may_be_empty(const UmlFragment *fragment, bool heeds_guards) {
  switch (fragment->kind) {
  case UML_ALT:
  case UML_OPT:
  case UML_BREAK: return choice_may_be_empty(fragment, heeds_guards);
  case UML_NOT:
    return fragment->operands.len > 0 &&
           !operand_may_be_empty(fragment->operands.items[0], heeds_guards);
  case UML_NEG: return true;
  case UML_LOOP:
  case UML_SLOOP:
    if (fragment->min == 0 || fragment->min == UML_UNBOUNDED)
      return fragment->min == 0;
    break;
  default: break;
  }
  FOR_EACH (const UmlOperand *operand, fragment->operands) {
    if (!operand_may_be_empty(operand, heeds_guards))
      return false;
  }
  return !is_observed(fragment);
}

bool operand_may_be_empty(const UmlOperand *operand, bool heeds_guards) {
  if (heeds_guards && uml_is_decidable(&operand->guard))
    return false;
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    if (!fragment_may_be_empty(fragment, heeds_guards))
      return false;
    if (fragment->kind == UML_BREAK && fragment->operands.len == 1 &&
        operand_may_be_empty(fragment->operands.items[0], heeds_guards))
      return true;
  }
  return true;
}

bool operand_begins_with_filter(const UmlOperand *operand) {
  if (operand->fragments.len == 0)
    return false;
  const UmlFragment *first = operand->fragments.items[0];
  return first->kind == UML_IGNORE || first->kind == UML_CONSIDER ||
         (first->operands.len > 0 && operand_begins_with_filter(first->operands.items[0]));
}

bool outline_names(Outline outline, const UmlSignal *signal) {
  FOR_EACH (const Placed placed, outline) {
    const UmlFragment *fragment = placed.fragment;
    if (fragment->message && uml_signal_is_a(signal, fragment->message->signature.signal))
      return true;
    FOR_EACH (const UmlSignalRef named, fragment->signals) {
      if (fragment->kind == UML_CONSIDER && named.signal && uml_signal_is_a(signal, named.signal))
        return true;
    }
  }
  return false;
}
