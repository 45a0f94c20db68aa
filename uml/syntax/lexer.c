/* Splits a text into tokens, and drops blanks and comments. */
#include "uml/syntax/lexer.h"

#include <string.h>

/* Longer spellings come first. */
static const struct {
  const char *spelling, *meaning;
} synonyms[] = {{"===", "=="}, {"!==", "!="}, {"~=", "!="}, {"==>", "=>"}, {"≤", "<="},
                {"≥", ">="},   {"≠", "!="},   {"¬", "!"},   {"∧", "&&"},   {"∨", "||"},
                {"→", "=>"},   {"□", "[]"},   {"◇", "<>"}};
static const char *const symbols[] = {
    ">>>=", ">>>", "<<=", ">>=", "<->", "<<", ">>", "<=", ">=", "==", "!=", "<>", "&&", "||",
    "++",   "--",  "+=",  "-=",  "*=",  "/=", "%=", "&=", "|=", "^=", ":=", "::", "..", "->",
    "=>",   "[]",  "+",   "-",   "*",   "/",  "%",  "&",  "|",  "^",  "~",  "!",  "<",  ">",
    "=",    "?",   ":",   ";",   ",",   ".",  "(",  ")",  "[",  "]",  "{",  "}"};

/* A byte that is not UTF-8 counts as a character that no token has. */
static gunichar read_character(const char *at, const char **next) {
  if ((guchar)*at < 0x80) {
    *next = at + 1;
    return (gunichar)*at;
  }
  const gunichar character = g_utf8_get_char_validated(at, -1);
  const bool is_valid = character != (gunichar)-1 && character != (gunichar)-2;
  *next = is_valid ? g_utf8_next_char(at) : at + 1;
  return is_valid ? character : 1;
}

static const char *skip_word(const char *at) {
  while (*at) {
    const char *next = NULL;
    const gunichar character = read_character(at, &next);
    if (character != '_' && character != '$' && !g_unichar_isalnum(character) &&
        !g_unichar_ismark(character))
      break;
    at = next;
  }
  return at;
}

/* "#" starts a comment in UTE, but where a value is due it marks a literal, as in OCL. */
static bool marks_literal(const char *at, const GArray *before) {
  const char *end = skip_word(at + 1);
  if (end == at + 1 || before->len == 0)
    return end > at + 1 && *end == '\0';
  const Token *last = &g_array_index(before, Token, before->len - 1);
  return last->kind == TOKEN_SYMBOL && !strchr(";{})]+-", *last->text);
}

static const char *skip_blanks(const char *at, const GArray *before) {
  while (*at) {
    const char *next = NULL;
    if (*at == '#' && marks_literal(at, before)) {
      next = at + 1;
    } else if (*at == '#' || (at[0] == '/' && at[1] == '/')) {
      next = at + strcspn(at, "\n");
    } else if (at[0] == '/' && at[1] == '*') {
      next = strstr(at + 2, "*/");
      if (!next)
        break;
      next += 2;
    } else if (!g_unichar_isspace(read_character(at, &next))) {
      break;
    }
    at = next;
  }
  return at;
}

/* Java's integers. 2147483648 is read so that it can be negated. */
static bool read_integer(const char *spelling, gint32 *value) {
  g_autoptr(GString) digits = g_string_new(spelling);
  g_string_replace(digits, "_", "", 0);
  const bool is_binary = g_ascii_strncasecmp(digits->str, "0b", 2) == 0;
  char *end = NULL;
  const guint64 number =
      g_ascii_strtoull(digits->str + (is_binary ? 2 : 0), &end, is_binary ? 2 : 0);
  const guint64 largest = *spelling == '0' ? G_MAXUINT32 : (guint64)G_MAXINT32 + 1;
  *value = (gint32)(guint32)number;
  return end[strspn(end, "uUlL")] == '\0' && number <= largest;
}

static const char *lex_number(Arena *arena, const char *at, Token *token) {
  const char *end = skip_word(at);
  if (end[0] == '.' && g_ascii_isdigit(end[1]))
    end = skip_word(end + 1);
  token->text = arena_strndup(arena, at, (gsize)(end - at));
  token->kind = read_integer(token->text, &token->value) ? TOKEN_NUMBER : TOKEN_FOREIGN;
  return end;
}

/* A quote that is not closed on its line is an apostrophe. */
static const char *lex_quoted(Arena *arena, const char *at, Token *token) {
  g_autoptr(GString) text = g_string_new(NULL);
  const char *end = at + 1;
  for (; *end != *at; end++) {
    if (*end == '\0' || *end == '\n')
      return *at == '"' ? end : at + 1;
    if (end[0] == '\\' && end[1] != '\0' && strchr("\\\"'`", end[1]))
      end++;
    g_string_append_c(text, *end);
  }
  token->kind = *at == '"' ? TOKEN_STRING : TOKEN_QUOTED_NAME;
  token->text = arena_strdup(arena, text->str);
  return end + 1;
}

static bool starts_with(const char *text, const char *prefix) {
  return *text == *prefix && strncmp(text, prefix, strlen(prefix)) == 0;
}

static const char *lex_symbol(const char *at, Token *token) {
  token->kind = TOKEN_SYMBOL;
  for (guint i = 0; i < G_N_ELEMENTS(synonyms); i++) {
    if (starts_with(at, synonyms[i].spelling)) {
      token->text = synonyms[i].meaning;
      return at + strlen(synonyms[i].spelling);
    }
  }
  for (guint i = 0; i < G_N_ELEMENTS(symbols); i++) {
    if (starts_with(at, symbols[i])) {
      token->text = symbols[i];
      return at + strlen(symbols[i]);
    }
  }
  token->kind = TOKEN_FOREIGN;
  const char *next = NULL;
  read_character(at, &next);
  return next;
}

static const char *lex_token(Arena *arena, const char *at, Token *token) {
  if (g_ascii_isdigit(*at))
    return lex_number(arena, at, token);
  if (starts_with(at, "/*")) /* never closed */
    return at + strlen(at);
  if (strchr("\"'`", *at))
    return lex_quoted(arena, at, token);
  const char *end = skip_word(at);
  if (end == at)
    return lex_symbol(at, token);
  token->kind = TOKEN_WORD;
  token->text = arena_strndup(arena, at, (gsize)(end - at));
  return end;
}

static Position advance(Position position, const char *from, const char *to) {
  for (; from < to; from++) {
    position.line += *from == '\n';
    position.column = *from == '\n' ? 0 : position.column + ((*from & 0xC0) != 0x80);
  }
  return position;
}

GArray *lex(Arena *arena, const char *text) {
  GArray *tokens = g_array_sized_new(FALSE, FALSE, sizeof(Token), 16);
  Token token = {0};
  for (const char *at = text;;) {
    const char *start = skip_blanks(at, tokens);
    token = (Token){.kind = *start ? TOKEN_FOREIGN : TOKEN_END,
                    .text = "",
                    .start = (guint)(start - text),
                    .position = advance(token.position, text + token.start, start),
                    .starts_line = memchr(at, '\n', (gsize)(start - at)) != NULL};
    at = *start ? lex_token(arena, start, &token) : start;
    token.end = (guint)(at - text);
    g_array_append_val(tokens, token);
    if (token.kind == TOKEN_END)
      return tokens;
  }
}
