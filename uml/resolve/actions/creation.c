#include "uml/resolve/actions/creation.h"

#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/symbols/types.h"

static void put_before(const TypeChecker *checker, const Syntax *at, const ActionStmt *stmt) {
  LIST_PUSH(checker->resolver->scratch, *checker->pins, ((Pin){at, checker->variables, stmt}));
}

/* NULL unless the text is this language's way to create an object. */
static UmlClass *created_class(const TypeChecker *checker, const Syntax *creation) {
  const Syntax *call = creation->parts.items[0];
  UmlClass *class =
      names_find(checker->symbols->declarations->classes, NULL, call->parts.items[0]->name);
  for (guint i = 1; i < call->parts.len; i++)
    class = call->parts.items[i]->label ? class : NULL;
  return class && class->is_created ? class : NULL;
}

/* An argument is read before the object is there, and stored after. */
static const ActionStmt *check_initialiser(TypeChecker *checker, const Syntax *argument,
                                           const ActionExpr *object) {
  const Names *attributes = checker->symbols->members->attributes;
  const UmlClass *class = object->type.referent;
  const UmlAttribute *attribute = names_find(attributes, class, argument->label);
  if (!attribute)
    return reject(checker, argument, "'%s' has no attribute '%s'", class->name, argument->label);
  if (attribute->length > 0 || attribute->is_static || attribute->is_constant || attribute->is_port)
    return reject(checker, argument,
                  "'new' cannot set '%s', which is an array, a set, a port, static or read-only",
                  attribute->name);
  if (g_hash_table_contains(checker->symbols->inference->untyped, attribute)) {
    const ActionExpr *sample = check_expression(checker, argument, NULL);
    if (sample && (sample->type.kind != UML_TYPE_REFERENCE || sample->type.referent))
      infer_type(checker, attribute, sample->type);
  }
  if (attribute->type.kind == UML_TYPE_OPAQUE)
    return new_action_stmt(checker, ACTION_BLOCK, argument);
  const ActionExpr *value = check_typed(checker, argument, attribute->type);
  if (!value)
    return NULL;
  const ActionExpr *stored = new_variable(checker, attribute->name, attribute->type);
  put_before(checker, NULL, new_assignment(checker, argument, stored, value));
  ActionExpr *target = new_action_expr(checker, ACTION_ATTRIBUTE, attribute->type);
  target->attribute = attribute;
  target->operands[0] = object;
  return new_assignment(checker, argument, target, stored);
}

static bool hoist(TypeChecker *checker, const Syntax *creation, UmlClass *class) {
  const Syntax *call = creation->parts.items[0];
  ActionStmt *create = new_action_stmt(checker, ACTION_CREATE, creation);
  create->target = new_variable(checker, "new", reference_type(class));
  ActionStmt *initialisers = new_action_stmt(checker, ACTION_BLOCK, creation);
  for (guint i = 1; i < call->parts.len; i++) {
    const ActionStmt *initialiser =
        check_initialiser(checker, call->parts.items[i], create->target);
    if (!initialiser)
      return false;
    append_stmt(checker, initialisers, initialiser);
  }
  put_before(checker, creation, create);
  put_before(checker, NULL, initialisers);
  return true;
}

/* Each part of these is evaluated just once. */
static bool evaluates_all_parts(const Syntax *syntax) {
  static const SyntaxKind kinds[] = {SYNTAX_ASSIGN, SYNTAX_DECLARE,    SYNTAX_RETURN,
                                     SYNTAX_SEND,   SYNTAX_EXPRESSION, SYNTAX_CALL,
                                     SYNTAX_MEMBER, SYNTAX_LIST,       SYNTAX_NEW};
  for (guint i = 0; i < G_N_ELEMENTS(kinds); i++) {
    if (syntax->kind == kinds[i])
      return true;
  }
  return false;
}

bool hoist_creations(TypeChecker *checker, const Syntax *statement) {
  if (!checker->resolver->model->creation || checker->mode != CHECK_BEHAVIOR ||
      !evaluates_all_parts(statement))
    return true;
  FOR_EACH (const Syntax *part, statement->parts) {
    if (!hoist_creations(checker, part))
      return false;
  }
  UmlClass *class = statement->kind == SYNTAX_NEW ? created_class(checker, statement) : NULL;
  return !class || hoist(checker, statement, class);
}

const ActionExpr *check_creation(TypeChecker *checker, const Syntax *creation) {
  if (!created_class(checker, creation))
    return not_understood(checker, creation,
                          "'new' takes a class that has a state machine, and arguments that name "
                          "its attributes");
  for (guint i = 0; checker->pins && i < checker->pins->len; i++) {
    if (checker->pins->items[i].at == creation)
      return checker->pins->items[i].assignment->target;
  }
  return reject(checker, creation,
                "'new' can only be a statement, or a whole value or argument in one");
}

const ActionStmt *check_deletion(TypeChecker *checker, const Syntax *deletion) {
  const Syntax *operand = deletion->parts.items[0];
  if (!checker->resolver->model->creation)
    return not_understood(checker, deletion, "only a class that 'new' creates can be deleted");
  const ActionExpr *object = check_typed(checker, operand, reference_type(NULL));
  if (!object)
    return NULL;
  const UmlClass *class = object->type.referent;
  bool is_mortal = class && class->has_mortals;
  FOR_EACH (const UmlObject *candidate, *objects_of(checker->symbols->objects, class))
    is_mortal = is_mortal && object_class(candidate)->is_created;
  if (!is_mortal)
    return not_understood(checker, deletion, "only a class that 'new' creates can be deleted");
  ActionStmt *stmt = new_action_stmt(checker, ACTION_DELETE, deletion);
  stmt->value = object;
  return stmt;
}

const ActionExpr *new_life_test(const TypeChecker *checker, const ActionExpr *object) {
  const UmlClass *class = object->type.referent;
  if (checker->mode == CHECK_CONSTANT || !class || !class->has_mortals)
    return NULL;
  ActionExpr *test = new_action_expr(checker, ACTION_IS_ALIVE, boolean_type);
  test->operands[0] = object;
  return test;
}
