/* Expands macros, and evaluates the preprocessor's expressions. Values are
 * texts, and numbers where they look like one. */
#include "src/read/plantuml/macros.h"

#include <string.h>

enum { SCOPE_COST = 256, PARAMETER_COST = 32 };

Macros *macros_new(Arena *arena, Macros *outer, gssize *budget) {
  Macros *macros = ARENA_NEW(arena, Macros);
  *macros = (Macros){
      .arena = arena,
      .table = arena_string_table(arena),
      .outer = outer,
      .depth = outer ? outer->depth + 1 : 0,
  };
  macros->budget = outer ? outer->budget : budget;
  *macros->budget = macros->depth > MACROS_MAX_DEPTH ? -1 : *macros->budget - SCOPE_COST;
  return macros;
}

Macro *macros_find(const Macros *macros, const char *name) {
  for (; macros; macros = macros->outer) {
    Macro *macro = g_hash_table_lookup(macros->table, name);
    if (macro)
      return macro;
  }
  return NULL;
}

Macro *macros_define(Macros *macros, const char *name, MacroKind kind, const char *value) {
  Macro *macro = ARENA_NEW(macros->arena, Macro);
  *macro = (Macro){.kind = kind, .value = value};
  g_hash_table_insert(macros->table, (gpointer)name, macro);
  return macro;
}

static const char *argument_value(Macros *macros, const Macro *macro, Line argument) {
  const char *value = macro->is_unquoted ? NULL : macros_evaluate(macros, argument.text);
  return value ? value : macros_expand(macros, line_unwrap(macros->arena, argument, '"').text);
}

/* Binds the arguments that are written `$name = value`, and returns the others. */
static LineList bind_named_arguments(Macros *scope, Macros *caller, const Macro *macro,
                                     LineList arguments) {
  LineList others = {0};
  FOR_EACH (Line argument, arguments) {
    const char *at = argument.text;
    const char *name = *at == '$' ? scan_name(scope->arena, &at) : NULL;
    if (name && scan_text(&at, "=") && *at != '=')
      macros_define(scope, name, MACRO_VARIABLE,
                    argument_value(caller, macro, line_slice(scope->arena, argument, at, NULL)));
    else
      LIST_PUSH(scope->arena, others, argument);
  }
  return others;
}

Macros *macros_scan_call(Macros *macros, const Macro *macro, const char **at) {
  Arena *arena = macros->arena;
  const char *close = **at == '(' ? find_closing(*at) : NULL;
  if (!close || *macros->budget < 0)
    return NULL;
  *macros->budget -= close - *at;
  LineList arguments =
      line_split(arena, line_slice(arena, (Line){.text = *at}, *at + 1, close), ",");
  Macros *nested = macros_new(arena, macros, NULL); /* so that calls in arguments count as depth */
  Macros *scope = macros_new(arena, macros, NULL);
  arguments = bind_named_arguments(scope, nested, macro, arguments);
  guint used = 0;
  FOR_EACH (Line parameter, macro->parameters) {
    *macros->budget -= PARAMETER_COST + (gssize)strlen(parameter.text);
    LineList parts = line_split(arena, parameter, "=");
    if (parts.len == 0 || g_hash_table_contains(scope->table, parts.items[0].text))
      continue;
    Line given = used < arguments.len ? arguments.items[used++]
                 : parts.len > 1      ? parts.items[1]
                                      : (Line){.text = ""};
    macros_define(scope, parts.items[0].text, MACRO_VARIABLE, argument_value(nested, macro, given));
  }
  *at = close + 1;
  return scope;
}

/* What the macro whose name ends at `*at` stands for; NULL if it is not used here. */
static const char *scan_use(Macros *macros, const char *name, const char **at) {
  const Macro *macro = macros_find(macros, name);
  if (!macro || macro->kind == MACRO_PROCEDURE || *macros->budget < 0)
    return NULL;
  if (macro->kind == MACRO_VARIABLE)
    return macro->value;
  Macros *scope = macro->takes_arguments ? macros_scan_call(macros, macro, at)
                                         : macros_new(macros->arena, macros, NULL);
  if (!scope)
    return NULL;
  *macros->budget -= (gssize)strlen(macro->value);
  if (macro->kind == MACRO_FUNCTION)
    return macros_evaluate(scope, macro->value);
  macros_define(scope, name, MACRO_VARIABLE, name); /* a define is not replaced in its own text */
  return macros_expand(scope, macro->value);
}

static const char *word_end(const char *at) {
  at += *at == '$';
  while (is_name_char(*at))
    at++;
  return at;
}

const char *macros_expand(Macros *macros, const char *text) {
  if (!macros->outer && g_hash_table_size(macros->table) == 0)
    return text;
  g_autoptr(GString) out = g_string_new(NULL);
  const char *at = text;
  while (*at && *macros->budget >= (gssize)out->len) {
    /* The letter of "\n" is no part of the word after it. */
    const char *end = at[0] == '\\' && at[1] == 'n' ? at + 2 : word_end(at);
    if (end == at) {
      g_string_append_c(out, *at++);
      continue;
    }
    g_autofree char *word = g_strndup(at, (gsize)(end - at));
    at = end;
    const char *value = scan_use(macros, word, &end);
    g_string_append(out, value ? value : word);
    if (value)
      at = end + (g_str_has_prefix(end, "##") ? 2 : 0);
  }
  *macros->budget -= (gssize)out->len;
  return arena_strdup(macros->arena, out->str);
}

bool macro_value_is_true(const char *value) { return *value && strcmp(value, "0") != 0; }

static const char *truth(bool value) { return value ? "1" : "0"; }

static const char *scan_expression(Macros *macros, const char **at, guint level);

/* After the '%' */
static const char *scan_builtin(Macros *macros, const char **at) {
  const char *name = scan_name(macros->arena, at);
  if (!name || !scan_text(at, "("))
    return NULL;
  if (scan_text(at, ")"))
    return is_keyword(name, "true false") ? truth(is_keyword(name, "true")) : NULL;
  const char *argument = scan_expression(macros_new(macros->arena, macros, NULL), at, 0);
  if (!argument || !scan_text(at, ")"))
    return NULL;
  if (is_keyword(name, "not"))
    return truth(!macro_value_is_true(argument));
  if (is_keyword(name, "variable_exists function_exists"))
    return truth(macros_find(macros, argument) != NULL);
  return is_keyword(name, "string intval") ? argument : NULL;
}

static const char *scan_operand(Macros *macros, const char **at) {
  Arena *arena = macros->arena;
  if (*macros->budget < 0)
    return NULL;
  if (scan_text(at, "(")) {
    const char *value = scan_expression(macros_new(arena, macros, NULL), at, 0);
    return scan_text(at, ")") ? value : NULL;
  }
  if (scan_text(at, "%"))
    return scan_builtin(macros, at);
  const char *start = skip_blanks(*at);
  const char *close = *start == '"' || *start == '\'' ? strchr(start + 1, *start) : NULL;
  if (close) {
    *at = close + 1;
    return arena_strndup(arena, start + 1, (gsize)(close - start - 1));
  }
  *at = word_end(start + (*start == '-'));
  if (*at == start)
    return NULL;
  const char *word = arena_strndup(arena, start, (gsize)(*at - start));
  const char *value = scan_use(macros, word, at);
  return value ? value : word;
}

static const char *apply(Macros *macros, const char *op, const char *left, const char *right) {
  gint64 a = 0;
  gint64 b = 0;
  bool are_numbers = g_ascii_string_to_signed(left, 10, G_MININT32, G_MAXINT32, &a, NULL) &&
                     g_ascii_string_to_signed(right, 10, G_MININT32, G_MAXINT32, &b, NULL);
  gint64 order = are_numbers ? a - b : strcmp(left, right);
  *macros->budget -= (gssize)(strlen(left) + strlen(right));
  switch (op[0]) {
  case '|': return truth(macro_value_is_true(left) || macro_value_is_true(right));
  case '&': return truth(macro_value_is_true(left) && macro_value_is_true(right));
  case '=': return truth(order == 0);
  case '!': return truth(order != 0);
  case '<': return truth(op[1] ? order <= 0 : order < 0);
  case '>': return truth(op[1] ? order >= 0 : order > 0);
  default: break;
  }
  if (!are_numbers)
    return op[0] == '+' ? arena_printf(macros->arena, "%s%s", left, right) : NULL;
  gint64 sum = op[0] == '+' ? a + b : a - b;
  return arena_printf(macros->arena, "%" G_GINT64_FORMAT, op[0] == '*' ? a * b : sum);
}

/* Operators of `level` or tighter. */
static const char *scan_expression(Macros *macros, const char **at, guint level) {
  static const struct {
    const char *spelling;
    guint level;
  } operators[] = {{"||", 0}, {"&&", 1}, {"==", 2}, {"!=", 2}, {"<=", 2}, {">=", 2},
                   {"<", 2},  {">", 2},  {"+", 3},  {"-", 3},  {"*", 4}};
  const char *value = scan_operand(macros, at);
  gsize i = 0;
  while (value && i < G_N_ELEMENTS(operators)) {
    if (operators[i].level < level || !scan_text(at, operators[i].spelling)) {
      i++;
      continue;
    }
    const char *right = scan_expression(macros, at, operators[i].level + 1);
    value = right ? apply(macros, operators[i].spelling, value, right) : NULL;
    i = 0;
  }
  return value;
}

const char *macros_evaluate(Macros *macros, const char *expression) {
  const char *value = scan_expression(macros, &expression, 0);
  return at_end(expression) ? value : NULL;
}

const char *macros_are_defined(Macros *macros, const char *expression) {
  g_autoptr(GString) values = g_string_new(NULL);
  for (const char *at = expression; *at;) {
    const char *start = at + (*at == '!');
    const char *end = word_end(start);
    if (end == start) {
      g_string_append_c(values, *at++);
      continue;
    }
    g_autofree char *name = g_strndup(start, (gsize)(end - start));
    g_string_append_printf(values, " %d", (macros_find(macros, name) != NULL) != (start > at));
    at = end;
  }
  return macros_evaluate(macros, values->str);
}
