/* Draws an observer as the paper does: an accepting state has two outlines, a
 * recurrent one three, and a move reads `events [guard] / action`. */
#include "observers/automaton/dot.h"
#include "base/escape.h"

/* A longer guard or action is cut short. */
enum { TEXT_LIMIT = 160, LETTER_LIMIT = 6 };

static void write_expr(GString *out, const System *system, const Expr *expr);

static void write_operand(GString *out, const System *system, const Expr *expr) {
  g_string_append(out, expr->count > 1 ? "(" : "");
  write_expr(out, system, expr);
  g_string_append(out, expr->count > 1 ? ")" : "");
}

static void write_variable(GString *out, const System *system, guint index) {
  const Variable *variable = &system->variables.items[index];
  if (variable->process != NO_PROCESS)
    g_string_append_printf(out, "%s.", system->processes.items[variable->process].name);
  g_string_append(out, variable->name);
}

static void write_operation(GString *out, const System *system, const Expr *expr) {
  if (expr->count == 1)
    g_string_append(out, operator_symbol(expr->op));
  for (guint i = 0; i < expr->count && out->len <= TEXT_LIMIT; i++) {
    if (i > 0 && expr->op == OP_CONDITIONAL)
      g_string_append(out, i == 1 ? " ? " : " : ");
    else if (i > 0)
      g_string_append_printf(out, " %s ", operator_symbol(expr->op));
    write_operand(out, system, expr->operands[i]);
  }
}

static void write_expr(GString *out, const System *system, const Expr *expr) {
  switch (expr->kind) {
  case EXPR_CONSTANT: g_string_append_printf(out, "%d", expr->value); break;
  case EXPR_VARIABLE: write_variable(out, system, expr->index); break;
  case EXPR_HEAD:
  case EXPR_LENGTH:
    g_string_append_printf(out, "%s(%s)", expr->kind == EXPR_HEAD ? "head" : "length",
                           system->processes.items[expr->index].name);
    break;
  case EXPR_NAMED: write_operand(out, system, expr->operands[0]); break;
  case EXPR_OPERATOR: write_operation(out, system, expr); break;
  }
}

static void write_stmt(GString *out, const System *system, const Stmt *stmt) {
  if (stmt->kind == STMT_ASSIGN) {
    write_variable(out, system, stmt->index);
    g_string_append(out, " = ");
    write_expr(out, system, stmt->value);
    g_string_append(out, "; ");
    return;
  }
  if (stmt->kind == STMT_IF) {
    g_string_append(out, "if (");
    write_expr(out, system, stmt->value);
    g_string_append(out, ") ");
  }
  for (guint i = 0; i < stmt->body.len && out->len <= TEXT_LIMIT; i++) {
    if (stmt_is_nothing(stmt->body.items[i]))
      continue;
    if (stmt->kind == STMT_IF)
      g_string_append(out, i == 0 ? "{ " : "else { ");
    write_stmt(out, system, stmt->body.items[i]);
    g_string_append(out, stmt->kind == STMT_IF ? "} " : "");
  }
}

static void write_line(GString *out, const char *opening, GString *text, const char *closing) {
  if (text->len > TEXT_LIMIT) {
    g_string_truncate(text, g_utf8_prev_char(text->str + TEXT_LIMIT) - text->str);
    g_string_append(text, "...");
  }
  g_string_append_printf(out, "\\n%s", opening);
  escape_dot(out, g_strchomp(text->str));
  g_string_append(out, closing);
  g_string_truncate(text, 0);
}

static void write_move(GString *out, const Observer *observer, const System *system,
                       const ObserverMove *move) {
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_append_printf(out, "  s%u -> s%u [label=\"", move->from, move->to);
  escape_dot(out, move->name);
  const bool is_named_so = move->drawn || move->letters.len + 1 == observer->letter_names.len;
  for (guint i = 0; !is_named_so && i < MIN(move->letters.len, LETTER_LIMIT); i++) {
    g_string_append(text, observer->letter_names.items[move->letters.items[i]]);
    write_line(out, "", text,
               i + 1 == LETTER_LIMIT && move->letters.len > LETTER_LIMIT ? ", ..." : "");
  }
  if (!expr_is_constant(move->guard, 1)) {
    write_expr(text, system, move->guard);
    write_line(out, "[", text, "]");
  }
  if (!stmt_is_nothing(move->body)) {
    write_stmt(text, system, move->body);
    write_line(out, "/ ", text, "");
  }
  g_string_append(out, move->letters.len == 0 ? "\", style=dashed];\n" : "\"];\n");
}

void observer_write_dot(GString *out, const Observer *observer, const System *system) {
  g_string_append(out, "digraph observer {\n  graph [labelloc=t, label=\"");
  escape_dot(out, observer->name);
  g_string_append(out, "\"];\n");
  for (guint i = 0; i < observer->states.len; i++) {
    const ObserverState *state = &observer->states.items[i];
    g_string_append_printf(out, "  s%u [label=\"", i);
    escape_dot(out, state->name);
    g_string_append_printf(out, "\", peripheries=%d%s%s];\n",
                           1 + state->is_accepting + 2 * state->is_recurrent,
                           i == 0 ? ", style=filled, fillcolor=lightgrey" : "",
                           state->gives_up ? ", shape=octagon" : "");
  }
  FOR_EACH (const ObserverMove move, observer->moves) {
    write_move(out, observer, system, &move);
  }
  g_string_append(out, "}\n");
}
