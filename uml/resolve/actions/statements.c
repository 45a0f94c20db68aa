#include "uml/resolve/actions/statements.h"

#include "uml/resolve/actions/assumptions.h"
#include "uml/resolve/actions/creation.h"
#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/invocations.h"
#include "uml/resolve/actions/loops.h"
#include "uml/resolve/actions/names.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/actions/parameters.h"
#include "uml/resolve/actions/sets.h"
#include "uml/resolve/symbols/types.h"

enum { MAX_PARALLEL = 5, MAX_VARIABLES = 1000, LARGEST_DEFINITION = 1000 };

static const ActionStmt *simplified(const ActionStmt *block) {
  if (block->body.len > 1)
    return block;
  return block->body.len == 1 ? block->body.items[0] : NULL;
}

static const ActionStmt *sequence(const TypeChecker *checker, const ActionStmt *first,
                                  const ActionStmt *second) {
  ActionStmt *block = new_action_stmt(checker, ACTION_BLOCK, NULL);
  append_stmt(checker, block, first);
  append_stmt(checker, block, second);
  return simplified(block);
}

/* Never NULL; its variables end with it. */
static const ActionStmt *check_branch(TypeChecker *checker, const Syntax *syntax) {
  const Variable *outer = checker->variables;
  const ActionStmt *branch = check_statement(checker, syntax);
  checker->variables = outer;
  return branch ? branch : new_action_stmt(checker, ACTION_BLOCK, syntax);
}

static bool has_return(const Syntax *syntax) {
  if (syntax->kind < SYNTAX_BLOCK)
    return false;
  FOR_EACH (const Syntax *part, syntax->parts) {
    if (has_return(part))
      return true;
  }
  return syntax->kind == SYNTAX_RETURN;
}

/* Whether a statement follows some `return`. */
static bool returns_early(const Syntax *syntax) {
  for (guint i = 0; syntax->kind >= SYNTAX_BLOCK && i < syntax->parts.len; i++) {
    const bool is_followed = (syntax->kind == SYNTAX_BLOCK && i + 1 < syntax->parts.len) ||
                             syntax->kind == SYNTAX_FOR || syntax->kind == SYNTAX_FOR_EACH;
    if ((is_followed ? has_return : returns_early)(syntax->parts.items[i]))
      return true;
  }
  return false;
}

static const ActionStmt *check_block(TypeChecker *checker, const Syntax *syntax) {
  const Variable *outer = checker->variables;
  ActionStmt *block = new_action_stmt(checker, ACTION_BLOCK, syntax);
  const ActionExpr *not_returned = NULL;
  const ActionExpr *not_jumped = NULL;
  FOR_EACH (const Syntax *part, syntax->parts) {
    const ActionStmt *stmt = check_statement(checker, part);
    append_stmt(
        checker, block,
        new_guarded(checker, part, new_conjunction(checker, not_returned, not_jumped), stmt));
    if (checker->has_returned && has_return(part))
      not_returned = new_operation(checker, OP_NOT, boolean_type, checker->has_returned, NULL);
    if (checker->has_left_round && has_jump(part))
      not_jumped = new_operation(checker, OP_NOT, boolean_type, checker->has_left_round, NULL);
  }
  checker->variables = outer;
  return simplified(block);
}

static const ActionStmt *check_either(TypeChecker *checker, const Syntax *syntax) {
  ActionStmt *either = new_action_stmt(checker, ACTION_EITHER, syntax);
  FOR_EACH (const Syntax *option, syntax->parts)
    append_stmt(checker, either, check_branch(checker, option));
  return simplified(either);
}

/* Any one of the parts that are `left`, and then the others in any order. */
static const ActionStmt *every_order(const TypeChecker *checker, const ActionStmt *parts,
                                     guint left) {
  ActionStmt *either = new_action_stmt(checker, ACTION_EITHER, NULL);
  for (guint i = 0; i < parts->body.len; i++) {
    if (left & (1U << i))
      append_stmt(
          checker, either,
          sequence(checker, parts->body.items[i], every_order(checker, parts, left ^ (1U << i))));
  }
  return simplified(either);
}

static const ActionStmt *check_parallel(TypeChecker *checker, const Syntax *syntax) {
  if (syntax->parts.len > MAX_PARALLEL)
    return reject(checker, syntax, "'||' joins at most %d statements", MAX_PARALLEL);
  const guint before = checker->resolver->quota->operations;
  const ActionStmt *parts = check_either(checker, syntax);
  guint size = checker->resolver->quota->operations - before;
  for (guint i = 2; i <= syntax->parts.len; i++)
    size *= i;
  if (!admit_syntax(checker, syntax, size))
    return NULL;
  return every_order(checker, parts, (1U << syntax->parts.len) - 1);
}

/* What is evaluated first, numbers apart. */
static const Syntax *first_operand(const Syntax *syntax) {
  while (syntax->kind == SYNTAX_OPERATOR)
    syntax = syntax->parts
                 .items[syntax->parts.len == 2 && syntax->parts.items[0]->kind == SYNTAX_NUMBER];
  return syntax;
}

/* A call that comes first in a value is made by a statement that goes `before`. */
static const ActionExpr *check_value(TypeChecker *checker, const Syntax *syntax,
                                     const UmlType *hint, const ActionStmt **before) {
  const Syntax *call = first_operand(syntax);
  const UmlSignal *operation = called_operation(checker, call);
  if (!operation)
    return check_expression(checker, syntax, hint);
  const ActionExpr *result = new_variable(checker, "result", operation->result);
  *before = check_call(checker, call, result);
  checker->hoisted = call;
  checker->hoisted_result = result;
  const ActionExpr *value = *before ? check_expression(checker, syntax, hint) : NULL;
  checker->hoisted = NULL;
  return value;
}

static const ActionExpr *check_typed_value(TypeChecker *checker, const Syntax *syntax, UmlType type,
                                           const ActionStmt **before) {
  return require_type(checker, syntax, check_value(checker, syntax, &type, before), type);
}

static const ActionStmt *check_if(TypeChecker *checker, const Syntax *syntax) {
  const ActionStmt *before = NULL;
  ActionStmt *stmt = new_action_stmt(checker, ACTION_IF, syntax);
  stmt->value = check_typed_value(checker, syntax->parts.items[0], boolean_type, &before);
  if (!stmt->value) {
    concern_text(checker, report_problem(checker, syntax->parts.items[0], "may be true or false"),
                 CONCERN_TEST, syntax);
    stmt->value = new_action_expr(checker, ACTION_UNKNOWN, boolean_type);
  }
  for (guint i = 1; i < syntax->parts.len; i++) {
    const bool is_dead = is_always(stmt->value, i != 1);
    checker->dead += is_dead;
    append_stmt(checker, stmt, check_branch(checker, syntax->parts.items[i]));
    checker->dead -= is_dead;
  }
  return sequence(checker, before, stmt);
}

static bool is_access(const Syntax *syntax) {
  return syntax->kind == SYNTAX_NAME || syntax->kind == SYNTAX_MEMBER ||
         syntax->kind == SYNTAX_INDEX;
}

/* An attribute of no type takes that of what is assigned to it. */
static void infer_from_assignment(TypeChecker *checker, const Syntax *target,
                                  const Syntax *source) {
  const bool is_sum = source->kind == SYNTAX_OPERATOR &&
                      (source->op == OP_ADD || source->op == OP_SUBTRACT) &&
                      source->parts.items[1]->kind == SYNTAX_NUMBER;
  const Problem before = checker->problem;
  const ActionExpr *value = is_sum ? NULL : check_expression(checker, source, NULL);
  if (is_sum || (value && (value->type.kind != UML_TYPE_REFERENCE || value->type.referent)))
    check_access(checker, target, is_sum ? &integer_type : &value->type, true);
  checker->problem = before;
}

/* As in Java, the owner and index of a target are read before a call, which may change them. */
static const ActionExpr *pin_target(TypeChecker *checker, const Syntax *at,
                                    const ActionExpr *target, const ActionStmt **before) {
  ActionExpr *pinned = new_action_expr(checker, target->kind, target->type);
  *pinned = *target;
  for (guint i = 0; i < 2; i++) {
    const ActionExpr *part = target->operands[i];
    if (!part || part->kind == ACTION_THIS || part->kind == ACTION_LITERAL)
      continue;
    pinned->operands[i] = new_variable(checker, i == 0 ? "owner" : "index", part->type);
    const ActionExpr *value = i == 0 ? after_following(checker, at, part, part) : part;
    if (!value)
      return NULL;
    *before = sequence(checker, *before, new_assignment(checker, at, pinned->operands[i], value));
  }
  return pinned;
}

static const ActionStmt *assign_value(TypeChecker *checker, const Syntax *syntax,
                                      const ActionExpr *target) {
  const Syntax *right = syntax->parts.items[1];
  const UmlSignal *operation = called_operation(checker, right);
  if (operation && type_accepts(target->type, operation->result))
    return check_call(checker, right, target);
  if (right->kind == SYNTAX_STRING && target->type.kind != UML_TYPE_ENUMERATION)
    return reject(checker, right, "'%s' is a string, where %s is needed", quote(checker, right),
                  describe_type(checker->resolver, target->type));
  const ActionStmt *before = NULL;
  const ActionExpr *value = check_typed_value(checker, right, target->type, &before);
  return value ? sequence(checker, before, new_assignment(checker, syntax, target, value)) : NULL;
}

static const ActionStmt *check_assignment(TypeChecker *checker, const Syntax *syntax) {
  const Syntax *left = syntax->parts.items[0];
  const Syntax *right = syntax->parts.items[1];
  if (left->kind == SYNTAX_NUMBER || left->kind == SYNTAX_BOOLEAN)
    return reject(checker, left, "'%s' is no variable", quote(checker, left));
  if (!is_access(left))
    return not_understood(checker, left, "'%s' is no variable", quote(checker, left));
  const ActionExpr *array = find_whole_array(checker, left);
  if (array && array->attribute->set_of) {
    const Collection *set = find_collection(checker, left);
    return set ? check_set_assignment(checker, syntax, set) : NULL;
  }
  if (right->kind == SYNTAX_LIST)
    return not_understood(checker, right, "only a set takes several values at once");
  const guint choices = checker->choices;
  const ActionExpr *target = check_access(checker, left, NULL, true);
  if (checker->choices != choices && right->parts.len > 0 && right->parts.items[0] == left)
    return reject(checker, left, "the index would be chosen twice; put it in a variable first");
  if (!target && g_hash_table_size(checker->symbols->inference->untyped) > 0)
    infer_from_assignment(checker, left, right);
  if (!target)
    return NULL;
  if (target->kind != ACTION_ATTRIBUTE && target->kind != ACTION_PARAMETER)
    return (target->type.kind == UML_TYPE_ENUMERATION ? reject : not_understood)(
        checker, left, "'%s' is no variable", quote(checker, left));
  const ActionStmt *before = NULL;
  if (called_operation(checker, first_operand(right)))
    target = pin_target(checker, syntax, target, &before);
  const ActionStmt *assignment = target ? assign_value(checker, syntax, target) : NULL;
  return assignment ? sequence(checker, before, assignment) : NULL;
}

/* Opaque for a word such as `var`, which leaves the type to the value. */
static bool read_variable_type(TypeChecker *checker, const Syntax *declaration, UmlType *type) {
  static const char *const words[] = {"var", "let", "auto", "const", "final", NULL};
  *type = (UmlType){.name = arena_strdup(checker->resolver->arena, declaration->name)};
  resolve_type(checker->symbols->declarations, type);
  if (type->kind != UML_TYPE_OPAQUE)
    return true;
  if (declaration->parts.len == 1)
    return not_understood(checker, declaration, "it is not in the action language");
  return g_strv_contains(words, declaration->name) ||
         not_understood(checker, declaration, "the values of '%s' are not modelled", type->name);
}

static const ActionExpr *check_first_value(TypeChecker *checker, const Syntax *declaration,
                                           UmlType *type, const ActionStmt **before) {
  if (!read_variable_type(checker, declaration, type))
    return NULL;
  if (declaration->parts.len == 1)
    return new_literal(checker, *type, 0);
  const Syntax *source = declaration->parts.items[1];
  if (type->kind != UML_TYPE_OPAQUE)
    return check_typed_value(checker, source, *type, before);
  const ActionExpr *value = check_value(checker, source, NULL, before);
  if (value)
    *type = value->type;
  return value;
}

static const ActionStmt *check_declaration(TypeChecker *checker, const Syntax *syntax) {
  if (checker->variables && checker->variables->count >= MAX_VARIABLES)
    return reject(checker, syntax, "more than %d local variables are in scope", MAX_VARIABLES);
  const char *name = syntax->parts.items[0]->name;
  const ActionStmt *before = NULL;
  UmlType type = {0};
  const ActionExpr *value = check_first_value(checker, syntax, &type, &before);
  const ActionExpr *variable = value ? new_variable(checker, name, type) : NULL;
  /* Two words alone are more likely prose than a declaration. */
  if (value || syntax->parts.len > 1)
    bind_variable(checker, name, variable, 1);
  return value ? sequence(checker, before, new_assignment(checker, syntax, variable, value)) : NULL;
}

static const ActionStmt *check_assert(TypeChecker *checker, const Syntax *syntax) {
  const ActionStmt *before = NULL;
  ActionStmt *stmt = new_action_stmt(checker, ACTION_ASSERT, syntax);
  stmt->value = check_typed_value(checker, syntax->parts.items[0], boolean_type, &before);
  return stmt->value ? sequence(checker, before, stmt) : NULL;
}

static const UmlSignal *operation_in_scope(const TypeChecker *checker) {
  const UmlTriggerList triggers = triggers_in_scope(checker);
  FOR_EACH (const UmlTrigger *trigger, triggers) {
    const UmlSignal *signal = trigger->message.signal;
    if (trigger->kind == UML_TRIGGER_MESSAGE && signal->result.kind != UML_TYPE_OPAQUE)
      return signal;
  }
  return NULL;
}

/* The operation whose call a `return` answers, if it has a result. A compound transition goes on
 * into the states that it enters, so the call may be one that leads to a state further out. */
static const UmlSignal *served_operation(const TypeChecker *checker) {
  if (checker->method)
    return checker->method->result.kind != UML_TYPE_OPAQUE ? checker->method : NULL;
  const UmlSignal *operation = operation_in_scope(checker);
  const UmlVertex *vertex = checker->transition ? checker->transition->source : checker->state;
  if (checker->transition && (vertex->kind == UML_STATE || vertex->kind == UML_JOIN))
    return operation;
  TypeChecker outer = *checker;
  outer.transition = NULL;
  for (; !operation && vertex && (outer.state = uml_state_around(vertex)); vertex = outer.state)
    operation = operation_in_scope(&outer);
  FOR_EACH (const UmlSignal *feature, checker->class->features) {
    const bool is_at_start = vertex && vertex->kind == UML_INITIAL;
    if (!operation && !is_at_start && feature->result.kind != UML_TYPE_OPAQUE &&
        class_takes(checker->symbols->triggers, checker->class, feature))
      operation = feature;
  }
  return operation;
}

static const ActionStmt *check_result(TypeChecker *checker, const Syntax *syntax) {
  const UmlSignal *operation = served_operation(checker);
  if (!operation)
    return not_understood(checker, syntax, "no call that has a result leads here");
  const ActionStmt *before = NULL;
  const ActionExpr *value =
      check_typed_value(checker, syntax->parts.items[0], operation->result, &before);
  if (!value || (checker->method && !checker->result))
    return before;
  if (checker->method)
    return sequence(checker, before, new_assignment(checker, syntax, checker->result, value));
  ActionStmt *stmt = new_action_stmt(checker, ACTION_RETURN, syntax);
  stmt->value = value;
  return sequence(checker, before, stmt);
}

static const ActionStmt *set_flag(const TypeChecker *checker, const Syntax *at, bool value) {
  return checker->has_returned ? new_assignment(checker, at, checker->has_returned,
                                                new_literal(checker, boolean_type, value))
                               : NULL;
}

static const ActionStmt *check_kind(TypeChecker *checker, const Syntax *syntax) {
  if (!hoist_creations(checker, syntax))
    return NULL;
  if (syntax->kind == SYNTAX_EXPRESSION && syntax->parts.items[0]->kind == SYNTAX_NEW)
    return check_creation(checker, syntax->parts.items[0])
               ? new_action_stmt(checker, ACTION_BLOCK, syntax)
               : NULL;
  switch (syntax->kind) {
  case SYNTAX_BLOCK: return check_block(checker, syntax);
  case SYNTAX_EITHER: return check_either(checker, syntax);
  case SYNTAX_PARALLEL: return check_parallel(checker, syntax);
  case SYNTAX_IF: return check_if(checker, syntax);
  case SYNTAX_FOR_EACH:
  case SYNTAX_FOR:
  case SYNTAX_WHILE: return check_loop(checker, syntax);
  case SYNTAX_BREAK:
  case SYNTAX_CONTINUE: return check_jump(checker, syntax);
  case SYNTAX_ASSIGN: return check_assignment(checker, syntax);
  case SYNTAX_DECLARE: return check_declaration(checker, syntax);
  case SYNTAX_ASSERT: return check_assert(checker, syntax);
  case SYNTAX_DELETE: return check_deletion(checker, syntax);
  case SYNTAX_RETURN:
    return sequence(checker, syntax->parts.len > 0 ? check_result(checker, syntax) : NULL,
                    set_flag(checker, syntax, true));
  default: return check_message(checker, syntax);
  }
}

const ActionStmt *check_statement(TypeChecker *checker, const Syntax *syntax) {
  PinList *outer = checker->pins;
  PinList pins = {0};
  checker->pins = &pins;
  const ActionStmt *stmt = admit_syntax(checker, syntax, 1) ? check_kind(checker, syntax) : NULL;
  for (guint i = pins.len; stmt && i-- > 0;)
    stmt = sequence(checker, pins.items[i].assignment, stmt);
  concern_text(checker, report_problem(checker, syntax, "does nothing"), CONCERN_STATEMENT, syntax);
  checker->pins = outer;
  return stmt;
}

const ActionStmt *check_behavior(TypeChecker *checker) {
  const Syntax *body = parse_statements(checker->resolver->scratch, checker->text);
  if (returns_early(body))
    checker->has_returned = new_variable(checker, "returned", boolean_type);
  const ActionStmt *start = set_flag(checker, body, false);
  return sequence(checker, start, check_statement(checker, body));
}

/* The statements that are still to run. */
typedef struct Rest {
  const Syntax *block;
  guint next;
  const struct Rest *outer;
} Rest;

static const ActionExpr *value_after(TypeChecker *checker, const Syntax *syntax, const Rest *rest,
                                     const UmlType *hint, guint depth);

static const ActionExpr *value_of_rest(TypeChecker *checker, const Syntax *at, const Rest *rest,
                                       const UmlType *hint, guint depth) {
  while (rest && rest->next == rest->block->parts.len)
    rest = rest->outer;
  if (!rest)
    return not_understood(checker, at, "it is no expression, and returns no value");
  const Rest later = {rest->block, rest->next + 1, rest->outer};
  return value_after(checker, rest->block->parts.items[rest->next], &later, hint, depth + 1);
}

/* A variable stands for its definition. */
static void define_variable(TypeChecker *checker, const Syntax *declaration) {
  const guint before = checker->resolver->quota->operations;
  const ActionStmt *call = NULL;
  UmlType type = {0};
  const ActionExpr *value = check_first_value(checker, declaration, &type, &call);
  const guint size = checker->resolver->quota->operations - before;
  bind_variable(checker, declaration->parts.items[0]->name,
                size <= LARGEST_DEFINITION ? value : NULL, size);
}

static const ActionExpr *value_after(TypeChecker *checker, const Syntax *syntax, const Rest *rest,
                                     const UmlType *hint, guint depth) {
  if (!admit_syntax(checker, syntax, 1))
    return NULL;
  const Syntax *const *parts = syntax->parts.items;
  if (syntax->kind == SYNTAX_RETURN && syntax->parts.len > 0)
    return check_expression(checker, parts[0], hint);
  if (syntax->kind == SYNTAX_BLOCK && depth < SYNTAX_MAX_DEPTH)
    return value_of_rest(checker, syntax, &(Rest){syntax, 0, rest}, hint, depth);
  if (syntax->kind == SYNTAX_DECLARE && depth < SYNTAX_MAX_DEPTH) {
    define_variable(checker, syntax);
    const Variable *defined = checker->variables;
    if (checker->problem.at)
      return NULL;
    return after_evaluating(checker, syntax, defined->value,
                            value_of_rest(checker, syntax, rest, hint, depth));
  }
  if (syntax->kind != SYNTAX_IF || depth >= SYNTAX_MAX_DEPTH)
    return not_understood(checker, syntax, "it does more than compute a value");
  const Variable *outer = checker->variables;
  const ActionExpr *test = check_typed(checker, parts[0], boolean_type);
  const ActionExpr *chosen = test ? value_after(checker, parts[1], rest, hint, depth + 1) : NULL;
  checker->variables = outer;
  if (!chosen)
    return NULL;
  return new_conditional(checker, syntax, test, chosen,
                         syntax->parts.len > 2
                             ? value_after(checker, parts[2], rest, hint, depth + 1)
                             : value_of_rest(checker, syntax, rest, hint, depth));
}

const ActionExpr *check_returned_value(TypeChecker *checker, const Syntax *body,
                                       const UmlType *hint) {
  if (!has_return(body) && body->kind != SYNTAX_TOO_DEEP)
    return not_understood(checker, body, "it is not in the action language");
  return value_after(checker, body, NULL, hint, 0);
}
