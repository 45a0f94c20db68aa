#include "src/explain/doubts/state.h"

#include "base/names.h"
#include "src/explain/search/formulas.h"

static void list_tests_in(Arena *arena, const UmlOperand *operand, FormulaList *tests) {
  formula_list_state_tests(arena, operand->guard.expr, false, tests);
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    formula_list_state_tests(arena, fragment->condition.expr, false, tests);
    FOR_EACH (const UmlOperand *inner, fragment->operands) {
      list_tests_in(arena, inner, tests);
    }
  }
}

/* `Dead` beside `Read` is another word, if arrows lead to it. */
static bool may_be_slip(const UmlVertex *named, const UmlVertex *other) {
  if (!named->name || !other->name || (other->kind != UML_STATE && other->kind != UML_FINAL) ||
      !is_near_miss(named->name, other->name))
    return false;
  return named->incoming.len == 0 || g_ascii_tolower(*named->name) == g_ascii_tolower(*other->name);
}

/* Some object of the class is in a state of that name, in any copy of a submachine. NULL if none
 * has such a state. */
static const ActionExpr *any_is_in(Arena *arena, const UmlModel *model, const UmlClass *class,
                                   const char *name) {
  const ActionExpr *any = NULL;
  FOR_EACH (const UmlObject *object, model->objects) {
    const UmlMachine *machine = uml_running_machine(object);
    if (!machine || !uml_class_is_a(object->type.referent, class))
      continue;
    FOR_EACH (const UmlVertex *vertex, machine->vertices) {
      if (g_strcmp0(vertex->name, name) == 0)
        any = formula_join(arena, OP_OR, any, formula_in_state(arena, object, vertex));
    }
  }
  return any;
}

static void examine_test(Allowance *allowance, Arena *scratch, const ActionExpr *test) {
  const Inquiry *inquiry = allowance->inquiry;
  const UmlClass *class = test->operands[0]->type.referent;
  if (!class || !class->machine)
    return;
  bool is_never_entered = false;
  FOR_EACH (const UmlVertex *other, class->machine->vertices) {
    if (!may_be_slip(test->state, other))
      continue;
    const ActionExpr *named = any_is_in(scratch, inquiry->probe.model, class, test->state->name);
    if (!is_never_entered && (!named || seek_condition(allowance, named, NULL) != FINDING_ABSENT))
      return;
    is_never_entered = true;
    const ActionExpr *near = any_is_in(scratch, inquiry->probe.model, class, other->name);
    const Run *run = NULL;
    if (!near || seek_condition(allowance, near, &run) != FINDING_FOUND)
      continue;
    raise_doubt(inquiry, DOUBT_STATE_NEVER_ENTERED, test->place, run,
                "the state '%s' of %s is never entered, but '%s' is; if they are "
                "one state, spell it the same way everywhere",
                test->state->name, class->name, other->name);
    return;
  }
}

void doubt_named_states(Allowance *allowance) {
  const Check check = allowance->inquiry->check;
  g_autoptr(Arena) scratch = arena_new();
  FormulaList tests = {0};
  if (check.result->scenario)
    list_tests_in(scratch, &check.result->scenario->body, &tests);
  else if (check.property)
    formula_list_state_tests(scratch, check.property->formula.expr, false, &tests);
  GHashTable *seen = arena_table(scratch);
  FOR_EACH (const ActionExpr *test, tests) {
    if (g_hash_table_add(seen, (gpointer)test->state))
      examine_test(allowance, scratch, test);
  }
}
