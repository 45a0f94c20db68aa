/* The action language as written, before any name is bound. Parsing never
 * fails: a part that is not in the language becomes SYNTAX_FOREIGN. */
#ifndef HUGOC_UML_SYNTAX_SYNTAX_H
#define HUGOC_UML_SYNTAX_SYNTAX_H

#include "uml/operator.h"
#include "uml/syntax/lexer.h"

enum { SYNTAX_MAX_DEPTH = 400 };

/* The comments list the parts. */
typedef enum {
  SYNTAX_FOREIGN,
  SYNTAX_TOO_DEEP, /* in place of a whole text that nests past SYNTAX_MAX_DEPTH */
  /* Expressions */
  SYNTAX_NUMBER,
  SYNTAX_BOOLEAN,
  SYNTAX_NULL,
  SYNTAX_THIS,
  SYNTAX_STRING,
  SYNTAX_NAME,
  SYNTAX_MEMBER,   /* owner */
  SYNTAX_INDEX,    /* array, index */
  SYNTAX_CALL,     /* a name or member, arguments... */
  SYNTAX_NEW,      /* a call, whose name is the class */
  SYNTAX_IN_STATE, /* [object]; `name` is the state's path as written */
  SYNTAX_OPERATOR, /* operands... */
  SYNTAX_TEMPORAL, /* operands...; `name` is "G", "F", "U", "AG", ... */
  SYNTAX_RANGE,    /* lowest, highest */
  SYNTAX_LIST,     /* values or ranges...; `value` is 1 where it is written as a set */
  SYNTAX_BINDER,   /* body, variables...: the argument in `forall(x : D | body)` */
  SYNTAX_VARIABLE, /* [domain]; `name` is its name */
  /* Statements */
  SYNTAX_BLOCK,    /* statements... */
  SYNTAX_EITHER,   /* statements... */
  SYNTAX_PARALLEL, /* statements... */
  SYNTAX_FOR_EACH, /* variable, statement */
  SYNTAX_FOR,      /* first statement, test, step, statement */
  SYNTAX_WHILE,    /* test, statement */
  SYNTAX_IF,       /* test, statement, [statement] */
  SYNTAX_ASSIGN,   /* target, value */
  SYNTAX_DECLARE,  /* variable, [value]; `name` is the type */
  SYNTAX_ASSERT,   /* test */
  SYNTAX_RETURN,   /* [value] */
  SYNTAX_DELETE,   /* object */
  SYNTAX_BREAK,
  SYNTAX_CONTINUE,
  SYNTAX_SEND,       /* a name, member or call, [receiver] */
  SYNTAX_EXPRESSION, /* expression */
} SyntaxKind;

typedef struct Syntax Syntax;
struct Syntax {
  SyntaxKind kind;
  guint start, end; /* byte offsets in the text */
  Position position;
  guint depth;
  const char *name;
  const char *label; /* of an argument that is written `label => value` or `label: value` */
  gint32 value;
  Operator op;
  LIST(const Syntax *) parts;
};

/* In both `=` compares. */
const Syntax *parse_expression(Arena *arena, const char *text);
/* With temporal operators, and `->` for implication. */
const Syntax *parse_formula(Arena *arena, const char *text);
const Syntax *parse_statements(Arena *arena, const char *text);

#endif
