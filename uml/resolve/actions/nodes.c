#include "uml/resolve/actions/nodes.h"

#include "uml/resolve/symbols/types.h"

ActionExpr *new_action_expr(const TypeChecker *checker, ActionExprKind kind, UmlType type) {
  ActionExpr *expr = ARENA_NEW(checker->resolver->arena, ActionExpr);
  *expr = (ActionExpr){.kind = kind, .place = checker->place, .type = type};
  return expr;
}

const ActionExpr *new_literal(const TypeChecker *checker, UmlType type, gint32 value) {
  ActionExpr *literal = new_action_expr(checker, ACTION_LITERAL, type);
  literal->value = value;
  return literal;
}

const ActionExpr *new_object_literal(const TypeChecker *checker, const UmlObject *object) {
  return new_literal(checker, object->type, (gint32)object->index + 1);
}

const ActionExpr *new_operation(const TypeChecker *checker, Operator op, UmlType type,
                                const ActionExpr *first, const ActionExpr *second) {
  const gint32 second_value = second ? second->value : 0;
  const bool fails = (op == OP_DIVIDE || op == OP_REMAINDER) && second_value == 0;
  if (first->kind == ACTION_LITERAL && (!second || second->kind == ACTION_LITERAL) && !fails)
    return new_literal(checker, type, operator_apply(op, first->value, second_value));
  ActionExpr *operation = new_action_expr(checker, ACTION_OPERATOR, type);
  operation->op = op;
  operation->operands[0] = first;
  operation->operands[1] = second;
  return operation;
}

const ActionExpr *with_source(const TypeChecker *checker, const ActionExpr *expr,
                              const void *source) {
  if (checker->mode != CHECK_PROPERTY || expr->kind != ACTION_OPERATOR)
    return expr;
  ActionExpr *marked = new_action_expr(checker, expr->kind, expr->type);
  *marked = *expr;
  marked->source = source;
  return marked;
}

ActionStmt *new_action_stmt(const TypeChecker *checker, ActionStmtKind kind, const Syntax *at) {
  Arena *arena = checker->resolver->arena;
  ActionStmt *stmt = ARENA_NEW(arena, ActionStmt);
  *stmt = (ActionStmt){.kind = kind, .place = checker->place, .text = ""};
  if (kind != ACTION_BLOCK && kind != ACTION_EITHER) {
    stmt->place = place_of(checker, at);
    stmt->text = arena_strdup(arena, quote(checker, at));
  }
  return stmt;
}

const ActionStmt *new_assignment(const TypeChecker *checker, const Syntax *at,
                                 const ActionExpr *target, const ActionExpr *value) {
  ActionStmt *assignment = new_action_stmt(checker, ACTION_ASSIGN, at);
  assignment->target = target;
  assignment->value = value;
  return assignment;
}

const ActionExpr *new_variable(const TypeChecker *checker, const char *name, UmlType type) {
  ActionExpr *variable = new_action_expr(checker, ACTION_PARAMETER, type);
  variable->name =
      arena_printf(checker->resolver->arena, "%s#%u", name, ++checker->round->variables);
  return variable;
}

const ActionExpr *new_conjunction(const TypeChecker *checker, const ActionExpr *first,
                                  const ActionExpr *second) {
  if (!first || !second)
    return first ? first : second;
  if (first->kind == ACTION_LITERAL)
    return first->value ? second : first;
  return new_operation(checker, OP_AND, boolean_type, first, second);
}

const ActionExpr *new_element(const TypeChecker *checker, const ActionExpr *array, guint index) {
  ActionExpr *element = new_action_expr(checker, ACTION_ATTRIBUTE, array->type);
  *element = *array;
  element->operands[1] = new_literal(checker, integer_type, (gint32)index);
  return element;
}

const ActionExpr *new_string(const TypeChecker *checker, const char *text) {
  const Resolver *resolver = checker->resolver;
  UmlEnumeration *strings = resolver->model->strings;
  g_autoptr(GString) quoted = g_string_new(text);
  g_string_replace(quoted, "\\", "\\\\", 0);
  g_string_replace(quoted, "\"", "\\\"", 0);
  g_string_append_c(g_string_prepend_c(quoted, '"'), '"');
  guint position = 0;
  while (position < strings->literals.len &&
         !g_str_equal(strings->literals.items[position], quoted->str))
    position++;
  if (position == strings->literals.len)
    LIST_PUSH(resolver->arena, strings->literals, arena_strdup(resolver->arena, quoted->str));
  return new_literal(checker, string_type(resolver->model), (gint32)position);
}

void append_stmt(const TypeChecker *checker, ActionStmt *compound, const ActionStmt *stmt) {
  if (stmt)
    LIST_PUSH(checker->resolver->arena, compound->body, stmt);
}

const ActionStmt *new_guarded(const TypeChecker *checker, const Syntax *at, const ActionExpr *test,
                              const ActionStmt *stmt) {
  if (!stmt || !test || test->kind == ACTION_LITERAL)
    return !test || test->value ? stmt : NULL;
  ActionStmt *guarded = new_action_stmt(checker, ACTION_IF, at);
  guarded->value = test;
  append_stmt(checker, guarded, stmt);
  return guarded;
}

const ActionExpr *store_value(const TypeChecker *checker, const Syntax *at, ActionStmt *block,
                              const char *name, UmlType type, const ActionExpr *value) {
  const ActionExpr *variable = new_variable(checker, name, type);
  append_stmt(checker, block, new_assignment(checker, at, variable, value));
  return variable;
}
