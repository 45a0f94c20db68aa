#include "src/explain/failures/property_hints.h"

#include "src/explain/search/formulas.h"

static void add_hint(const Inquiry *inquiry, const char *hint) {
  LIST_PUSH(inquiry->arena, inquiry->check.result->hints, hint);
}

/* ---- Fairness ---- */

static bool hint_at_fairness(Allowance *allowance) {
  const Inquiry *inquiry = allowance->inquiry;
  const Check check = inquiry->check;
  if (check.property->kind != UML_PROPERTY_LTL || inquiry->options->is_fair ||
      check.result->run->loop == NO_LOOP ||
      seek_violation(allowance, check.property->formula.expr, true) != FINDING_ABSENT)
    return false;
  add_hint(inquiry, "it holds with --fair, which leaves out runs like this one, where an object "
                    "that can step never gets its turn");
  return true;
}

/* ---- Objects that have not begun ---- */

static bool is_at_initial(const RunObject *object) {
  FOR_EACH (const UmlVertex *vertex, object->active) {
    if (vertex->kind != UML_INITIAL)
      return false;
  }
  return object->active.len > 0;
}

static bool asks_for_state(FormulaList tests, const UmlObject *object) {
  FOR_EACH (const ActionExpr *test, tests) {
    const ActionExpr *owner = test->operands[0];
    if (owner->kind == ACTION_LITERAL ? owner->value == (gint32)object->index + 1
                                      : uml_class_is_a(object->type.referent, owner->type.referent))
      return true;
  }
  return false;
}

/* Adds to `waits` that some top region of the object has yet to leave its initial pseudostate. */
static const ActionExpr *or_at_initial(Arena *arena, const ActionExpr *waits,
                                       const UmlObject *object) {
  FOR_EACH (const UmlRegion *region, uml_running_machine(object)->regions) {
    if (region->initial)
      waits = formula_join(arena, OP_OR, waits, formula_in_state(arena, object, region->initial));
  }
  return waits;
}

static bool holds_once_begun(Allowance *allowance, Arena *arena, const ActionExpr *waits) {
  const Inquiry *inquiry = allowance->inquiry;
  const ActionExpr *formula = inquiry->check.property->formula.expr;
  const ActionExpr *begun = formula_not(arena, waits);
  if (inquiry->check.property->kind == UML_PROPERTY_INVARIANT)
    return seek_condition(allowance,
                          formula_join(arena, OP_AND, begun, formula_not(arena, formula)),
                          NULL) == FINDING_ABSENT;
  const ActionExpr *fails_then =
      formula_until(arena, waits, formula_join(arena, OP_AND, begun, formula_not(arena, formula)));
  return seek_violation(allowance, formula_not(arena, fails_then), inquiry->options->is_fair) ==
         FINDING_ABSENT;
}

static void hint_at_initial(Allowance *allowance) {
  const Inquiry *inquiry = allowance->inquiry;
  const UmlProperty *property = inquiry->check.property;
  const Run *run = inquiry->check.result->run;
  g_autoptr(Arena) arena = arena_new();
  FormulaList tests = {0};
  formula_list_state_tests(arena, property->formula.expr, true, &tests);
  const bool is_invariant = property->kind == UML_PROPERTY_INVARIANT;
  const RunConfiguration at = is_invariant ? run_final_configuration(run) : run->start;
  StringList late = {0};
  const ActionExpr *waits = NULL;
  FOR_EACH (const RunObject *object, at) {
    if (!uml_running_machine(object->object) || !asks_for_state(tests, object->object))
      continue;
    waits = or_at_initial(arena, waits, object->object);
    if (is_at_initial(object))
      LIST_PUSH(arena, late, object->object->name);
  }
  if (late.len == 0 || !waits)
    return;
  const bool holds_later = holds_once_begun(allowance, arena, waits);
  if (!holds_later && run->steps.len > 0)
    return;
  const bool is_one = late.len == 1;
  add_hint(inquiry,
           arena_printf(inquiry->arena,
                        "%s%s %s not yet left %s initial pseudostate%s, and so %s in no state%s; "
                        "name the states that must not be active, or add a premise that is false "
                        "until then",
                        is_invariant ? "" : "at the start ",
                        string_list_enumerate(arena, late, "and"), is_one ? "has" : "have",
                        is_one ? "its" : "their", is_one ? "" : "s", is_one ? "is" : "are",
                        holds_later ? ", but after that the property holds" : ""));
}

void hint_at_property(Allowance *allowance) {
  if (!hint_at_fairness(allowance))
    hint_at_initial(allowance);
}
