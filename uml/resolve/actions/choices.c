#include "uml/resolve/actions/choices.h"

#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/symbols/types.h"

enum { MAX_CHOICES = 1024 };

/* A text may be checked more than once, to see what it is, but it chooses once. */
static const ActionExpr *pin(TypeChecker *checker, const Syntax *call, const ActionExpr *choice) {
  FOR_EACH (const Pin known, *checker->pins) {
    if (known.at == call && known.scope == checker->variables)
      return known.assignment->target;
  }
  const ActionExpr *variable = new_variable(checker, "choice", integer_type);
  const Pin added = {call, checker->variables, new_assignment(checker, call, variable, choice)};
  LIST_PUSH(checker->resolver->scratch, *checker->pins, added);
  return variable;
}

static const ActionExpr *new_choice(TypeChecker *checker, const Syntax *call, gint32 lowest,
                                    gint64 count) {
  if (checker->mode != CHECK_BEHAVIOR)
    return reject(checker, call, "only a statement can use choose()");
  if (count < 1 || count > MAX_CHOICES)
    return reject(checker, call, "choose() needs from 1 to %d values", MAX_CHOICES);
  ActionExpr *choice = new_action_expr(checker, ACTION_CHOOSE, integer_type);
  choice->operands[0] = new_literal(checker, integer_type, lowest);
  choice->operands[1] = new_literal(checker, integer_type, (gint32)(lowest + count - 1));
  checker->choices += checker->pinning == 0;
  return checker->pinning > 0 ? pin(checker, call, choice) : choice;
}

const ActionExpr *choose_number(TypeChecker *checker, const Syntax *call) {
  if (checker->mode != CHECK_BEHAVIOR)
    return reject(checker, call, "only a statement can use choose()");
  if (call->parts.len != 3)
    return reject(checker, call,
                  "choose() takes the lowest and the highest value, or a collection");
  gint32 bounds[2];
  for (guint i = 0; i < 2; i++) {
    const Syntax *part = call->parts.items[i + 1];
    const ActionExpr *bound = check_typed(checker, part, integer_type);
    if (!bound)
      return NULL;
    if (bound->kind != ACTION_LITERAL)
      return reject(checker, part, "the bounds of choose() must be constant");
    bounds[i] = bound->value;
  }
  return new_choice(checker, call, bounds[0], (gint64)bounds[1] - bounds[0] + 1);
}

static const ActionExpr *new_selection(const TypeChecker *checker, UmlType type,
                                       const ActionExpr *test, const ActionExpr *chosen,
                                       const ActionExpr *other) {
  if (!test)
    return chosen;
  ActionExpr *selection = new_action_expr(checker, ACTION_OPERATOR, type);
  selection->op = OP_CONDITIONAL;
  selection->operands[0] = test;
  selection->operands[1] = chosen;
  selection->operands[2] = other;
  return selection;
}

static const ActionExpr *compare_index(const TypeChecker *checker, Operator op,
                                       const ActionExpr *index, guint position) {
  return new_operation(checker, op, boolean_type, index,
                       new_literal(checker, integer_type, (gint32)position));
}

/* A binary search, for an index that is known to lie among these positions. */
static const ActionExpr *search(const TypeChecker *checker, const Collection *collection,
                                const ActionExpr *index, guint first, guint count) {
  if (count == 1)
    return collection->candidates.items[first].value;
  const guint half = count / 2;
  const ActionExpr *lower = search(checker, collection, index, first, half);
  return new_selection(checker, collection->type,
                       compare_index(checker, OP_LT, index, first + half), lower,
                       search(checker, collection, index, first + half, count - half));
}

const ActionExpr *select_candidate(TypeChecker *checker, const Syntax *at,
                                   const Collection *collection, const ActionExpr *index,
                                   const ActionExpr *otherwise) {
  const guint count = collection->candidates.len;
  if (!admit_syntax(checker, at, count * tree_size(index)))
    return NULL;
  Collection presences = {.type = boolean_type};
  bool varies = false;
  FOR_EACH (const Candidate candidate, collection->candidates) {
    varies = varies || candidate.presence;
    LIST_PUSH(checker->resolver->scratch, presences.candidates,
              ((Candidate){candidate.presence ? candidate.presence
                                              : new_literal(checker, boolean_type, 1),
                           NULL}));
  }
  const ActionExpr *is_inside = new_conjunction(checker, compare_index(checker, OP_GE, index, 0),
                                                compare_index(checker, OP_LT, index, count));
  const ActionExpr *is_in = new_conjunction(
      checker, is_inside, varies ? search(checker, &presences, index, 0, count) : NULL);
  return new_selection(checker, collection->type, is_in,
                       search(checker, collection, index, 0, count), otherwise);
}

/* Where the chosen candidate is not in, the first that is stands in for it. */
const ActionExpr *choose_candidate(TypeChecker *checker, const Syntax *call,
                                   const Collection *collection) {
  const UmlType type = collection->type;
  const ActionExpr *first = new_literal(checker, type, 0);
  if (type.kind != UML_TYPE_REFERENCE)
    first = new_operation(checker, OP_DIVIDE, type, first, first);
  const guint count = collection->candidates.len;
  checker->pinning++;
  const ActionExpr *index = new_choice(checker, call, 0, MAX(count, 1));
  checker->pinning--;
  if (!index || count == 0)
    return index ? first : NULL;
  for (guint i = count; i-- > 0;) {
    const Candidate candidate = collection->candidates.items[i];
    first = new_selection(checker, type, candidate.presence, candidate.value, first);
  }
  return select_candidate(checker, call, collection, index, first);
}
