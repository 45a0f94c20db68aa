/* Parses expressions and temporal formulas, by precedence climbing. */
#include "uml/syntax/parser.h"
#include "uml/syntax/words.h"

#include <string.h>

/* Java's, from the loosest, with the logical words and temporal operators fitted in. */
typedef enum {
  LEVEL_IMPLIES,
  LEVEL_OR,
  LEVEL_AND,
  LEVEL_UNTIL,
  LEVEL_BIT_OR, /* and the operand of `not`, `G` and `F` */
  LEVEL_BIT_XOR,
  LEVEL_BIT_AND,
  LEVEL_EQUALITY,
  LEVEL_ORDER,
  LEVEL_SHIFT,
  LEVEL_SUM,
  LEVEL_PRODUCT,
  LEVEL_UNARY,
} Level;

typedef struct {
  const char *spelling;
  Level level;
  Operator op; /* unused at LEVEL_IMPLIES and LEVEL_UNTIL */
  bool is_for_formulas;
} Infix;

static const Infix infixes[] = {
    {"implies", LEVEL_IMPLIES, OP_OR, false},
    {"=>", LEVEL_IMPLIES, OP_OR, false},
    {"->", LEVEL_IMPLIES, OP_OR, true},
    {"<->", LEVEL_IMPLIES, OP_OR, true},
    {"||", LEVEL_OR, OP_OR, false},
    {"or", LEVEL_OR, OP_OR, false},
    {"OR", LEVEL_OR, OP_OR, false},
    {"xor", LEVEL_OR, OP_BIT_XOR, false},
    {"&&", LEVEL_AND, OP_AND, false},
    {"and", LEVEL_AND, OP_AND, false},
    {"AND", LEVEL_AND, OP_AND, false},
    {"U", LEVEL_UNTIL, OP_OR, true},
    {"W", LEVEL_UNTIL, OP_OR, true},
    {"|", LEVEL_BIT_OR, OP_BIT_OR, false},
    {"^", LEVEL_BIT_XOR, OP_BIT_XOR, false},
    {"&", LEVEL_BIT_AND, OP_BIT_AND, false},
    {"==", LEVEL_EQUALITY, OP_EQ, false},
    {"=", LEVEL_EQUALITY, OP_EQ, false},
    {"!=", LEVEL_EQUALITY, OP_NE, false},
    {"<>", LEVEL_EQUALITY, OP_NE, false},
    {"<", LEVEL_ORDER, OP_LT, false},
    {"<=", LEVEL_ORDER, OP_LE, false},
    {">", LEVEL_ORDER, OP_GT, false},
    {">=", LEVEL_ORDER, OP_GE, false},
    {"<<", LEVEL_SHIFT, OP_SHIFT_LEFT, false},
    {">>", LEVEL_SHIFT, OP_SHIFT_RIGHT, false},
    {">>>", LEVEL_SHIFT, OP_SHIFT_RIGHT_UNSIGNED, false},
    {"+", LEVEL_SUM, OP_ADD, false},
    {"-", LEVEL_SUM, OP_SUBTRACT, false},
    {"*", LEVEL_PRODUCT, OP_MULTIPLY, false},
    {"/", LEVEL_PRODUCT, OP_DIVIDE, false},
    {"%", LEVEL_PRODUCT, OP_REMAINDER, false},
    {"mod", LEVEL_PRODUCT, OP_REMAINDER, false},
};

static const struct {
  const char *spelling;
  SyntaxKind kind;
  gint32 value;
} constants[] = {
    {"true", SYNTAX_BOOLEAN, 1},  {"True", SYNTAX_BOOLEAN, 1},  {"TRUE", SYNTAX_BOOLEAN, 1},
    {"false", SYNTAX_BOOLEAN, 0}, {"False", SYNTAX_BOOLEAN, 0}, {"FALSE", SYNTAX_BOOLEAN, 0},
    {"null", SYNTAX_NULL, 0},     {"NULL", SYNTAX_NULL, 0},     {"nullptr", SYNTAX_NULL, 0},
    {"this", SYNTAX_THIS, 0},     {"self", SYNTAX_THIS, 0},
};

static const Syntax *parse_level(Parser *parser, Level level);

static Syntax *copy_node(const Parser *parser, const Syntax *node) {
  Syntax *copy = ARENA_NEW(parser->arena, Syntax);
  *copy = *node;
  return copy;
}

static bool sees_state_test(const Parser *parser) {
  static const char *const spellings[] = {"in", "inState", "oclInState", "oclIsInState", NULL};
  return token_is_one_of(parser_peek(parser, 0), spellings) &&
         token_is(parser_peek(parser, 1), "(");
}

/* state test = ("in" | "inState" | "oclInState" | "oclIsInState") "(" path ")"
 * The path is any text, since states have any names. */
static const Syntax *parse_state_test(Parser *parser, guint start, const Syntax *object) {
  parser_take(parser);
  const guint from = parser_take(parser)->end;
  const Token *first = parser_peek(parser, 0);
  parser->at--;
  parser_skip_group(parser);
  const Token *close = &parser->tokens.items[parser->at - 1];
  if (!token_is(close, ")"))
    return NULL;
  Syntax *test = parser_node(parser, SYNTAX_IN_STATE, start, object, NULL);
  const bool is_one_token = first + 1 == close && *first->text;
  test->name = is_one_token
                   ? first->text
                   : arena_strndup(parser->arena, parser->text + from, close->start - from);
  return test;
}

static const Syntax *parse_call(Parser *parser, const Syntax *callee);

bool parser_sees_creation(const Parser *parser) {
  return parser_sees(parser, "new") && token_is_name(parser_peek(parser, 1)) &&
         token_is(parser_peek(parser, 2), "(");
}

/* creation = "new" name "(" arguments ")" */
static const Syntax *parse_creation(Parser *parser) {
  const guint start = parser_take(parser)->start;
  const Token *name = parser_take(parser);
  Syntax *class = parser_node(parser, SYNTAX_NAME, name->start, NULL, NULL);
  class->name = name->text;
  parser_take(parser);
  const Syntax *call = parse_call(parser, class);
  return call ? parser_node(parser, SYNTAX_NEW, start, call, NULL) : NULL;
}

/* list = [ "Set" | "OrderedSet" | "Sequence" | "Bag" ] "{" [ element { "," element } ] "}"
 * element = expression [ ".." expression ] */
static const Syntax *parse_list(Parser *parser) {
  const Token *first = parser_take(parser);
  Syntax *list = parser_node(parser, SYNTAX_LIST, first->start, NULL, NULL);
  list->value = token_is(first, "Set") || token_is(first, "OrderedSet");
  if (!token_is(first, "{"))
    parser_take(parser);
  while (!parser_accept(parser, "}")) {
    const Syntax *value =
        list->parts.len == 0 || parser_accept(parser, ",") ? parser_expression(parser) : NULL;
    if (value && parser_accept(parser, "..")) {
      const Syntax *last = parser_expression(parser);
      value = last ? parser_node(parser, SYNTAX_RANGE, value->start, value, last) : NULL;
    }
    if (!value)
      return NULL;
    parser_add_part(parser, list, value);
  }
  parser_add_part(parser, list, NULL);
  return list;
}

/* Braces round a whole text are a body or a constraint. */
static bool sees_list(const Parser *parser) {
  static const char *const kinds[] = {"Set", "OrderedSet", "Sequence", "Bag", NULL};
  if (!parser_sees(parser, "{"))
    return token_is_one_of(parser_peek(parser, 0), kinds) && token_is(parser_peek(parser, 1), "{");
  if (parser->at > 0)
    return true;
  Parser ahead = *parser;
  parser_skip_group(&ahead);
  return parser_peek(&ahead, 0)->kind != TOKEN_END;
}

/* OCL's conditional = "if" expression "then" expression "else" expression "endif" */
static const Syntax *parse_ocl_conditional(Parser *parser) {
  static const char *const ends[] = {"then", "else", "endif"};
  Syntax *node = parser_node(parser, SYNTAX_OPERATOR, parser_take(parser)->start, NULL, NULL);
  node->op = OP_CONDITIONAL;
  for (guint i = 0; i < G_N_ELEMENTS(ends); i++) {
    const Syntax *part = parser_expression(parser);
    if (!part || !parser_accept(parser, ends[i]))
      return NULL;
    parser_add_part(parser, node, part);
  }
  return node;
}

/* primary = number | string | name | constant | "(" expression ")" | state test | creation | list
 *         | OCL's conditional */
static const Syntax *parse_primary(Parser *parser) {
  if (sees_list(parser))
    return parse_list(parser);
  if (parser_sees(parser, "if"))
    return parse_ocl_conditional(parser);
  if (parser_sees_creation(parser))
    return parse_creation(parser);
  if (sees_state_test(parser))
    return parse_state_test(parser, parser_peek(parser, 0)->start, NULL);
  const Token *token = parser_take(parser);
  if (token_is(token, "(")) {
    const Syntax *inner = parser_expression(parser);
    if (!inner || !parser_accept(parser, ")"))
      return NULL;
    Syntax *enclosed = copy_node(parser, inner);
    enclosed->start = token->start;
    enclosed->position = token->position;
    parser_add_part(parser, enclosed, NULL);
    return enclosed;
  }
  const Token *next = parser_peek(parser, 0);
  if (token_is(token, "?") && token_is_name(next) && next->start == token->end) {
    parser_take(parser);
    Syntax *variable = parser_node(parser, SYNTAX_NAME, token->start, NULL, NULL);
    variable->name = arena_printf(parser->arena, "?%s", next->text);
    return variable;
  }
  if (!token_is_name(token) && token->kind != TOKEN_NUMBER && token->kind != TOKEN_STRING)
    return NULL;
  Syntax *node = parser_node(parser, SYNTAX_NAME, token->start, NULL, NULL);
  node->name = token->text;
  node->value = token->value;
  if (!token_is_name(token))
    node->kind = token->kind == TOKEN_NUMBER ? SYNTAX_NUMBER : SYNTAX_STRING;
  for (guint i = 0; i < G_N_ELEMENTS(constants); i++) {
    if (token_is(token, constants[i].spelling)) {
      node->kind = constants[i].kind;
      node->value = constants[i].value;
    }
  }
  return node;
}

static bool sees_argument_end(const Parser *parser) {
  return parser_sees(parser, ",") || parser_sees(parser, ")") ||
         parser_peek(parser, 0)->kind == TOKEN_END;
}

/* value = expression | any text up to "," or ")" */
const Syntax *parser_argument(Parser *parser) {
  const guint first = parser->at;
  const Syntax *argument = parser_expression(parser);
  if (argument && sees_argument_end(parser))
    return argument;
  parser->at = first;
  while (!sees_argument_end(parser))
    parser_skip_group(parser);
  return parser_node(parser, SYNTAX_FOREIGN, parser->tokens.items[first].start, NULL, NULL);
}

/* argument = [ name ("=>" | ":") ] value */
static const Syntax *parse_labelled(Parser *parser) {
  const Token *sign = parser_peek(parser, 1);
  if (!token_is_name(parser_peek(parser, 0)) || !(token_is(sign, "=>") || token_is(sign, ":")))
    return parser_argument(parser);
  const char *label = parser_take(parser)->text;
  parser_take(parser);
  Syntax *argument = copy_node(parser, parser_argument(parser));
  argument->label = label;
  return argument;
}

/* domain = binary [ ".." binary ] */
const Syntax *parser_domain(Parser *parser) {
  const Syntax *first = parse_level(parser, LEVEL_SHIFT);
  if (!first || !parser_accept(parser, ".."))
    return first;
  const Syntax *last = parse_level(parser, LEVEL_SHIFT);
  return last ? parser_node(parser, SYNTAX_RANGE, first->start, first, last) : NULL;
}

/* Whether the bracket at hand holds a "|" of its own, after what could be a variable. */
static bool sees_binder(const Parser *parser) {
  static const char *const after_variable[] = {":", "in", ",", "|", NULL};
  if (!token_is_name(parser_peek(parser, 0)) ||
      !token_is_one_of(parser_peek(parser, 1), after_variable))
    return false;
  Parser ahead = *parser;
  while (!parser_sees(&ahead, "|") && !parser_sees(&ahead, ")") &&
         parser_peek(&ahead, 0)->kind != TOKEN_END)
    parser_skip_group(&ahead);
  return parser_sees(&ahead, "|");
}

/* binder = variable { "," variable } "|" expression;  variable = name [ (":" | "in") domain ] */
static const Syntax *parse_binder(Parser *parser) {
  const guint start = parser_peek(parser, 0)->start;
  LIST(const Syntax *) variables = {0};
  do {
    const Token *name = parser_take(parser);
    const bool has_domain = parser_accept(parser, ":") || parser_accept(parser, "in");
    const Syntax *domain = has_domain ? parser_domain(parser) : NULL;
    if (!token_is_name(name) || (has_domain && !domain) || variables.len == SYNTAX_MAX_DEPTH)
      return NULL;
    Syntax *variable = parser_node(parser, SYNTAX_VARIABLE, name->start, domain, NULL);
    variable->name = name->text;
    LIST_PUSH(parser->arena, variables, variable);
  } while (parser_accept(parser, ","));
  const Syntax *body = parser_accept(parser, "|") ? parser_expression(parser) : NULL;
  Syntax *binder = body ? parser_node(parser, SYNTAX_BINDER, start, body, NULL) : NULL;
  for (guint i = 0; binder && i < variables.len; i++)
    parser_add_part(parser, binder, variables.items[i]);
  return binder;
}

/* Without an owner, `max(a | b, c)` has no binder, since its variable would need a domain. */
static bool takes_binder(const Parser *parser, const Syntax *callee) {
  const Word word = word_named(callee->name);
  if (word == WORD_NONE || word > WORD_LAST_ITERATOR || !sees_binder(parser))
    return false;
  guint ahead = 1;
  while (token_is(parser_peek(parser, ahead), ","))
    ahead += 2;
  const Token *next = parser_peek(parser, ahead);
  return token_is(next, ":") || token_is(next, "in") ||
         (callee->kind == SYNTAX_MEMBER && token_is(next, "|"));
}

/* The argument in `choose(1..3)`. NULL, with nothing taken, for any other. */
static const Syntax *parse_bare_domain(Parser *parser, const Syntax *callee) {
  if (word_named(callee->name) == WORD_NONE)
    return NULL;
  Parser ahead = *parser;
  while (!parser_sees(&ahead, "..") && !sees_argument_end(&ahead))
    parser_skip_group(&ahead);
  return sees_argument_end(&ahead) ? NULL : parser_domain(parser);
}

/* arguments = binder | domain | [ argument { "," argument } ] */
static const Syntax *parse_call(Parser *parser, const Syntax *callee) {
  Syntax *call = parser_node(parser, SYNTAX_CALL, callee->start, callee, NULL);
  const guint first = parser->at;
  const Syntax *only =
      takes_binder(parser, callee) ? parse_binder(parser) : parse_bare_domain(parser, callee);
  if (only) {
    parser_add_part(parser, call, only);
  } else if (parser->at == first && !parser_sees(parser, ")")) {
    do
      parser_add_part(parser, call, parse_labelled(parser));
    while (parser_accept(parser, ","));
  }
  if (!parser_accept(parser, ")"))
    return NULL;
  parser_add_part(parser, call, NULL);
  return call;
}

/* member = name | state test */
static const Syntax *parse_member(Parser *parser, const Syntax *owner) {
  if (sees_state_test(parser))
    return parse_state_test(parser, owner->start, owner);
  const Token *name = parser_take(parser);
  if (!token_is_name(name))
    return NULL;
  Syntax *member = parser_node(parser, SYNTAX_MEMBER, owner->start, owner, NULL);
  member->name = name->text;
  return member;
}

/* In a formula `->` implies, but not in `peers->size()`: one of OCL's words follows it directly,
 * or it follows one. */
static bool sees_ocl_arrow(const Parser *parser, const Syntax *left) {
  const Token *next = parser_peek(parser, 1);
  if (next->kind != TOKEN_WORD || word_named(next->text) == WORD_NONE ||
      !token_is(parser_peek(parser, 2), "("))
    return false;
  const Word word = word_named(next->text);
  const bool is_only_ocl =
      word == WORD_SIZE || word == WORD_INCLUDES || word_gives_collection(word);
  return parser_peek(parser, 0)->end == next->start || is_only_ocl || left->kind == SYNTAX_LIST ||
         (left->kind == SYNTAX_CALL &&
          word_gives_collection(word_named(left->parts.items[0]->name)));
}

/* postfix = primary { ("." | "::" | "->") member | "[" expression "]" | "(" arguments ")" } */
const Syntax *parser_postfix(Parser *parser) {
  const Syntax *node = parse_primary(parser);
  while (node && !parser->is_too_deep) {
    const bool is_named = node->kind == SYNTAX_NAME || node->kind == SYNTAX_MEMBER;
    if (parser_accept(parser, ".") || (is_named && parser_accept(parser, "::")) ||
        ((!parser->is_formula || sees_ocl_arrow(parser, node)) && parser_accept(parser, "->"))) {
      node = parse_member(parser, node);
    } else if (is_named && parser_accept(parser, "(")) {
      node = parse_call(parser, node);
    } else if (is_named && parser_accept(parser, "[")) {
      const Syntax *index = parser_expression(parser);
      if (!index || !parser_accept(parser, "]"))
        return NULL;
      node = parser_node(parser, SYNTAX_INDEX, node->start, node, index);
    } else {
      break;
    }
  }
  return node;
}

static Syntax *temporal(Parser *parser, const char *name, guint start, const Syntax *first,
                        const Syntax *second) {
  Syntax *node = parser_node(parser, SYNTAX_TEMPORAL, start, first, second);
  node->name = name;
  return node;
}

/* prefix = "G" | "[]" | "F" | "<>" | "X" | "GF" | "FG" | "AG" | "A" "[]" | "EF" | "E" "<>"
 *        | "AF" | "AX" | "EG" | "EX" | "A" | "E"
 * A letter is an operator only where an operand follows, so objects may be called G or F. */
static const char *accept_temporal_prefix(Parser *parser) {
  static const char *const words[] = {"G",  "F",  "X",  "GF", "FG", "AG", "AF",
                                      "AX", "EG", "EF", "EX", "A",  "E",  NULL};
  static const char *const openers[] = {"(", "!", "[]", "<>", NULL};
  static const char *const infix_words[] = {"and", "or", "implies", "U", "W", NULL};
  if (parser_accept(parser, "[]"))
    return "G";
  if (parser_accept(parser, "<>"))
    return "F";
  const Token *next = parser_peek(parser, 1);
  const bool has_operand = (token_is_name(next) && !token_is_one_of(next, infix_words)) ||
                           next->kind == TOKEN_NUMBER || token_is_one_of(next, openers);
  if (!has_operand || !token_is_one_of(parser_peek(parser, 0), words))
    return NULL;
  const char *word = parser_take(parser)->text;
  if (g_str_equal(word, "A") && parser_accept(parser, "[]"))
    return "AG";
  return g_str_equal(word, "E") && parser_accept(parser, "<>") ? "EF" : word;
}

/* temporal = prefix binary
 * A path quantifier of CTL reaches to the end of the formula. */
static const Syntax *parse_temporal(Parser *parser, const char *prefix, guint start) {
  const Syntax *operand = parse_level(parser, strchr("AE", *prefix) ? LEVEL_IMPLIES : LEVEL_BIT_OR);
  if (!operand)
    return NULL;
  if (g_str_equal(prefix, "GF"))
    return temporal(parser, "G", start, temporal(parser, "F", start, operand, NULL), NULL);
  if (g_str_equal(prefix, "FG"))
    return temporal(parser, "F", start, temporal(parser, "G", start, operand, NULL), NULL);
  return temporal(parser, prefix, start, operand, NULL);
}

/* unary = ("!" | "-" | "+" | "~") unary | "not" binary | temporal | postfix */
static const Syntax *parse_unary(Parser *parser) {
  const guint start = parser_peek(parser, 0)->start;
  const char *prefix = parser->is_formula ? accept_temporal_prefix(parser) : NULL;
  if (prefix)
    return parse_temporal(parser, prefix, start);
  if (parser_accept(parser, "+"))
    return parse_level(parser, LEVEL_UNARY);
  Operator op = OP_NOT;
  Level level = LEVEL_UNARY;
  if (parser_accept(parser, "not") || parser_accept(parser, "NOT"))
    level = LEVEL_EQUALITY;
  else if (parser_accept(parser, "-"))
    op = OP_NEGATE;
  else if (parser_accept(parser, "~"))
    op = OP_COMPLEMENT;
  else if (!parser_accept(parser, "!"))
    return parser_postfix(parser);
  const Syntax *operand = parse_level(parser, level);
  return operand ? parser_operator(parser, op, start, operand, NULL) : NULL;
}

static const Infix *peek_infix(const Parser *parser) {
  const Token *token = parser_peek(parser, 0);
  if (token->starts_line && token_is(token, "^"))
    return NULL; /* the next statement, a send */
  for (guint i = 0; i < G_N_ELEMENTS(infixes); i++) {
    if (token_is(token, infixes[i].spelling) && (parser->is_formula || !infixes[i].is_for_formulas))
      return &infixes[i];
  }
  return NULL;
}

static const Syntax *implication(Parser *parser, guint start, const Syntax *premise,
                                 const Syntax *conclusion) {
  return parser_operator(parser, OP_OR, start,
                         parser_operator(parser, OP_NOT, start, premise, NULL), conclusion);
}

static const Syntax *combine(Parser *parser, const Infix *infix, const Syntax *left,
                             const Syntax *right) {
  const guint start = left->start;
  if (g_str_equal(infix->spelling, "<->"))
    return parser_operator(parser, OP_AND, start, implication(parser, start, left, right),
                           implication(parser, start, right, left));
  if (infix->level == LEVEL_IMPLIES)
    return implication(parser, start, left, right);
  if (infix->level != LEVEL_UNTIL)
    return parser_operator(parser, infix->op, start, left, right);
  const Syntax *until = temporal(parser, "U", start, left, right);
  if (g_str_equal(infix->spelling, "U"))
    return until;
  return parser_operator(parser, OP_OR, start, until, temporal(parser, "G", start, left, NULL));
}

/* binary = unary { infix binary }, with the infixes of `level` and those that bind tighter */
static const Syntax *parse_level(Parser *parser, Level level) {
  if (!parser_descend(parser))
    return NULL;
  const Syntax *left = parse_unary(parser);
  for (const Infix *infix; left && (infix = peek_infix(parser)) && infix->level >= level;) {
    parser_take(parser);
    const bool groups_right = infix->level == LEVEL_IMPLIES || infix->level == LEVEL_UNTIL;
    const Syntax *right = parse_level(parser, groups_right ? infix->level : infix->level + 1);
    left = right ? combine(parser, infix, left, right) : NULL;
  }
  parser_ascend(parser);
  return left;
}

/* expression = binary [ "?" expression ":" expression ] */
const Syntax *parser_expression(Parser *parser) {
  const Syntax *test = parse_level(parser, LEVEL_IMPLIES);
  if (!test || !parser_accept(parser, "?"))
    return test;
  if (!parser_descend(parser))
    return NULL;
  const Syntax *chosen = parser_expression(parser);
  const Syntax *other = chosen && parser_accept(parser, ":") ? parser_expression(parser) : NULL;
  parser_ascend(parser);
  if (!other)
    return NULL;
  Syntax *node = parser_operator(parser, OP_CONDITIONAL, test->start, test, chosen);
  parser_add_part(parser, node, other);
  return node;
}

/* whole expression = expression [ ";" ] */
static const Syntax *whole_expression(Parser *parser) {
  const Syntax *expression = parser_expression(parser);
  parser_accept(parser, ";");
  return expression;
}

/* whole formula = whole expression, with the temporal operators and the arrows */
static const Syntax *whole_formula(Parser *parser) {
  parser->is_formula = true;
  return whole_expression(parser);
}

const Syntax *parse_expression(Arena *arena, const char *text) {
  return parser_run(arena, text, whole_expression);
}

const Syntax *parse_formula(Arena *arena, const char *text) {
  return parser_run(arena, text, whole_formula);
}
