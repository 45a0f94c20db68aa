/* Parses statements. One that is not in the language is skipped as a whole,
 * and parsing goes on with the next. */
#include "uml/syntax/parser.h"

static const struct {
  const char *spelling;
  Operator op;
} compound_assignments[] = {
    {"+=", OP_ADD},
    {"-=", OP_SUBTRACT},
    {"*=", OP_MULTIPLY},
    {"/=", OP_DIVIDE},
    {"%=", OP_REMAINDER},
    {"&=", OP_BIT_AND},
    {"|=", OP_BIT_OR},
    {"^=", OP_BIT_XOR},
    {"<<=", OP_SHIFT_LEFT},
    {">>=", OP_SHIFT_RIGHT},
    {">>>=", OP_SHIFT_RIGHT_UNSIGNED},
};

static const Syntax *parse_statement(Parser *parser);
static const Syntax *parse_choice(Parser *parser);

static guint next_offset(const Parser *parser) { return parser_peek(parser, 0)->start; }

static bool sees_block_end(const Parser *parser) {
  return parser_peek(parser, 0)->kind == TOKEN_END || parser_sees(parser, "}");
}

/* Sketches end a statement with a line break or a comma as often as with ";". */
static bool sees_statement_end(const Parser *parser) {
  static const char *const ends[] = {";", ",", "else", NULL};
  const Token *next = parser_peek(parser, 0);
  return sees_block_end(parser) || token_is_one_of(next, ends) ||
         (next->starts_line && !token_is(next, "{"));
}

static bool accept_assignment(Parser *parser) {
  return parser_accept(parser, "=") || parser_accept(parser, ":=");
}

/* block = "{" choice "}" */
static const Syntax *parse_block(Parser *parser) {
  if (!parser_accept(parser, "{"))
    return NULL;
  const Syntax *body = parse_choice(parser);
  return parser_accept(parser, "}") ? body : NULL;
}

/* if = "if" "(" value ")" statement [ "else" statement ] */
static const Syntax *parse_if(Parser *parser) {
  const guint start = parser_take(parser)->start;
  if (!parser_accept(parser, "("))
    return NULL;
  const Syntax *test = parser_argument(parser);
  if (!parser_accept(parser, ")") || sees_block_end(parser))
    return NULL;
  Syntax *node = parser_node(parser, SYNTAX_IF, start, test, parse_statement(parser));
  if (parser_accept(parser, "else"))
    parser_add_part(parser, node, parse_statement(parser));
  return node;
}

/* either = "either" block { "or" block } */
static const Syntax *parse_either(Parser *parser) {
  Syntax *node = parser_node(parser, SYNTAX_EITHER, parser_take(parser)->start, NULL, NULL);
  do {
    const Syntax *option = parse_block(parser);
    if (!option)
      return NULL;
    parser_add_part(parser, node, option);
  } while (parser_accept(parser, "or"));
  return node;
}

/* send = ("send" | "^") [ "new" ] postfix [ "to" expression ] */
static const Syntax *parse_send(Parser *parser) {
  const guint start = parser_take(parser)->start;
  if (token_is_name(parser_peek(parser, 1)) && !token_is(parser_peek(parser, 1), "to"))
    parser_accept(parser, "new");
  const Syntax *message = parser_postfix(parser);
  const Syntax *receiver = NULL;
  if (message && parser_accept(parser, "to")) {
    receiver = parser_expression(parser);
    if (!receiver)
      return NULL;
  }
  return message ? parser_node(parser, SYNTAX_SEND, start, message, receiver) : NULL;
}

/* assert = "assert" expression [ ":" string ];  return = "return" [ expression ];
 * delete = "delete" expression */
static const Syntax *parse_keyword_and_value(Parser *parser, SyntaxKind kind) {
  const guint start = parser_take(parser)->start;
  if (kind == SYNTAX_RETURN && sees_statement_end(parser))
    return parser_node(parser, kind, start, NULL, NULL);
  const Syntax *value = parser_expression(parser);
  if (kind == SYNTAX_ASSERT && parser_accept(parser, ":"))
    parser_expression(parser);
  return value ? parser_node(parser, kind, start, value, NULL) : NULL;
}

/* How many words lie ahead on this line. */
static guint count_words(const Parser *parser) {
  guint count = 0;
  while (token_is_name(parser_peek(parser, count)) &&
         (count == 0 || !parser_peek(parser, count)->starts_line))
    count++;
  return count;
}

/* declaration = { modifier } type name [ "=" expression ] */
static const Syntax *parse_declaration(Parser *parser) {
  static const char *const modifiers[] = {"const", "final", "unsigned", "signed", "long", NULL};
  const guint start = next_offset(parser);
  for (guint words = count_words(parser); words > 2; words--) {
    if (!token_is_one_of(parser_take(parser), modifiers))
      return NULL;
  }
  const char *type = parser_take(parser)->text;
  const Token *name = parser_take(parser);
  Syntax *variable = parser_node(parser, SYNTAX_NAME, name->start, NULL, NULL);
  variable->name = name->text;
  Syntax *node = parser_node(parser, SYNTAX_DECLARE, start, variable, NULL);
  node->name = type;
  if (accept_assignment(parser)) {
    const Syntax *value = parser_expression(parser);
    if (!value)
      return NULL;
    parser_add_part(parser, node, value);
  }
  return parser_sees(parser, ",") ? NULL : node;
}

static const Syntax *update(Parser *parser, guint start, const Syntax *target, Operator op,
                            const Syntax *amount) {
  if (!target || !amount)
    return NULL;
  return parser_node(parser, SYNTAX_ASSIGN, start, target,
                     parser_operator(parser, op, start, target, amount));
}

static const Syntax *step(Parser *parser, guint start, const Syntax *target, const Token *sign) {
  Syntax *one = parser_node(parser, SYNTAX_NUMBER, sign->start, NULL, NULL);
  one->value = 1;
  return update(parser, start, target, token_is(sign, "++") ? OP_ADD : OP_SUBTRACT, one);
}

static bool sees_step(const Parser *parser) {
  return parser_sees(parser, "++") || parser_sees(parser, "--");
}

/* action = ("++" | "--") postfix | postfix [ "++" | "--" | assignment expression ] */
static const Syntax *parse_action(Parser *parser) {
  const guint start = next_offset(parser);
  if (sees_step(parser)) {
    const Token *sign = parser_take(parser);
    return step(parser, start, parser_postfix(parser), sign);
  }
  const Syntax *target = parser_postfix(parser);
  if (!target)
    return NULL;
  if (sees_step(parser) && !parser_peek(parser, 0)->starts_line)
    return step(parser, start, target, parser_take(parser));
  if (accept_assignment(parser)) {
    const Syntax *value = parser_expression(parser);
    return value ? parser_node(parser, SYNTAX_ASSIGN, start, target, value) : NULL;
  }
  for (guint i = 0; i < G_N_ELEMENTS(compound_assignments); i++) {
    if (parser_accept(parser, compound_assignments[i].spelling))
      return update(parser, start, target, compound_assignments[i].op, parser_expression(parser));
  }
  return parser_node(parser, SYNTAX_EXPRESSION, start, target, NULL);
}

/* simple = send | assert | return | delete | "break" | "continue" | declaration | action */
static const Syntax *parse_simple(Parser *parser) {
  if (parser->loops > 0 && (parser_sees(parser, "break") || parser_sees(parser, "continue"))) {
    const Token *word = parser_take(parser);
    return parser_node(parser, token_is(word, "break") ? SYNTAX_BREAK : SYNTAX_CONTINUE,
                       word->start, NULL, NULL);
  }
  if (parser_sees(parser, "^") ||
      (parser_sees(parser, "send") && token_is_name(parser_peek(parser, 1))))
    return parse_send(parser);
  if (parser_sees(parser, "assert"))
    return parse_keyword_and_value(parser, SYNTAX_ASSERT);
  if (parser_sees(parser, "return"))
    return parse_keyword_and_value(parser, SYNTAX_RETURN);
  if (parser_sees(parser, "delete") && count_words(parser) == 2)
    return parse_keyword_and_value(parser, SYNTAX_DELETE);
  return count_words(parser) >= 2 && !parser_sees_creation(parser) ? parse_declaration(parser)
                                                                   : parse_action(parser);
}

/* each = [ type ] name (":" | "in") domain */
static Syntax *parse_each(Parser *parser, guint start) {
  static const char *const signs[] = {":", "in", NULL};
  const guint typed =
      !token_is_one_of(parser_peek(parser, 1), signs) && token_is_name(parser_peek(parser, 0));
  const Token *name = parser_peek(parser, typed);
  if (!token_is_name(name) || !token_is_one_of(parser_peek(parser, typed + 1), signs))
    return NULL;
  parser->at += typed + 2;
  const Syntax *domain = parser_domain(parser);
  Syntax *variable = parser_node(parser, SYNTAX_VARIABLE, name->start, domain, NULL);
  variable->name = name->text;
  return domain ? parser_node(parser, SYNTAX_FOR_EACH, start, variable, NULL) : NULL;
}

/* counter = simple ";" expression ";" action */
static Syntax *parse_counter(Parser *parser, guint start) {
  const Syntax *first = parse_simple(parser);
  const Syntax *test = first && parser_accept(parser, ";") ? parser_expression(parser) : NULL;
  const Syntax *next = test && parser_accept(parser, ";") ? parse_action(parser) : NULL;
  Syntax *loop = next ? parser_node(parser, SYNTAX_FOR, start, first, test) : NULL;
  if (loop)
    parser_add_part(parser, loop, next);
  return loop;
}

/* loop = ("for" "(" (each | counter) | "while" "(" expression) ")" statement */
static const Syntax *parse_loop(Parser *parser) {
  const Token *word = parser_take(parser);
  if (!parser_accept(parser, "("))
    return NULL;
  const guint first = parser->at;
  Syntax *loop = NULL;
  if (token_is(word, "while")) {
    const Syntax *test = parser_expression(parser);
    loop = test ? parser_node(parser, SYNTAX_WHILE, word->start, test, NULL) : NULL;
  } else {
    loop = parse_each(parser, word->start);
    loop = parser->at == first ? parse_counter(parser, word->start) : loop;
  }
  if (!loop || !parser_accept(parser, ")") || sees_block_end(parser))
    return NULL;
  parser->loops++;
  parser_add_part(parser, loop, parse_statement(parser));
  parser->loops--;
  return loop;
}

/* The body of a foreign control statement must not be taken for a statement of its own. */
static bool sees_control_word(const Parser *parser) {
  static const char *const words[] = {"if",     "else", "for",   "while", "do",
                                      "switch", "try",  "catch", NULL};
  return token_is_one_of(parser_peek(parser, 0), words);
}

/* foreign = any text up to where its statement seems to end */
static const Syntax *skip_foreign(Parser *parser) {
  static const char *const sequels[] = {"else", "catch", "finally", NULL};
  const guint start = next_offset(parser);
  const bool is_control = sees_control_word(parser);
  const bool is_do = parser_sees(parser, "do");
  for (bool goes_on = true; goes_on;) {
    const bool was_last = parser_sees(parser, "{") || parser_sees(parser, ";");
    parser_skip_group(parser);
    const Token *next = parser_peek(parser, 0);
    const Token *last = parser->at > 0 ? next - 1 : next;
    if (was_last)
      goes_on =
          is_control && (token_is_one_of(next, sequels) || (is_do && token_is(next, "while")));
    else if (!is_control && next->starts_line && (token_is_name(next) || token_is(next, "^")))
      goes_on = last->kind == TOKEN_SYMBOL && !token_is(last, ")") && !token_is(last, "]");
    goes_on = goes_on && !sees_block_end(parser);
  }
  return parser_node(parser, SYNTAX_FOREIGN, start, NULL, NULL);
}

/* known = ";" | block | if | either | loop | simple [ ";" | "," ] */
static const Syntax *parse_known(Parser *parser) {
  if (parser_sees(parser, ";"))
    return parser_node(parser, SYNTAX_BLOCK, parser_take(parser)->start, NULL, NULL);
  if (parser_sees(parser, "{"))
    return parse_block(parser);
  if (parser_sees(parser, "if"))
    return parse_if(parser);
  if (parser_sees(parser, "either") && token_is(parser_peek(parser, 1), "{"))
    return parse_either(parser);
  if (parser_sees(parser, "for") || parser_sees(parser, "while"))
    return parse_loop(parser);
  if (sees_control_word(parser))
    return NULL;
  const Syntax *simple = parse_simple(parser);
  if (!simple || !sees_statement_end(parser))
    return NULL;
  if (!parser_accept(parser, ";"))
    parser_accept(parser, ",");
  return simple;
}

/* statement = known | foreign */
static const Syntax *parse_statement(Parser *parser) {
  const guint first = parser->at;
  const Syntax *statement = NULL;
  if (parser_descend(parser)) {
    statement = parse_known(parser);
    parser_ascend(parser);
  }
  if (statement)
    return statement;
  parser->at = first;
  return skip_foreign(parser);
}

/* sequence = { statement } */
static const Syntax *parse_sequence(Parser *parser) {
  Syntax *block = parser_node(parser, SYNTAX_BLOCK, next_offset(parser), NULL, NULL);
  while (!sees_block_end(parser) && !parser_sees(parser, "::") && !parser_sees(parser, "||"))
    parser_add_part(parser, block, parse_statement(parser));
  return block;
}

/* rule { separator rule } */
static const Syntax *parse_separated(Parser *parser, SyntaxKind kind, const char *separator,
                                     ParserRule *rule) {
  const Syntax *first = rule(parser);
  if (!parser_sees(parser, separator))
    return first;
  Syntax *node = parser_node(parser, kind, first->start, first, NULL);
  while (parser_accept(parser, separator))
    parser_add_part(parser, node, rule(parser));
  return node;
}

/* parallel = sequence { "||" sequence } */
static const Syntax *parse_parallel(Parser *parser) {
  return parse_separated(parser, SYNTAX_PARALLEL, "||", parse_sequence);
}

/* choice = parallel { "::" parallel } */
static const Syntax *parse_choice(Parser *parser) {
  return parse_separated(parser, SYNTAX_EITHER, "::", parse_parallel);
}

const Syntax *parse_statements(Arena *arena, const char *text) {
  return parser_run(arena, text, parse_choice);
}
