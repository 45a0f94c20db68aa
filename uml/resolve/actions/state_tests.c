#include "uml/resolve/actions/state_tests.h"

#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/names.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/symbols/types.h"

static const ActionExpr *test_state(const TypeChecker *checker, const ActionExpr *object,
                                    const UmlVertex *state) {
  ActionExpr *test = new_action_expr(checker, ACTION_IN_STATE, boolean_type);
  test->operands[0] = object;
  test->state = state;
  return test;
}

/* Each class has its own copy of an inherited machine, so where a reference may lead to an
 * object of a special class, each object is tested in turn. NULL if none is of such a class. */
static const ActionExpr *test_each_object(TypeChecker *checker, const Syntax *syntax,
                                          const ActionExpr *reference) {
  if (reference->kind == ACTION_THIS || reference->kind == ACTION_LITERAL)
    return NULL;
  const ElementList *objects = objects_of(checker->symbols->objects, reference->type.referent);
  bool has_special = false;
  FOR_EACH (const UmlObject *object, *objects)
    has_special = has_special || object_class(object) != reference->type.referent;
  if (!has_special)
    return NULL;
  const ActionExpr *any = NULL;
  FOR_EACH (const UmlObject *object, *objects) {
    guint matches = 0;
    const UmlVertex *state = find_state(checker->resolver, checker->symbols->states,
                                        object_class(object), syntax->name, &matches);
    if (!state)
      continue;
    const ActionExpr *literal = new_object_literal(checker, object);
    const ActionExpr *test =
        new_operation(checker, OP_AND, boolean_type,
                      new_operation(checker, OP_EQ, boolean_type, reference, literal),
                      test_state(checker, literal, state));
    any = any ? new_operation(checker, OP_OR, boolean_type, any, test) : test;
  }
  return any;
}

const ActionExpr *check_state_test(TypeChecker *checker, const Syntax *syntax) {
  const ActionExpr *object = syntax->parts.len > 0
                                 ? check_owner(checker, syntax->parts.items[0], true)
                                 : implied_object(checker, syntax);
  if (!object)
    return NULL;
  const ActionExpr *each = test_each_object(checker, syntax, object);
  if (each)
    return after_following(checker, syntax, object, each);
  const UmlClass *class = object->type.referent;
  if (!class || !class->machine)
    return not_understood(checker, syntax, "that object has no state machine");
  guint matches = 0;
  const UmlVertex *state =
      find_state(checker->resolver, checker->symbols->states, class, syntax->name, &matches);
  if (matches > 1)
    return reject(checker, syntax, "'%s' has %u states called '%s'; give its path, as Outer.Inner",
                  class->name, matches, syntax->name);
  if (!state)
    return undeclared(checker, syntax,
                      names_suggest(checker->symbols->states->by_name, class, syntax->name));
  return test_state(checker, object, state);
}
