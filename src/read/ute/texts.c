/* Hands UTE's expressions and statements on as texts in the action language,
 * laid out as in the file so that the resolver's places are true. */
#include "src/read/ute/parser.h"

#include <string.h>

typedef struct {
  GString *text;
  Place start, end;
} Excerpt;

static Excerpt start_excerpt(const UteParser *parser) {
  return (Excerpt){g_string_new(NULL), ute_place(parser), ute_place(parser)};
}

static void take_token(UteParser *parser, Excerpt *excerpt) {
  const UteToken *token = &parser->tokens.items[parser->next++];
  for (; excerpt->end.line < token->place.line; excerpt->end.line++) {
    g_string_append_c(excerpt->text, '\n');
    excerpt->end.column = 1;
  }
  for (; excerpt->end.column < token->place.column; excerpt->end.column++)
    g_string_append_c(excerpt->text, ' ');
  g_string_append(excerpt->text, strcmp(token->text, "=>") == 0 ? ">=" : token->text);
  excerpt->end.column += (guint)strlen(token->text);
}

/* NULL if it is empty. */
static const char *finish_excerpt(UteParser *parser, Excerpt *excerpt) {
  const char *text =
      excerpt->text->len > 0 ? arena_strdup(parser->arena, excerpt->text->str) : NULL;
  g_string_free(excerpt->text, TRUE);
  return text;
}

static bool is_one_of(const UteToken *token, const char *signs) {
  return token->kind == TOKEN_SIGN && !token->text[1] && strchr(signs, token->text[0]);
}

static bool ends_expression(const UteParser *parser) {
  const UteToken *token = ute_peek(parser, 0);
  return parser->failed || token->kind == TOKEN_END || is_one_of(token, ";{}");
}

UmlExpression ute_expression(UteParser *parser, const char *stops) {
  Excerpt excerpt = start_excerpt(parser);
  guint depth = 0;
  while (!ends_expression(parser) && (depth > 0 || !is_one_of(ute_peek(parser, 0), stops))) {
    depth += is_one_of(ute_peek(parser, 0), "([");
    depth -= depth > 0 && is_one_of(ute_peek(parser, 0), ")]");
    take_token(parser, &excerpt);
  }
  UmlExpression expression = {.text = finish_excerpt(parser, &excerpt), .place = excerpt.start};
  if (!expression.text)
    ute_fail(parser, "an expression");
  return expression;
}

UmlExpressionList ute_values(UteParser *parser) {
  UmlExpressionList values = {0};
  bool is_list = ute_accept(parser, "{");
  do {
    UmlExpression value = ute_expression(parser, ",");
    if (value.text)
      LIST_PUSH(parser->arena, values, value);
  } while (is_list && ute_accept(parser, ","));
  if (is_list)
    ute_expect(parser, "}");
  return values;
}

/* `exit`, `defer` or the declaration of a substate; or a `guard` or `trigger` that comes late */
static bool starts_next_clause(const UteParser *parser) {
  const UteToken *after = ute_peek(parser, 1);
  if (ute_sees(parser, 0, "exit") || ute_sees(parser, 0, "entry"))
    return after->kind == TOKEN_NAME || is_one_of(after, ";{^");
  if (ute_sees(parser, 0, "guard") || ute_sees(parser, 0, "trigger"))
    return after->kind == TOKEN_NAME || is_one_of(after, "!");
  return after->kind == TOKEN_NAME &&
         (ute_sees(parser, 0, "defer") || ute_is_state_keyword(ute_peek(parser, 0)->text));
}

UmlBehavior ute_statements(UteParser *parser) {
  Excerpt excerpt = start_excerpt(parser);
  guint depth = ute_peek(parser, 0)->depth;
  bool is_between = true; /* statements */
  bool does_something = false;
  if (ute_sees(parser, 0, "}"))
    ute_fail(parser, "a statement");
  while (!parser->failed) {
    const UteToken *token = ute_peek(parser, 0);
    if (token->kind == TOKEN_END || token->depth < depth ||
        (token->depth == depth && is_between && starts_next_clause(parser)))
      break;
    if (!is_between && ute_sees(parser, 0, "else"))
      g_string_append_c(excerpt.text, ';');
    is_between = is_one_of(token, ";}");
    does_something |= !is_one_of(token, ";{}");
    take_token(parser, &excerpt);
  }
  const char *text = finish_excerpt(parser, &excerpt);
  return (UmlBehavior){.text = does_something ? text : NULL, .place = excerpt.start};
}

static bool sees_temporal_prefix(const UteParser *parser) {
  static const char *const operators[] = {"G", "F", "AG", "AF", "EG", "EF"};
  for (gsize i = 0; i < G_N_ELEMENTS(operators); i++) {
    if (ute_sees(parser, 0, operators[i]))
      return !ute_sees(parser, 1, ".");
  }
  return false;
}

/* One pair of the user's brackets, or the whole formula. */
typedef struct {
  gsize start;  /* in the text */
  guint opened; /* brackets of ours that are still open */
} Level;

static void close_level(GString *text, Level *level) {
  for (; level->opened > 0; level->opened--)
    g_string_append_c(text, ')');
}

/* A temporal operator binds more loosely than `implies`, and `U` most loosely. */
UmlExpression ute_formula(UteParser *parser) {
  Excerpt excerpt = start_excerpt(parser);
  GString *text = excerpt.text;
  LIST(Level) levels = {0};
  LIST_PUSH(parser->arena, levels, (Level){0});
  while (!ends_expression(parser)) {
    bool is_until = ute_sees(parser, 0, "U") && !ute_sees(parser, 1, ".");
    bool opens = is_until || sees_temporal_prefix(parser);
    bool is_bracket = ute_sees(parser, 0, "(");
    if (is_until) {
      close_level(text, &LIST_LAST(levels));
      g_string_insert_c(text, (gssize)LIST_LAST(levels).start, '(');
      g_string_append_c(text, ')');
    } else if (ute_sees(parser, 0, ")") && levels.len > 1) {
      close_level(text, &levels.items[--levels.len]);
    }
    take_token(parser, &excerpt);
    if (opens) {
      g_string_append(text, " (");
      LIST_LAST(levels).opened++;
    } else if (is_bracket) {
      LIST_PUSH(parser->arena, levels, ((Level){.start = text->len}));
    }
  }
  close_level(text, &levels.items[0]);
  UmlExpression formula = {.text = finish_excerpt(parser, &excerpt), .place = excerpt.start};
  if (!formula.text)
    ute_fail(parser, "a formula");
  return formula;
}
