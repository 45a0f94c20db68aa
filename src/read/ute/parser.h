/* UTE, the text format of Hugo/RT: its tokens, and the parts of its parser.
 *
 * After a syntax error the parser is `failed`: nothing matches until the
 * innermost block has skipped to its next item, so one file shows all its errors. */
#ifndef HUGOC_READ_UTE_PARSER_H
#define HUGOC_READ_UTE_PARSER_H

#include "base/names.h"
#include "uml/model.h"

typedef enum { TOKEN_END, TOKEN_NAME, TOKEN_NUMBER, TOKEN_SIGN } UteTokenKind;

typedef struct {
  UteTokenKind kind;
  const char *text;
  Place place;
  guint depth; /* of braces; a brace itself lies outside */
} UteToken;

typedef struct {
  UmlModel *model;
  Arena *arena;
  Diagnostics *diagnostics;
  LIST(UteToken) tokens; /* the last is TOKEN_END */
  guint next;
  bool failed;
  GHashTable *classes, *objects; /* of this file, by name */
  /* In the scope NULL all signals and operations, in that of a class its features, and in that of
   * an interaction its lifelines */
  Names *names;
  Names *attributes; /* in the scope of a class */
} UteParser;

/* ---- tokens.c ---- */

/* After blanks and comments. */
const char *ute_skip_space(const char *text);
/* Returns false, with an error, if the text cannot be parsed at all. */
bool ute_tokenize(UteParser *parser, const char *path, const char *text);

const UteToken *ute_peek(const UteParser *parser, guint ahead);
Place ute_place(const UteParser *parser);
bool ute_sees(const UteParser *parser, guint ahead, const char *text);
bool ute_accept(UteParser *parser, const char *text);
bool ute_expect(UteParser *parser, const char *text);
/* Empty after an error. `what` is for the message: "a state's name". */
const char *ute_expect_name(UteParser *parser, const char *what);
/* Reports that `expected` is not there. */
void ute_fail(UteParser *parser, const char *expected);

/* UteBlock block = ute_open(parser); while (ute_has_item(parser, &block)) { ... } */
typedef struct {
  bool is_open;
  guint depth;
} UteBlock;

UteBlock ute_open(UteParser *parser);
bool ute_has_item(UteParser *parser, UteBlock *block);
/* Passes "{ ... }". Returns false after an error. */
bool ute_skip_block(UteParser *parser);

/* ---- texts.c: the resolver parses expressions and statements ---- */

/* Up to one of the signs in `stops`, outside brackets. */
UmlExpression ute_expression(UteParser *parser, const char *stops);
/* `e` or `{e, e}` */
UmlExpressionList ute_values(UteParser *parser);
/* Up to the end of the block, or to what can only start the next clause. */
UmlBehavior ute_statements(UteParser *parser);
/* The formula of an assertion, with brackets that say how Hugo/RT groups it. */
UmlExpression ute_formula(UteParser *parser);

/* ---- The rest ---- */

bool ute_is_state_keyword(const char *word);
void ute_parse_behaviour(UteParser *parser, UmlClass *class);
void ute_parse_interaction(UteParser *parser);
/* The operation or reception of that name; its `signal` is NULL if there is none. */
UmlSignalRef ute_feature(const UteParser *parser, const UmlClass *class, const char *name,
                         Place place);

#endif
