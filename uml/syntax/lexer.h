/* The tokens of the action language. Any text has tokens: what the language
 * lacks becomes TOKEN_FOREIGN, so that the statements around it can be kept. */
#ifndef HUGOC_UML_SYNTAX_LEXER_H
#define HUGOC_UML_SYNTAX_LEXER_H

#include "base/arena.h"

#include <stdbool.h>

typedef enum {
  TOKEN_END,
  TOKEN_WORD,        /* a name or a keyword */
  TOKEN_QUOTED_NAME, /* `like this` or 'like this'; never a keyword */
  TOKEN_NUMBER,
  TOKEN_STRING,
  TOKEN_SYMBOL,
  TOKEN_FOREIGN,
} TokenKind;

/* Within a text: from 0, and in characters. */
typedef struct {
  guint line, column;
} Position;

typedef struct {
  TokenKind kind;
  const char *text; /* without quotes */
  gint32 value;
  guint start, end; /* byte offsets */
  Position position;
  bool starts_line;
} Token;

/* An array of Token, whose last is TOKEN_END. Only their texts live in `arena`. */
GArray *lex(Arena *arena, const char *text);

#endif
