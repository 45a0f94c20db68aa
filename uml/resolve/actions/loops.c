#include "uml/resolve/actions/loops.h"

#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/names.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/actions/statements.h"
#include "uml/resolve/symbols/types.h"

enum { MAX_ROUNDS = 10000 };

bool has_jump(const Syntax *statement) {
  if (statement->kind < SYNTAX_BLOCK ||
      (statement->kind >= SYNTAX_FOR_EACH && statement->kind <= SYNTAX_WHILE))
    return false;
  FOR_EACH (const Syntax *part, statement->parts) {
    if (has_jump(part))
      return true;
  }
  return statement->kind == SYNTAX_BREAK || statement->kind == SYNTAX_CONTINUE;
}

static const ActionStmt *set_flag(const TypeChecker *checker, const Syntax *at,
                                  const ActionExpr *flag, bool value) {
  return flag ? new_assignment(checker, at, flag, new_literal(checker, boolean_type, value)) : NULL;
}

static const ActionExpr *is_clear(const TypeChecker *checker, const ActionExpr *flag) {
  return flag ? new_operation(checker, OP_NOT, boolean_type, flag, NULL) : NULL;
}

const ActionStmt *check_jump(TypeChecker *checker, const Syntax *jump) {
  ActionStmt *block = new_action_stmt(checker, ACTION_BLOCK, jump);
  append_stmt(checker, block, set_flag(checker, jump, checker->has_left_round, true));
  if (jump->kind == SYNTAX_BREAK)
    append_stmt(checker, block, set_flag(checker, jump, checker->has_left_loop, true));
  return block;
}

/* ---- Over a collection ---- */

static const void *storage_of(const ActionExpr *expr) {
  return expr->kind == ACTION_ATTRIBUTE   ? (const void *)expr->attribute
         : expr->kind == ACTION_PARAMETER ? expr->name
                                          : NULL;
}

static void note_targets(GHashTable *targets, const ActionStmt *stmt) {
  if (stmt->target)
    g_hash_table_add(targets, (void *)storage_of(stmt->target));
  FOR_EACH (const ActionStmt *part, stmt->body)
    note_targets(targets, part);
}

static bool reads_any(const ActionExpr *expr, GHashTable *targets) {
  return expr && (g_hash_table_contains(targets, storage_of(expr)) ||
                  reads_any(expr->operands[0], targets) || reads_any(expr->operands[1], targets) ||
                  reads_any(expr->operands[2], targets));
}

static bool has_mortals(UmlType type) { return type.referent && type.referent->has_mortals; }

/* While a call waits, other objects create and end. */
static bool may_change_lives(const ActionStmt *stmt) {
  bool may = stmt->kind == ACTION_CREATE || stmt->kind == ACTION_DELETE ||
             (stmt->kind == ACTION_SEND && stmt->signal->is_operation);
  FOR_EACH (const ActionStmt *part, stmt->body)
    may = may || may_change_lives(part);
  return may;
}

static bool changes_collection(const ActionStmt *rounds, const Collection *collection) {
  if (has_mortals(collection->type) && may_change_lives(rounds))
    return true;
  g_autoptr(GHashTable) targets = g_hash_table_new(NULL, NULL);
  note_targets(targets, rounds);
  FOR_EACH (const Candidate candidate, collection->candidates) {
    if (reads_any(candidate.value, targets) || reads_any(candidate.presence, targets))
      return true;
  }
  return false;
}

static Candidate copy_candidate(const TypeChecker *checker, const Syntax *at, ActionStmt *block,
                                Candidate candidate) {
  if (candidate.presence)
    candidate.presence =
        store_value(checker, at, block, "present", boolean_type, candidate.presence);
  /* Only a variable keeps the place of an object that ends from going to a newer one. */
  if (candidate.value->kind == ACTION_LITERAL && !has_mortals(candidate.value->type))
    return candidate;
  const ActionExpr *copy = new_variable(checker, "element", candidate.value->type);
  append_stmt(checker, block,
              new_guarded(checker, at, candidate.presence,
                          new_assignment(checker, at, copy, candidate.value)));
  return (Candidate){copy, candidate.presence};
}

static const ActionStmt *add_rounds(TypeChecker *checker, const Syntax *at, ActionStmt *block,
                                    const Collection *collection, ElementAction *action,
                                    const void *data) {
  FOR_EACH (const Candidate candidate, collection->candidates) {
    const ActionStmt *round =
        admit_syntax(checker, at, 1) ? action(checker, candidate.value, data) : NULL;
    if (checker->problem.at)
      return NULL;
    append_stmt(checker, block, new_guarded(checker, at, candidate.presence, round));
  }
  return block;
}

const ActionStmt *for_each_element(TypeChecker *checker, const Syntax *at,
                                   const Collection *collection, ElementAction *action,
                                   const void *data) {
  const ActionStmt *rounds =
      add_rounds(checker, at, new_action_stmt(checker, ACTION_BLOCK, at), collection, action, data);
  if (!rounds || !changes_collection(rounds, collection))
    return rounds;
  ActionStmt *block = new_action_stmt(checker, ACTION_BLOCK, at);
  Collection copy = {.type = collection->type};
  FOR_EACH (const Candidate candidate, collection->candidates) {
    const Candidate copied = copy_candidate(checker, at, block, candidate);
    LIST_PUSH(checker->resolver->scratch, copy.candidates, copied);
  }
  return add_rounds(checker, at, block, &copy, action, data);
}

/* ---- Rounds ---- */

static const Syntax *variable_of(const Syntax *loop) {
  const Syntax *head = loop->parts.items[0];
  return loop->kind == SYNTAX_FOR_EACH ? head : head->parts.items[0];
}

/* `stmt`, unless the loop has been left. */
static const ActionStmt *unless_left(const TypeChecker *checker, const Syntax *loop,
                                     const ActionStmt *stmt) {
  const ActionExpr *goes_on = new_conjunction(checker, is_clear(checker, checker->has_left_loop),
                                              is_clear(checker, checker->has_returned));
  return new_guarded(checker, loop, goes_on, stmt);
}

static const ActionStmt *check_round(TypeChecker *checker, const ActionExpr *value,
                                     const void *data) {
  const Syntax *loop = data;
  const Variable *outer = checker->variables;
  bind_variable(checker, variable_of(loop)->name, value, tree_size(value));
  ActionStmt *round = new_action_stmt(checker, ACTION_BLOCK, loop);
  append_stmt(checker, round, set_flag(checker, loop, checker->has_left_round, false));
  append_stmt(checker, round, check_statement(checker, LIST_LAST(loop->parts)));
  checker->variables = outer;
  return unless_left(checker, loop, round);
}

static const ActionStmt *unroll_collection(TypeChecker *checker, const Syntax *loop) {
  const Collection *collection = check_domain(checker, variable_of(loop)->parts.items[0]);
  return collection ? for_each_element(checker, loop, collection, check_round, loop) : NULL;
}

/* ---- With a counter ---- */

static void *refuse_unbounded(TypeChecker *checker, const Syntax *at, const char *why) {
  return reject(checker, at, "the loop cannot be bounded: %s", why);
}

static bool has_constant_part(const ActionExpr *test) {
  if (test->kind == ACTION_OPERATOR && test->op == OP_AND)
    return has_constant_part(test->operands[0]) || has_constant_part(test->operands[1]);
  return test->kind == ACTION_LITERAL;
}

/* With `value`, if that is not NULL, for the counter. */
static const ActionExpr *check_with_counter(TypeChecker *checker, const Syntax *loop,
                                            const ActionExpr *value, const Syntax *syntax,
                                            UmlType type) {
  const Variable *outer = checker->variables;
  if (value)
    bind_variable(checker, variable_of(loop)->name, value, 1);
  checker->dead++; /* the last test may look past the last member */
  const ActionExpr *result = check_typed(checker, syntax, type);
  checker->dead--;
  checker->variables = outer;
  return result;
}

/* The variable or attribute in `for (i = 0; ...)`, which keeps the count. NULL if it is the loop's
 * own. */
static const ActionExpr *outer_counter(TypeChecker *checker, const Syntax *loop) {
  const Syntax *name = variable_of(loop);
  if (loop->parts.items[0]->kind == SYNTAX_DECLARE || !is_value_name(checker, name))
    return NULL;
  const ActionExpr *counter =
      require_type(checker, name, check_access(checker, name, &integer_type, true), integer_type);
  return counter && !storage_of(counter)
             ? not_understood(checker, name, "'%s' is no variable", name->name)
             : counter;
}

static const ActionStmt *unroll_counter(TypeChecker *checker, const Syntax *loop) {
  const Syntax *const *parts = loop->parts.items;
  const ActionExpr *counter = outer_counter(checker, loop);
  const Syntax *source = parts[0]->parts.items[1];
  const ActionExpr *value = check_with_counter(checker, loop, NULL, source, integer_type);
  ActionStmt *block = new_action_stmt(checker, ACTION_BLOCK, loop);
  for (guint count = 0; value && !checker->problem.at; count++) {
    const ActionExpr *test = check_with_counter(checker, loop, value, parts[1], boolean_type);
    if (!test)
      return NULL;
    if (value->kind != ACTION_LITERAL)
      return refuse_unbounded(checker, source,
                              "its counter must start at a constant, and change by a constant");
    if (!has_constant_part(test))
      return refuse_unbounded(
          checker, parts[1],
          "its test must compare the counter with a constant, as in 'i < N && i < n'");
    if (count > MAX_ROUNDS)
      return refuse_unbounded(
          checker, parts[1],
          arena_printf(checker->resolver->scratch, "it has more than %d rounds", MAX_ROUNDS));
    if (counter)
      append_stmt(checker, block,
                  unless_left(checker, loop, new_assignment(checker, parts[0], counter, value)));
    if (is_always(test, false))
      return block;
    if (test->kind != ACTION_LITERAL && !checker->has_left_loop)
      checker->has_left_loop = store_value(checker, loop, block, "left", boolean_type,
                                           new_literal(checker, boolean_type, 0));
    if (test->kind != ACTION_LITERAL)
      append_stmt(checker, block,
                  unless_left(checker, loop,
                              new_assignment(checker, parts[1], checker->has_left_loop,
                                             is_clear(checker, test))));
    append_stmt(checker, block, check_round(checker, value, loop));
    source = parts[2]->parts.items[1];
    value = check_with_counter(checker, loop, value, source, integer_type);
  }
  return NULL;
}

static bool sets_name(const Syntax *statement, const char *name) {
  return (statement->kind == SYNTAX_ASSIGN || statement->kind == SYNTAX_DECLARE) &&
         statement->parts.len == 2 && statement->parts.items[0]->kind == SYNTAX_NAME &&
         (!name || g_str_equal(statement->parts.items[0]->name, name));
}

/* The first statement that assigns the name, or NULL. */
static const Syntax *find_assignment(const Syntax *statement, const char *name) {
  const Syntax *found =
      statement->kind == SYNTAX_ASSIGN && sets_name(statement, name) ? statement : NULL;
  for (guint i = 0; !found && statement->kind >= SYNTAX_BLOCK && i < statement->parts.len; i++)
    found = find_assignment(statement->parts.items[i], name);
  return found;
}

/* A do-activity that goes on for ever is everyday, and is no slip. */
static void *refuse_while(TypeChecker *checker, const Syntax *loop) {
  if (!check_typed(checker, loop->parts.items[0], boolean_type))
    return NULL;
  if (checker->holder && !checker->state)
    return not_understood(checker, loop, "a do-activity cannot loop");
  return refuse_unbounded(
      checker, loop,
      "write it as 'for (int i = 0; i < N && test; i++)', or draw it as a transition");
}

const ActionStmt *check_loop(TypeChecker *checker, const Syntax *loop) {
  if (loop->kind == SYNTAX_WHILE)
    return refuse_while(checker, loop);
  if (loop->kind == SYNTAX_FOR && !(sets_name(loop->parts.items[0], NULL) &&
                                    sets_name(loop->parts.items[2], variable_of(loop)->name)))
    return not_understood(checker, loop, "a loop starts and steps one counter");
  const Syntax *body = LIST_LAST(loop->parts);
  const Syntax *change = find_assignment(body, variable_of(loop)->name);
  if (change)
    return reject(checker, change, "the body of a loop cannot change its variable '%s'",
                  variable_of(loop)->name);
  const ActionExpr *outer_round = checker->has_left_round;
  const ActionExpr *outer_loop = checker->has_left_loop;
  ActionStmt *block = new_action_stmt(checker, ACTION_BLOCK, loop);
  checker->has_left_round = has_jump(body) ? new_variable(checker, "skipped", boolean_type) : NULL;
  checker->has_left_loop = has_jump(body) ? store_value(checker, loop, block, "left", boolean_type,
                                                        new_literal(checker, boolean_type, 0))
                                          : NULL;
  const ActionStmt *rounds =
      loop->kind == SYNTAX_FOR ? unroll_counter(checker, loop) : unroll_collection(checker, loop);
  checker->has_left_round = outer_round;
  checker->has_left_loop = outer_loop;
  append_stmt(checker, block, rounds);
  return rounds ? block : NULL;
}
