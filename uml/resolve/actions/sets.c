#include "uml/resolve/actions/sets.h"

#include "uml/resolve/actions/creation.h"
#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/symbols/types.h"
#include "uml/syntax/words.h"

/* What the statement reads is read before the set changes. */
static const ActionExpr *settled(const TypeChecker *checker, const Syntax *at, ActionStmt *block,
                                 const ActionExpr *value) {
  const bool is_plain = value->kind == ACTION_LITERAL || value->kind == ACTION_THIS ||
                        value->kind == ACTION_PARAMETER;
  return is_plain ? value : store_value(checker, at, block, "member", value->type, value);
}

/* `source` is what `right` gives, or NULL. */
static const ActionStmt *fill_set(TypeChecker *checker, const Syntax *statement,
                                  const Syntax *right, const Collection *set,
                                  const Collection *source) {
  if (!source || !type_accepts(set->type, source->type))
    return not_understood(checker, right, "'%s' is no collection of '%s'", quote(checker, right),
                          set->type.name);
  ActionStmt *block = new_action_stmt(checker, ACTION_BLOCK, statement);
  LIST(const ActionExpr *) values = {0};
  FOR_EACH (const Candidate candidate, set->candidates) {
    const ActionExpr *is_in = collection_includes(checker, right, source, candidate.value);
    if (!is_in)
      return NULL;
    is_in = settled(checker, statement, block, is_in);
    LIST_PUSH(checker->resolver->scratch, values, is_in);
  }
  for (guint i = 0; i < values.len; i++)
    append_stmt(
        checker, block,
        new_assignment(checker, statement, set->candidates.items[i].presence, values.items[i]));
  return block;
}

/* With or without the object or collection `argument`. */
static const Collection *changed_by(TypeChecker *checker, const Collection *set,
                                    const Syntax *argument, bool is_added) {
  const Collection *other = check_operand(checker, argument, set->type, true);
  if (!other)
    return NULL;
  return is_added ? collection_union(checker, argument, set, other)
                  : collection_within(checker, argument, set, other, false);
}

const ActionStmt *check_set_change(TypeChecker *checker, const Invocation *call,
                                   const Collection *set) {
  const Word word = word_named(call->callee->name);
  if (call->count != (word != WORD_CLEAR))
    return not_understood(checker, call->whole, "%s() takes %s", call->callee->name,
                          word == WORD_CLEAR ? "no argument" : "one argument");
  if (word == WORD_ADD_ALL || word == WORD_REMOVE_ALL)
    return fill_set(checker, call->whole, call->arguments[0], set,
                    changed_by(checker, set, call->arguments[0], word == WORD_ADD_ALL));
  ActionStmt *block = new_action_stmt(checker, ACTION_BLOCK, call->whole);
  const ActionExpr *object = NULL;
  if (word != WORD_CLEAR) {
    const Syntax *argument = call->arguments[0];
    object = check_expression(checker, argument, &set->type);
    if (object && !type_accepts(set->type, object->type))
      return not_understood(checker, argument, "'%s' is %s, where %s is needed",
                            quote(checker, argument),
                            describe_type(checker->resolver, object->type),
                            describe_type(checker->resolver, set->type));
    if (!object)
      return NULL;
    object = settled(checker, call->whole, block, object);
  }
  const ActionExpr *is_in = new_literal(checker, boolean_type, word == WORD_ADD);
  FOR_EACH (const Candidate candidate, set->candidates) {
    const ActionExpr *is_meant =
        object ? new_operation(checker, OP_EQ, boolean_type, object, candidate.value) : NULL;
    if (word == WORD_ADD)
      is_meant = new_conjunction(checker, is_meant, new_life_test(checker, candidate.value));
    append_stmt(checker, block,
                new_guarded(checker, call->whole, is_meant,
                            new_assignment(checker, call->whole, candidate.presence, is_in)));
  }
  return block;
}

/* NULL, with no problem, unless it is `set + x` or `set - x`, which `+=` and `-=` stand for. */
static const Collection *of_sum(TypeChecker *checker, const Syntax *sum) {
  if (sum->kind != SYNTAX_OPERATOR || (sum->op != OP_ADD && sum->op != OP_SUBTRACT))
    return NULL;
  const Collection *first = find_collection(checker, sum->parts.items[0]);
  return first ? changed_by(checker, first, sum->parts.items[1], sum->op == OP_ADD) : NULL;
}

const ActionStmt *check_set_assignment(TypeChecker *checker, const Syntax *assignment,
                                       const Collection *set) {
  const Syntax *right = assignment->parts.items[1];
  const Collection *source = of_sum(checker, right);
  return fill_set(checker, assignment, right, set,
                  source ? source : find_collection(checker, right));
}
