/* Prints resolved expressions and statements, so that a test can state them as text. */
#include "tests/uml/tests.h"
#include "uml/spell.h"

/* In `pattern`, the digits 0 to 2 stand for the operands. */
static void print_pattern(GString *out, const UmlModel *model, const char *pattern,
                          const ActionExpr *const *operands) {
  for (const char *at = pattern; *at; at++) {
    if (g_ascii_isdigit(*at))
      print_action_expr(out, model, operands[*at - '0']);
    else
      g_string_append_c(out, *at);
  }
}

static void print_attribute(GString *out, const UmlModel *model, const ActionExpr *expr) {
  if (!expr->operands[0])
    g_string_append_printf(out, "%s::", expr->attribute->owner->name);
  else if (expr->operands[0]->kind != ACTION_THIS)
    print_pattern(out, model, "0.", expr->operands);
  g_string_append(out, expr->attribute->name);
  print_pattern(out, model, expr->operands[1] ? "[1]" : "", expr->operands);
}

static void print_operation(GString *out, const UmlModel *model, const ActionExpr *expr) {
  g_autofree char *pattern =
      g_strdup_printf(expr->operands[1] ? "(0 %s 1)" : "%s0", operator_symbol(expr->op));
  print_pattern(out, model, expr->operands[2] ? "(0 ? 1 : 2)" : pattern, expr->operands);
}

void print_action_expr(GString *out, const UmlModel *model, const ActionExpr *expr) {
  static const char *const patterns[] = {
      [ACTION_THIS] = "this",      [ACTION_CHOOSE] = "choose(0, 1)", [ACTION_UNKNOWN] = "?",
      [ACTION_ELSE] = "else",      [ACTION_DEADLOCK] = "deadlock",   [ACTION_ALWAYS] = "G 0",
      [ACTION_EVENTUALLY] = "F 0", [ACTION_UNTIL] = "(0 U 1)"};
  if (!expr)
    return;
  switch (expr->kind) {
  case ACTION_LITERAL:
    g_string_append(out, uml_spell_value(model->arena, model, expr->type, expr->value));
    break;
  case ACTION_ATTRIBUTE: print_attribute(out, model, expr); break;
  case ACTION_PARAMETER: g_string_append_printf(out, "$%s", expr->name); break;
  case ACTION_IN_STATE:
    print_action_expr(out, model, expr->operands[0]);
    g_string_append_printf(out, " in %s", expr->state->label);
    break;
  case ACTION_IS_ALIVE: print_pattern(out, model, "0 lives", expr->operands); break;
  case ACTION_OPERATOR: print_operation(out, model, expr); break;
  default: print_pattern(out, model, patterns[expr->kind], expr->operands);
  }
}

static void print_body(GString *out, const UmlModel *model, const ActionStmt *stmt,
                       const char *separator) {
  g_string_append_c(out, '{');
  for (guint i = 0; i < stmt->body.len; i++) {
    g_string_append(out, i > 0 ? separator : "");
    print_action_stmt(out, model, stmt->body.items[i]);
  }
  g_string_append_c(out, '}');
}

static void print_send(GString *out, const UmlModel *model, const ActionStmt *stmt) {
  const ActionExpr *const parts[] = {stmt->target, stmt->receiver};
  print_pattern(out, model, stmt->target ? "0 = 1" : "1", parts);
  g_string_append_printf(out, "%s%s(", stmt->signal->is_operation ? "." : "!", stmt->signal->name);
  for (guint i = 0; i < stmt->arguments.len; i++)
    print_pattern(out, model, i > 0 ? ", 0" : "0", &stmt->arguments.items[i]);
  g_string_append_c(out, ')');
}

void print_action_stmt(GString *out, const UmlModel *model, const ActionStmt *stmt) {
  if (!stmt)
    return;
  const ActionExpr *const parts[] = {stmt->target, stmt->value};
  switch (stmt->kind) {
  case ACTION_BLOCK: print_body(out, model, stmt, "; "); break;
  case ACTION_EITHER: print_body(out, model, stmt, " :: "); break;
  case ACTION_ASSIGN: print_pattern(out, model, "0 = 1", parts); break;
  case ACTION_IF:
    print_pattern(out, model, "if 1 ", parts);
    print_body(out, model, stmt, " else ");
    break;
  case ACTION_ASSERT: print_pattern(out, model, "assert 1", parts); break;
  case ACTION_TRACE: g_string_append_printf(out, "trace %s", stmt->text); break;
  case ACTION_SEND: print_send(out, model, stmt); break;
  case ACTION_CREATE: print_pattern(out, model, "0 = new", parts); break;
  case ACTION_DELETE: print_pattern(out, model, "delete 1", parts); break;
  case ACTION_RETURN: print_pattern(out, model, "return 1", parts); break;
  }
}
