#include "src/engines/spin/promela/expressions.h"

#include "src/engines/spin/promela/storage.h"
#include "src/engines/spin/promela/text.h"

/* Spin nests a flat `a || b || c` to the left, and C compilers limit that depth. */
enum { LONGEST_RUN = 16 };

typedef enum { IN_ANY, IN_CONJUNCTION, IN_DISJUNCTION, IN_ARITHMETIC } Context;

static const struct {
  Operator op;
  guint copies; /* of b */
  const char *name, *definition;
} total_operators[] = {
    {OP_DIVIDE, 5, "total_quotient",
     "((a) / ((b) == 0 || (b) == -1 -> 1 : (b)) * ((b) == 0 -> 0 : ((b) == -1 -> -1 : 1)))"},
    {OP_REMAINDER, 3, "total_remainder", "((a) % ((b) == 0 || (b) == -1 -> 1 : (b)))"},
    {OP_SHIFT_LEFT, 1, "shift_left", "((a) << ((b) & 31))"},
    {OP_SHIFT_RIGHT, 1, "shift_right", "((a) >> ((b) & 31))"},
    {OP_SHIFT_RIGHT_UNSIGNED, 2, "shift_right_unsigned",
     "(((a) >> ((b) & 31)) & ~(((-2147483647 - 1) >> ((b) & 31)) << 1))"},
};

/* Its row in that table, or -1 if Promela's own operator does. */
static int total_operator(const Expr *expr) {
  if (expr->kind != EXPR_OPERATOR || expr->count != 2)
    return -1;
  const Expr *b = expr->operands[1];
  if (b->kind == EXPR_CONSTANT && b->value > 0 &&
      (expr->op == OP_DIVIDE || expr->op == OP_REMAINDER))
    return -1;
  for (guint i = 0; i < G_N_ELEMENTS(total_operators); i++) {
    if (total_operators[i].op == expr->op)
      return (int)i;
  }
  return -1;
}

guint copies_of_operand(const Expr *expr, guint operand) {
  const int row = operand == 1 ? total_operator(expr) : -1;
  return row < 0 ? 1 : total_operators[row].copies;
}

guint64 expr_expansion(const Printer *printer, const Expr *expr) {
  guint64 size = expr->kind == EXPR_HEAD ? 4 : 1;
  for (guint i = 0; i < expr->count; i++)
    size = add_sizes(size,
                     copies_of_operand(expr, i) * printer->exprs[expr->operands[i]->id].expanded);
  return size;
}

/* A comment with the name of a constant, where names[0] is that of `first`. */
static const char *constant_remark(Printer *printer, const Expr *value, StringList names,
                                   gint32 first) {
  if (value->kind != EXPR_CONSTANT || value->value < first ||
      (guint)(value->value - first) >= names.len)
    return "";
  return remark(printer, names.items[value->value - first]);
}

static const char *variable_remark(Printer *printer, guint variable, const Expr *value) {
  return constant_remark(printer, value, printer->system->variables.items[variable].value_names, 0);
}

static const char *field_remark(Printer *printer, guint field, const Expr *value) {
  if (field == FIELD_SIGNAL)
    return constant_remark(printer, value, printer->system->signal_names, 1);
  if (field == FIELD_LETTER && printer->query->observer && !expr_is_constant(value, 0))
    return constant_remark(printer, value, printer->query->observer->letter_names, 0);
  return "";
}

static void append_expr(Printer *printer, GString *out, const Expr *expr, Context context);

static void append_junction(Printer *printer, GString *out, Operator op,
                            const Expr *const *operands, guint count) {
  const guint group = (count + LONGEST_RUN - 1) / LONGEST_RUN;
  for (guint i = 0; i < count; i += group) {
    if (i > 0)
      g_string_append_printf(out, " %s ", operator_symbol(op));
    if (group == 1) {
      append_expr(printer, out, operands[i], op == OP_AND ? IN_CONJUNCTION : IN_DISJUNCTION);
    } else {
      g_string_append_c(out, '(');
      append_junction(printer, out, op, operands + i, MIN(group, count - i));
      g_string_append_c(out, ')');
    }
  }
}

static void append_binary(Printer *printer, GString *out, const Expr *expr) {
  const Expr *left = expr->operands[0];
  const Expr *right = expr->operands[1];
  const int row = total_operator(expr);
  if (row >= 0) {
    g_string_append_printf(out, "%s(", total_operators[row].name);
    append_expr(printer, out, left, IN_ANY);
    g_string_append(out, ", ");
    append_expr(printer, out, right, IN_ANY);
    g_string_append_c(out, ')');
    return;
  }
  append_expr(printer, out, left, IN_ARITHMETIC);
  g_string_append_printf(out, " %s ", operator_symbol(expr->op));
  append_expr(printer, out, right, IN_ARITHMETIC);
  if (expr->op != OP_EQ && expr->op != OP_NE)
    return;
  if (left->kind == EXPR_VARIABLE)
    g_string_append(out, variable_remark(printer, left->index, right));
  else if (left->kind == EXPR_HEAD)
    g_string_append(out, field_remark(printer, (guint)left->value, right));
}

static void append_operator(Printer *printer, GString *out, const Expr *expr) {
  if (expr->op == OP_AND || expr->op == OP_OR) {
    append_junction(printer, out, expr->op, expr->operands, expr->count);
  } else if (expr->op == OP_CONDITIONAL) {
    static const char *const marks[] = {"(", " -> ", " : "};
    for (guint i = 0; i < G_N_ELEMENTS(marks); i++)
      append_expr(printer, g_string_append(out, marks[i]), expr->operands[i], IN_ANY);
    g_string_append_c(out, ')');
  } else if (expr->count == 1) {
    g_string_append(out, operator_symbol(expr->op));
    append_expr(printer, out, expr->operands[0], IN_ARITHMETIC);
  } else {
    append_binary(printer, out, expr);
  }
}

/* The expression itself, even if it has a name. */
static void append_definition(Printer *printer, GString *out, const Expr *expr) {
  const char *name = NULL;
  switch (expr->kind) {
  case EXPR_CONSTANT: g_string_append(out, number_text(printer, expr->value)); break;
  case EXPR_VARIABLE:
    name = printer->variables[expr->index];
    if (!name)
      name = number_text(printer, printer->system->variables.items[expr->index].range.min);
    g_string_append(out, name);
    break;
  case EXPR_HEAD: g_string_append(out, head_text(printer, expr->index, (guint)expr->value)); break;
  case EXPR_LENGTH:
    name = printer->queues[expr->index];
    g_string_append_printf(out, "%s%s", name ? name : "0", name ? "_length" : "");
    break;
  case EXPR_NAMED: append_expr(printer, out, expr->operands[0], IN_ANY); break;
  case EXPR_OPERATOR: append_operator(printer, out, expr); break;
  }
}

static bool needs_parentheses(const Expr *expr, Context context) {
  if (expr->kind != EXPR_OPERATOR || context == IN_ANY || expr->op == OP_CONDITIONAL)
    return false;
  if (context == IN_ARITHMETIC)
    return true;
  return expr->op == OP_OR || (expr->op == OP_AND && context != IN_CONJUNCTION);
}

static void append_expr(Printer *printer, GString *out, const Expr *expr, Context context) {
  const char *name = printer->exprs[expr->id].name;
  if (name) {
    g_string_append(out, name);
  } else if (needs_parentheses(expr, context)) {
    append_definition(printer, g_string_append_c(out, '('), expr);
    g_string_append_c(out, ')');
  } else {
    append_definition(printer, out, expr);
  }
}

static const char *text_in(Printer *printer, const Expr *expr, Context context,
                           const char *suffix) {
  g_autoptr(GString) text = g_string_new(NULL);
  append_expr(printer, text, expr, context);
  return arena_strdup(printer->arena, g_string_append(text, suffix)->str);
}

const char *expr_text(Printer *printer, const Expr *expr) {
  return text_in(printer, expr, IN_ANY, "");
}

const char *definition_text(Printer *printer, const Expr *expr) {
  g_autoptr(GString) text = g_string_new(NULL);
  append_definition(printer, text, expr);
  return arena_strdup(printer->arena, text->str);
}

const char *conjunct_text(Printer *printer, const Expr *expr) {
  return text_in(printer, expr, IN_CONJUNCTION, "");
}

const char *value_text(Printer *printer, guint variable, const Expr *value) {
  return text_in(printer, value, IN_ANY, variable_remark(printer, variable, value));
}

const char *field_text(Printer *printer, guint field, const Expr *value) {
  return text_in(printer, value, IN_ANY, field_remark(printer, field, value));
}

const char *among_text(Printer *printer, const char *subject, IndexList values) {
  const guint first = values.items[0];
  const guint last = LIST_LAST(values);
  if (values.len == 1)
    return arena_printf(printer->arena, "%s == %u", subject, first);
  if (last - first + 1 == values.len)
    return arena_printf(printer->arena, "(%s >= %u && %s <= %u)", subject, first, subject, last);
  /* Halves keep it shallow; they part at a gap. */
  guint half = values.len / 2;
  while (half < values.len && values.items[half] == values.items[half - 1] + 1)
    half++;
  if (half == values.len) {
    for (half = values.len / 2; values.items[half] == values.items[half - 1] + 1;)
      half--;
  }
  const IndexList lower = {.items = values.items, .len = half};
  const IndexList upper = {.items = values.items + half, .len = values.len - half};
  return arena_printf(printer->arena, "(%s || %s)", among_text(printer, subject, lower),
                      among_text(printer, subject, upper));
}

static bool is_boolean(const Expr *expr) {
  while (expr->kind == EXPR_NAMED)
    expr = expr->operands[0];
  return expr_is_operator(expr, OP_AND) || expr_is_operator(expr, OP_OR) ||
         expr_is_operator(expr, OP_NOT);
}

void print_shared_expressions(Printer *printer) {
  bool is_defined[G_N_ELEMENTS(total_operators)] = {false};
  print_gap(printer);
  for (guint id = 0; id < printer->expr_count; id++) {
    const Expr *expr = printer->exprs[id].node;
    const int row = expr ? total_operator(expr) : -1;
    if (row >= 0 && !is_defined[row]) {
      is_defined[row] = true;
      print_line(printer, "#define %s(a, b) %s", total_operators[row].name,
                 total_operators[row].definition);
    }
    if (!expr || !printer->exprs[id].name)
      continue;
    if (expr->kind == EXPR_NAMED)
      print_element(printer, expr->name, (Place){0});
    if (printer->exprs[id].is_stored)
      print_declaration(printer, printer->exprs[id].name,
                        is_boolean(expr) ? (Range){0, 1} : RANGE_INT32, 0, 0);
    else
      print_line(printer, "#define %s (%s)", printer->exprs[id].name,
                 definition_text(printer, expr));
  }
}
