/* Moves through the tokens, builds nodes and limits their nesting. */
#include "uml/syntax/parser.h"

#include <string.h>

const Token *parser_peek(const Parser *parser, guint ahead) {
  return &parser->tokens.items[MIN(parser->at + ahead, parser->tokens.len - 1)];
}

const Token *parser_take(Parser *parser) {
  const Token *token = parser_peek(parser, 0);
  parser->at += token->kind != TOKEN_END;
  return token;
}

bool token_is(const Token *token, const char *text) {
  return (token->kind == TOKEN_SYMBOL || token->kind == TOKEN_WORD) && *token->text == *text &&
         strcmp(token->text, text) == 0;
}

bool token_is_one_of(const Token *token, const char *const *texts) {
  while (*texts && !token_is(token, *texts))
    texts++;
  return *texts != NULL;
}

bool token_is_name(const Token *token) {
  return token->kind == TOKEN_WORD || token->kind == TOKEN_QUOTED_NAME;
}

bool parser_sees(const Parser *parser, const char *text) {
  return token_is(parser_peek(parser, 0), text);
}

bool parser_accept(Parser *parser, const char *text) {
  const bool is_there = parser_sees(parser, text);
  parser->at += is_there;
  return is_there;
}

void parser_skip_group(Parser *parser) {
  guint open = 0;
  do {
    const Token *token = parser_take(parser);
    if (token->kind == TOKEN_END)
      return;
    if (token->kind != TOKEN_SYMBOL || token->text[1] != '\0')
      continue;
    if (strchr("([{", *token->text))
      open++;
    else if (open > 0 && strchr(")]}", *token->text))
      open--;
  } while (open > 0);
}

bool parser_descend(Parser *parser) {
  if (parser->is_too_deep || parser->depth >= SYNTAX_MAX_DEPTH) {
    parser->is_too_deep = true;
    return false;
  }
  parser->depth++;
  return true;
}

void parser_ascend(Parser *parser) { parser->depth--; }

void parser_add_part(Parser *parser, Syntax *node, const Syntax *part) {
  if (parser->at > 0)
    node->end = MAX(node->start, parser->tokens.items[parser->at - 1].end);
  if (!part)
    return;
  LIST_PUSH(parser->arena, node->parts, part);
  node->depth = MAX(node->depth, part->depth + 1);
  if (node->depth > SYNTAX_MAX_DEPTH)
    parser->is_too_deep = true;
}

static Position position_at(const Parser *parser, guint offset) {
  guint low = 0;
  for (guint high = parser->tokens.len - 1; low < high;) {
    const guint middle = low + (high - low) / 2;
    if (parser->tokens.items[middle].start < offset)
      low = middle + 1;
    else
      high = middle;
  }
  return parser->tokens.items[low].position;
}

Syntax *parser_node(Parser *parser, SyntaxKind kind, guint start, const Syntax *first,
                    const Syntax *second) {
  Syntax *node = ARENA_NEW(parser->arena, Syntax);
  *node =
      (Syntax){.kind = kind, .start = start, .end = start, .position = position_at(parser, start)};
  parser_add_part(parser, node, first);
  parser_add_part(parser, node, second);
  return node;
}

Syntax *parser_operator(Parser *parser, Operator op, guint start, const Syntax *first,
                        const Syntax *second) {
  Syntax *node = parser_node(parser, SYNTAX_OPERATOR, start, first, second);
  node->op = op;
  return node;
}

const Syntax *parser_run(Arena *arena, const char *text, ParserRule *rule) {
  g_autoptr(GArray) tokens = lex(arena, text);
  Parser parser = {.arena = arena,
                   .text = text,
                   .tokens = {&g_array_index(tokens, Token, 0), tokens->len, tokens->len}};
  const Syntax *whole = rule(&parser);
  if (whole && !parser.is_too_deep && parser_peek(&parser, 0)->kind == TOKEN_END)
    return whole;
  parser.at = parser.tokens.len - 1;
  return parser_node(&parser, parser.is_too_deep ? SYNTAX_TOO_DEEP : SYNTAX_FOREIGN,
                     parser.tokens.items[0].start, NULL, NULL);
}
