/* Cuts UTE into tokens, and moves through them. */
#include "src/read/ute/parser.h"

#include <string.h>

enum { MAX_NESTING = 200 };

const char *ute_skip_space(const char *text) {
  for (;;) {
    const char *close = text[0] == '/' && text[1] == '*' ? strstr(text + 2, "*/") : NULL;
    if (g_ascii_isspace(*text))
      text++;
    else if (text[0] == '#' || (text[0] == '/' && text[1] == '/'))
      text += strcspn(text, "\n");
    else if (close)
      text = close + 2;
    else
      return text;
  }
}

static bool is_name_char(char c) { return g_ascii_isalnum(c) || c == '_' || (guchar)c >= 0x80; }

static const char *token_end(const char *at) {
  static const char *const pairs[] = {
      "->", "::", "||", "&&", ":=", "==", "!=", "<=", ">=", "=>", "++", "--", "/*"};
  const char *end = at;
  while (is_name_char(*end))
    end++;
  if (end > at)
    return end;
  const char *quote = *at == '"' ? at + 1 + strcspn(at + 1, "\"\n") : "";
  if (*quote == '"')
    return quote + 1;
  for (gsize i = 0; i < G_N_ELEMENTS(pairs); i++) {
    if (strncmp(at, pairs[i], 2) == 0)
      return at + 2;
  }
  return at + 1;
}

static Place moved(Place place, const char *from, const char *to) {
  for (; from < to; from++) {
    place.line += *from == '\n';
    place.column = *from == '\n' ? 1 : place.column + 1;
  }
  return place;
}

bool ute_tokenize(UteParser *parser, const char *path, const char *text) {
  UteToken token = {.place = {path, 1, 1}};
  const char *previous = text;
  for (const char *at = ute_skip_space(text); *at; at = ute_skip_space(at)) {
    const char *end = token_end(at);
    token.place = moved(token.place, previous, at);
    token.text = arena_strndup(parser->arena, at, (gsize)(end - at));
    token.kind = g_ascii_isdigit(*at) ? TOKEN_NUMBER : is_name_char(*at) ? TOKEN_NAME : TOKEN_SIGN;
    token.depth -= *at == '}' && token.depth > 0;
    LIST_PUSH(parser->arena, parser->tokens, token);
    token.depth += *at == '{';
    if (strcmp(token.text, "/*") == 0) {
      diagnose_error(parser->diagnostics, token.place, "this comment is never closed");
      return false;
    }
    if (token.depth > MAX_NESTING) {
      diagnose_error(parser->diagnostics, token.place, "braces are nested more than %d deep",
                     MAX_NESTING);
      return false;
    }
    previous = at;
    at = end;
  }
  LIST_PUSH(parser->arena, parser->tokens, ((UteToken){.text = "", .place = token.place}));
  return true;
}

const UteToken *ute_peek(const UteParser *parser, guint ahead) {
  return &parser->tokens.items[MIN(parser->next + ahead, parser->tokens.len - 1)];
}

Place ute_place(const UteParser *parser) { return ute_peek(parser, 0)->place; }

bool ute_sees(const UteParser *parser, guint ahead, const char *text) {
  return !parser->failed && strcmp(ute_peek(parser, ahead)->text, text) == 0;
}

bool ute_accept(UteParser *parser, const char *text) {
  bool is_there = ute_sees(parser, 0, text);
  parser->next += is_there;
  return is_there;
}

void ute_fail(UteParser *parser, const char *expected) {
  const UteToken *token = ute_peek(parser, 0);
  if (!parser->failed && token->kind == TOKEN_END)
    diagnose_error(parser->diagnostics, token->place, "expected %s, but the file ends", expected);
  else if (!parser->failed)
    diagnose_error(parser->diagnostics, token->place, "expected %s, found '%s'", expected,
                   token->text);
  parser->failed = true;
}

bool ute_expect(UteParser *parser, const char *text) {
  if (ute_accept(parser, text))
    return true;
  g_autofree char *quoted = g_strdup_printf("'%s'", text);
  ute_fail(parser, quoted);
  return false;
}

const char *ute_expect_name(UteParser *parser, const char *what) {
  if (!parser->failed && ute_peek(parser, 0)->kind == TOKEN_NAME)
    return parser->tokens.items[parser->next++].text;
  ute_fail(parser, what);
  return "";
}

UteBlock ute_open(UteParser *parser) {
  guint depth = ute_peek(parser, 0)->depth + 1;
  return (UteBlock){.is_open = ute_expect(parser, "{"), .depth = depth};
}

/* Moves past the ';' or '}' that ends the item in which the error lies. */
static void recover(UteParser *parser, const UteBlock *block) {
  for (;;) {
    const UteToken *token = ute_peek(parser, 0);
    if (token->kind == TOKEN_END)
      return;
    if (token->depth < block->depth)
      break;
    parser->next++;
    if (token->depth == block->depth && strchr(";}", token->text[0]))
      break;
  }
  parser->failed = false;
}

bool ute_has_item(UteParser *parser, UteBlock *block) {
  if (block->is_open && parser->failed)
    recover(parser, block);
  if (block->is_open && (ute_peek(parser, 0)->kind == TOKEN_END || ute_sees(parser, 0, "}"))) {
    ute_expect(parser, "}");
    block->is_open = false;
  }
  return block->is_open;
}

bool ute_skip_block(UteParser *parser) {
  UteBlock block = ute_open(parser);
  while (block.is_open && ute_peek(parser, 0)->depth >= block.depth)
    parser->next++;
  return ute_expect(parser, "}");
}
