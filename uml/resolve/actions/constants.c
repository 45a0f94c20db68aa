#include "uml/resolve/actions/constants.h"

#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/symbols/types.h"

enum { MAX_CONSTANT_DEPTH = 32 };

/* Tools write the first value of a string without quotes. */
static const ActionExpr *check_string(TypeChecker *checker, const Syntax *syntax) {
  const bool is_code = syntax->kind == SYNTAX_STRING || checker->interaction ||
                       names_find(checker->symbols->declarations->constants, NULL, checker->text) ||
                       (syntax->kind == SYNTAX_OPERATOR && syntax->op == OP_CONDITIONAL);
  return is_code ? check_typed(checker, syntax, string_type(checker->resolver->model))
                 : new_string(checker, checker->text);
}

/* Tools write a default value as a string, a boolean as 0 or 1, and a literal in quotes. */
const ActionExpr *check_constant(TypeChecker *checker, UmlType type) {
  Arena *scratch = checker->resolver->scratch;
  const Syntax *syntax = parse_expression(scratch, checker->text);
  if (is_string_type(checker->resolver->model, type))
    return check_string(checker, syntax);
  if (syntax->kind == SYNTAX_STRING) {
    checker->text = syntax->name;
    syntax = parse_expression(scratch, checker->text);
  }
  if (syntax->kind == SYNTAX_NUMBER &&
      (guint32)syntax->value < (type.kind == UML_TYPE_BOOLEAN ? 2 : type.kind != UML_TYPE_OPAQUE))
    return new_literal(checker, type, syntax->value);
  if (syntax->kind != SYNTAX_NAME &&
      names_find(checker->symbols->declarations->literals, NULL, checker->text))
    syntax =
        parse_expression(scratch, checker->text = arena_printf(scratch, "`%s`", checker->text));
  const ActionExpr *value = type.kind == UML_TYPE_OPAQUE ? check_expression(checker, syntax, NULL)
                                                         : check_typed(checker, syntax, type);
  if (!value || value->kind == ACTION_LITERAL)
    return value;
  return not_understood(checker, syntax, "it has no constant value");
}

bool evaluate_constant(TypeChecker *checker, UmlType type, gint32 *value) {
  const ActionExpr *literal = check_constant(checker, type);
  *value = literal ? literal->value : 0;
  return literal != NULL;
}

const UmlExpression *text_of_element(const UmlExpressionList *texts, guint index) {
  if (texts->len != 1 && index >= texts->len)
    return NULL;
  const UmlExpression *text = &texts->items[texts->len == 1 ? 0 : index];
  return text->text && *text->text ? text : NULL;
}

TypeChecker constant_checker(const Resolver *resolver, const Symbols *symbols,
                             const UmlAttribute *attribute, const UmlExpression *text,
                             const char *part) {
  return (TypeChecker){.resolver = resolver,
                       .symbols = symbols,
                       .mode = CHECK_CONSTANT,
                       .text = text->text,
                       .place = text->place.file ? text->place : attribute->place,
                       .subject = arena_printf(resolver->scratch, "the %s of '%s.%s'", part,
                                               attribute->owner->name, shown(attribute->name)),
                       .class = attribute->owner};
}

const ActionExpr *default_value(TypeChecker *checker, const Syntax *at,
                                const UmlAttribute *attribute, guint index) {
  const UmlExpression *text = text_of_element(&attribute->initial, index);
  if (is_default_replaced(checker->symbols, attribute) ||
      (!text && attribute->type.kind == UML_TYPE_REFERENCE))
    return not_understood(checker, at, "'%s' has no constant value", attribute->name);
  if (!text)
    return new_literal(checker, attribute->type, 0);
  if (checker->depth >= MAX_CONSTANT_DEPTH)
    return reject(checker, at, "the value of '%s' depends on itself", attribute->name);
  if (!admit_text(checker, at, text->text))
    return NULL;
  TypeChecker inner =
      constant_checker(checker->resolver, checker->symbols, attribute, text, "value");
  inner.depth = checker->depth + 1;
  const ActionExpr *value = check_constant(&inner, attribute->type);
  if (value)
    return value;
  return (inner.problem.is_error ? reject : not_understood)(checker, at, "%s", inner.problem.cause);
}

const ActionExpr *constant_value(TypeChecker *checker, const Syntax *at,
                                 const UmlConstant *constant, const UmlType *hint) {
  if (checker->depth >= MAX_CONSTANT_DEPTH)
    return reject(checker, at, "the value of '%s' depends on itself", constant->name);
  TypeChecker inner = {.resolver = checker->resolver,
                       .symbols = checker->symbols,
                       .mode = CHECK_CONSTANT,
                       .text = constant->value.text,
                       .place = constant->value.place,
                       .subject = checker->subject,
                       .depth = checker->depth + 1};
  const Syntax *syntax = admit_text(checker, at, inner.text)
                             ? parse_expression(checker->resolver->scratch, inner.text)
                             : NULL;
  const bool takes_hint = hint && hint->enumeration;
  const ActionExpr *value =
      syntax ? check_expression(&inner, syntax, takes_hint ? hint : NULL) : NULL;
  if (value && value->kind == ACTION_LITERAL)
    return value;
  if (inner.problem.is_error)
    return reject(checker, at, "%s", inner.problem.cause);
  return not_understood(checker, at, "the constant '%s' is '%s', which is no value here",
                        constant->name, inner.text);
}

void bind_index(TypeChecker *checker, const UmlObject *object) {
  const Symbols *symbols = checker->symbols;
  const UmlAttribute *namesake =
      names_find(symbols->members->attributes, object_class(object), "index");
  if (object->population && !names_find(symbols->declarations->constants, NULL, "index") &&
      (!namesake || is_default_replaced(symbols, namesake)))
    bind_variable(checker, "index", new_literal(checker, integer_type, (gint32)object->position),
                  1);
}
