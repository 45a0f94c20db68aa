/* What the parsers of expressions and statements share. A rule returns NULL
 * where the text does not follow it. */
#ifndef HUGOC_UML_SYNTAX_PARSER_H
#define HUGOC_UML_SYNTAX_PARSER_H

#include "uml/syntax/syntax.h"

typedef struct {
  Arena *arena;
  const char *text;
  LIST(const Token) tokens;
  guint at;
  guint depth;
  guint loops; /* round the statement at hand */
  bool is_too_deep;
  bool is_formula;
} Parser;

const Token *parser_peek(const Parser *parser, guint ahead);
const Token *parser_take(Parser *parser);
/* Whether the token is this symbol or keyword. */
bool token_is(const Token *token, const char *text);
bool token_is_one_of(const Token *token, const char *const *texts);
bool token_is_name(const Token *token);
bool parser_sees(const Parser *parser, const char *text);
bool parser_accept(Parser *parser, const char *text);
/* Takes one token, or all up to the bracket that closes it. */
void parser_skip_group(Parser *parser);

/* Each rule that calls itself lies between these. The first is false past the limit. */
bool parser_descend(Parser *parser);
void parser_ascend(Parser *parser);

/* From offset `start` to the last token taken. Either part may be NULL. */
Syntax *parser_node(Parser *parser, SyntaxKind kind, guint start, const Syntax *first,
                    const Syntax *second);
/* Also extends `node` to the last token taken. */
void parser_add_part(Parser *parser, Syntax *node, const Syntax *part);
Syntax *parser_operator(Parser *parser, Operator op, guint start, const Syntax *first,
                        const Syntax *second);

typedef const Syntax *ParserRule(Parser *parser);
/* Applies `rule` to the whole text. */
const Syntax *parser_run(Arena *arena, const char *text, ParserRule *rule);

bool parser_sees_creation(const Parser *parser);
const Syntax *parser_expression(Parser *parser);
const Syntax *parser_postfix(Parser *parser);
/* What a variable ranges over. It ends before "|". */
const Syntax *parser_domain(Parser *parser);
/* An expression that ends before "," or ")", or else all up to there as foreign. */
const Syntax *parser_argument(Parser *parser);

#endif
