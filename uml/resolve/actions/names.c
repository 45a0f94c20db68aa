#include "uml/resolve/actions/names.h"

#include "uml/resolve/actions/collections.h"
#include "uml/resolve/actions/constants.h"
#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/actions/parameters.h"
#include "uml/resolve/symbols/types.h"
#include "uml/syntax/words.h"

/* An attribute or parameter before its index is known, or else a finished value. */
typedef struct {
  const UmlAttribute *attribute;
  const ActionExpr *owner;
  const ActionExpr *value;
} Meaning;

static Meaning value_of(const ActionExpr *value) { return (Meaning){.value = value}; }

static bool may_imply_object(const TypeChecker *checker) {
  return checker->mode >= CHECK_CONDITION;
}

static const ActionExpr *name_object(TypeChecker *checker, UmlObject *object) {
  LIST_PUSH(checker->resolver->scratch, checker->named, object);
  return new_object_literal(checker, object);
}

static UmlObject *find_lifeline_object(const TypeChecker *checker, const char *name) {
  return checker->interaction
             ? names_find(checker->symbols->objects->by_lifeline, checker->interaction, name)
             : NULL;
}

static const ActionExpr *literal_of(const TypeChecker *checker, UmlEnumeration *enumeration,
                                    const char *name) {
  const UmlType type = {enumeration->name, NULL, enumeration, UML_TYPE_ENUMERATION};
  const char **entry = names_find(checker->symbols->declarations->literals, enumeration, name);
  return entry ? new_literal(checker, type, (gint32)(entry - enumeration->literals.items)) : NULL;
}

typedef bool ObjectTest(const TypeChecker *checker, const UmlObject *object, const char *name);

/* The only object that passes: among the lifelines if there are any. */
static UmlObject *only_object(const TypeChecker *checker, ObjectTest *passes, const char *name) {
  const UmlLifelineList *lifelines = checker->interaction ? &checker->interaction->lifelines : NULL;
  const UmlObjectList *all = &checker->resolver->model->objects;
  UmlObject *found = NULL;
  for (guint i = 0; i < (lifelines ? lifelines->len : all->len); i++) {
    UmlObject *object = lifelines ? lifelines->items[i]->object : all->items[i];
    if (!passes(checker, object, name))
      continue;
    if (found)
      return NULL;
    found = object;
  }
  return found;
}

static bool has_attribute(const TypeChecker *checker, const UmlObject *object, const char *name) {
  return names_find(checker->symbols->members->attributes, object_class(object), name) != NULL;
}

static bool has_state(const TypeChecker *checker, const UmlObject *object, const char *path) {
  guint matches = 0;
  find_state(checker->resolver, checker->symbols->states, object_class(object), path, &matches);
  return matches > 0;
}

static const char *suggest_name(const TypeChecker *checker, const char *name, const UmlType *hint) {
  const Symbols *symbols = checker->symbols;
  for (const Variable *variable = checker->variables; variable; variable = variable->outer) {
    if (is_near_miss(name, variable->name))
      return variable->name;
  }
  const char *meant = names_suggest(symbols->members->attributes, checker->class, name);
  if (!meant && hint && hint->enumeration)
    meant = names_suggest(symbols->declarations->literals, hint->enumeration, name);
  const char *parameter = names_suggest(symbols->triggers->parameters, checker->class, name);
  if (!meant && parameter &&
      (find_trigger_parameter(checker, parameter) || find_distant_parameter(checker, parameter)))
    meant = parameter;
  if (!meant)
    meant = names_suggest(symbols->declarations->constants, NULL, name);
  if (!meant && !hint)
    meant = names_suggest(symbols->declarations->literals, NULL, name);
  if (!meant && (!hint || hint->kind == UML_TYPE_REFERENCE))
    meant = names_suggest(symbols->objects->by_name, NULL, name);
  return meant;
}

static UmlObject *find_by_alias(const TypeChecker *checker, const char *name) {
  for (guint i = 0; checker->interaction && i < checker->interaction->lifelines.len; i++) {
    UmlLifeline *lifeline = checker->interaction->lifelines.items[i];
    if (lifeline->object && g_strcmp0(lifeline->alias, name) == 0) {
      lifeline->is_alias_used = true;
      return lifeline->object;
    }
  }
  return NULL;
}

static Meaning find_global(TypeChecker *checker, const Syntax *syntax, const UmlType *hint) {
  const Symbols *symbols = checker->symbols;
  const char *name = syntax->name;
  const ActionExpr *literal =
      hint && hint->enumeration ? literal_of(checker, hint->enumeration, name) : NULL;
  if (literal)
    return value_of(literal);
  const UmlConstant *constant = names_find(symbols->declarations->constants, NULL, name);
  if (constant)
    return value_of(constant_value(checker, syntax, constant, hint));
  if (names_find(symbols->objects->populations, NULL, name) &&
      !names_find(symbols->objects->by_name, NULL, name))
    return value_of(
        reject(checker, syntax, "'%s' is a population; name a member, as in '%s[0]'", name, name));
  UmlObject *object_named = find_object(symbols->declarations, symbols->objects, name);
  if (object_named && (!hint || hint->kind == UML_TYPE_REFERENCE))
    return value_of(name_object(checker, object_named));
  const ElementList *enumerations = names_all(symbols->declarations->literals, NULL, name);
  if (enumerations->len > 0 && (!hint || hint->enumeration))
    return value_of(literal_of(checker, enumerations->items[0], name));
  if (checker->mode == CHECK_PROPERTY && g_str_equal(name, "deadlock"))
    return value_of(new_action_expr(checker, ACTION_DEADLOCK, boolean_type));
  UmlObject *object = may_imply_object(checker) ? only_object(checker, has_attribute, name) : NULL;
  if (object)
    return (Meaning){names_find(symbols->members->attributes, object_class(object), name),
                     name_object(checker, object), NULL};
  if (enumerations->len > 0 && hint->kind != UML_TYPE_BOOLEAN)
    return value_of(literal_of(checker, enumerations->items[0], name));
  /* Where a truth value is wanted, a lone word is likely to be prose. */
  if (object_named && object_class(object_named)->machine && checker->mode != CHECK_CONSTANT &&
      hint->kind != UML_TYPE_BOOLEAN &&
      !names_find(symbols->triggers->parameters, checker->class, name))
    return value_of(name_object(checker, object_named));
  const UmlAttribute *elsewhere = names_only(symbols->members->constants, NULL, name);
  if (elsewhere && !names_find(symbols->triggers->parameters, checker->class, name))
    return (Meaning){.attribute = elsewhere};
  UmlObject *aliased =
      !hint || hint->kind == UML_TYPE_REFERENCE ? find_by_alias(checker, name) : NULL;
  if (aliased)
    return value_of(name_object(checker, aliased));
  if (checker->transition && names_find(symbols->triggers->parameters, checker->class, name))
    return value_of(not_understood(
        checker, syntax, "'%s' is a parameter of a signal that does not trigger this transition",
        name));
  if (names_find(symbols->declarations->classes, NULL, name) ||
      names_find(symbols->signals->by_name, NULL, name) || enumerations->len > 0)
    return value_of(not_understood(checker, syntax, "'%s' has no value here", name));
  return value_of(undeclared(checker, syntax, suggest_name(checker, name, hint)));
}

static Meaning find_name(TypeChecker *checker, const Syntax *syntax, const UmlType *hint) {
  const char *name = syntax->name;
  for (const Variable *variable = checker->variables; variable; variable = variable->outer) {
    if (!g_str_equal(variable->name, name))
      continue;
    if (!variable->value)
      return value_of(not_understood(checker, syntax, "the value of '%s' is not known", name));
    return value_of(admit_syntax(checker, syntax, variable->size) ? variable->value : NULL);
  }
  const UmlAttribute *of_iterated = checker->iterated
                                        ? names_find(checker->symbols->members->attributes,
                                                     checker->iterated->type.referent, name)
                                        : NULL;
  if (of_iterated)
    return (Meaning){of_iterated, checker->iterated, NULL};
  const UmlAttribute *attribute = find_trigger_parameter(checker, name);
  const bool wants_object = !attribute && (!hint || hint->kind == UML_TYPE_REFERENCE);
  UmlObject *lifeline = wants_object ? find_lifeline_object(checker, name) : NULL;
  if (lifeline)
    return value_of(name_object(checker, lifeline));
  if (!attribute)
    attribute = names_find(checker->symbols->members->attributes, checker->class, name);
  if (!attribute)
    attribute = find_distant_parameter(checker, name);
  return attribute ? (Meaning){attribute, checker->self, NULL} : find_global(checker, syntax, hint);
}

bool is_value_name(const TypeChecker *checker, const Syntax *syntax) {
  if (syntax->kind != SYNTAX_NAME)
    return false;
  for (const Variable *variable = checker->variables; variable; variable = variable->outer) {
    if (g_str_equal(variable->name, syntax->name))
      return true;
  }
  return names_find(checker->symbols->members->attributes, checker->class, syntax->name) ||
         find_trigger_parameter(checker, syntax->name);
}

/* `sig.x`, or what some tools call the message at hand. */
static const UmlAttribute *find_qualified_parameter(const TypeChecker *checker,
                                                    const Syntax *member) {
  static const char *const words[] = {"sigdata", "event", "evt", "msg", "param", "params", NULL};
  const char *qualifier = member->parts.items[0]->name;
  if (!g_strv_contains(words, qualifier) &&
      !names_find(checker->symbols->triggers->taken, checker->class, qualifier))
    return NULL;
  return find_message_parameter(checker, member->name);
}

/* `Color.RED`, `Class.attribute`, `sig.parameter`. False if the member is none of them. */
static bool find_qualified(TypeChecker *checker, const Syntax *member, Meaning *meaning) {
  const Symbols *symbols = checker->symbols;
  const Syntax *qualifier = member->parts.items[0];
  if ((qualifier->kind != SYNTAX_NAME && qualifier->kind != SYNTAX_MEMBER) ||
      is_value_name(checker, qualifier))
    return false;
  const ElementList *enumerations =
      names_all(symbols->declarations->enumerations, NULL, qualifier->name);
  FOR_EACH (UmlEnumeration *enumeration, *enumerations) {
    *meaning = value_of(literal_of(checker, enumeration, member->name));
    if (meaning->value)
      return true;
  }
  if (qualifier->kind != SYNTAX_NAME)
    return false;
  if (enumerations->len > 0) {
    undeclared(
        checker, member,
        names_suggest(symbols->declarations->literals, enumerations->items[0], member->name));
    return true;
  }
  const UmlClass *class = names_find(symbols->declarations->classes, NULL, qualifier->name);
  const UmlAttribute *attribute = names_find(symbols->members->attributes, class, member->name);
  if (attribute && !attribute->is_static &&
      !(attribute->is_constant &&
        !find_object(symbols->declarations, symbols->objects, qualifier->name)))
    return false;
  meaning->attribute = attribute ? attribute : find_qualified_parameter(checker, member);
  meaning->owner = attribute ? NULL : checker->self;
  return meaning->attribute != NULL;
}

static Meaning find_meaning(TypeChecker *checker, const Syntax *syntax, const UmlType *hint);

static const UmlAttribute *find_array(TypeChecker *checker, const Syntax *syntax) {
  if (syntax->kind != SYNTAX_NAME && syntax->kind != SYNTAX_MEMBER)
    return NULL;
  const Problem before = checker->problem;
  const UmlAttribute *attribute = find_meaning(checker, syntax, NULL).attribute;
  checker->problem = before;
  return attribute && attribute->length > 0 ? attribute : NULL;
}

const ActionExpr *find_whole_array(TypeChecker *checker, const Syntax *syntax) {
  if (syntax->kind != SYNTAX_NAME && syntax->kind != SYNTAX_MEMBER)
    return NULL;
  const Problem before = checker->problem;
  const Meaning meaning = find_meaning(checker, syntax, NULL);
  const UmlAttribute *attribute = meaning.attribute;
  checker->problem = before;
  if (!attribute || attribute->length == 0 || attribute->is_port ||
      attribute->type.kind == UML_TYPE_OPAQUE || (!meaning.owner && !attribute->is_static))
    return NULL;
  ActionExpr *array = new_action_expr(checker, ACTION_ATTRIBUTE, attribute->type);
  array->attribute = attribute;
  array->operands[0] = attribute->is_static ? NULL : meaning.owner;
  return array;
}

/* OCL 1's `peers->size`, `isEmpty` and `notEmpty`. NULL for any other member. */
static const ActionExpr *ask_without_brackets(TypeChecker *checker, const Syntax *member) {
  const Word word = word_named(member->name);
  const Collection *members = word >= WORD_SIZE && word <= WORD_NOT_EMPTY
                                  ? find_collection(checker, member->parts.items[0])
                                  : NULL;
  if (!members ||
      names_find(checker->symbols->members->attributes, members->type.referent, member->name))
    return NULL;
  const ActionExpr *size = collection_size(checker, member, members);
  return word == WORD_SIZE
             ? size
             : new_operation(checker, word == WORD_IS_EMPTY ? OP_EQ : OP_NE, boolean_type, size,
                             new_literal(checker, integer_type, 0));
}

static Meaning find_member(TypeChecker *checker, const Syntax *member) {
  Meaning meaning = {0};
  if (find_qualified(checker, member, &meaning))
    return meaning;
  const Syntax *qualifier = member->parts.items[0];
  const bool is_length = g_str_equal(member->name, "length");
  const UmlAttribute *array = is_length ? find_array(checker, qualifier) : NULL;
  const Collection *members =
      is_length && (!array || array->set_of) ? find_collection(checker, qualifier) : NULL;
  if (members)
    return value_of(collection_size(checker, member, members));
  if (array)
    return value_of(new_literal(checker, integer_type, (gint32)array->length));
  const ActionExpr *answer = ask_without_brackets(checker, member);
  if (answer)
    return value_of(answer);
  const ActionExpr *owner = check_owner(checker, qualifier, false);
  if (!owner)
    return value_of(NULL);
  Names *attributes = checker->symbols->members->attributes;
  const UmlClass *class = owner->type.referent;
  const UmlAttribute *attribute = names_find(attributes, class, member->name);
  if (attribute)
    return (Meaning){attribute, owner, NULL};
  /* A part that was named after its whole, since another has its name. */
  UmlObject *part = names_find(checker->symbols->objects->by_name, NULL, quote(checker, member));
  if (part)
    return value_of(name_object(checker, part));
  return value_of(undeclared(checker, member, names_suggest(attributes, class, member->name)));
}

static Meaning find_meaning(TypeChecker *checker, const Syntax *syntax, const UmlType *hint) {
  if (!admit_syntax(checker, syntax, 1))
    return value_of(NULL);
  if (syntax->kind == SYNTAX_NAME)
    return find_name(checker, syntax, hint);
  return find_member(checker, syntax);
}

static bool has_fixed_value(const TypeChecker *checker, const UmlAttribute *attribute) {
  return attribute->is_constant && attribute->initial.len > 0 &&
         attribute->type.kind != UML_TYPE_REFERENCE &&
         !is_default_replaced(checker->symbols, attribute);
}

static const ActionExpr *read_parameter(const TypeChecker *checker, const UmlAttribute *parameter) {
  ActionExpr *expr = new_action_expr(checker, ACTION_PARAMETER, parameter->type);
  expr->name = parameter->name;
  return expr;
}

static const ActionExpr *read_attribute(TypeChecker *checker, const Syntax *syntax, Meaning meaning,
                                        const ActionExpr *index) {
  const UmlAttribute *attribute = meaning.attribute;
  const bool has_known_index = !index || (index->kind == ACTION_LITERAL && index->value >= 0 &&
                                          (guint)index->value < attribute->length);
  const bool cannot_fail = !meaning.owner || meaning.owner->kind != ACTION_ATTRIBUTE;
  if (has_known_index && cannot_fail &&
      (checker->mode == CHECK_CONSTANT || has_fixed_value(checker, attribute)))
    return default_value(checker, syntax, attribute, index ? (guint)index->value : 0);
  if (!meaning.owner && !attribute->is_static)
    return reject(checker, syntax, "'%s' is not static, so it needs an object", attribute->name);
  ActionExpr *expr = new_action_expr(checker, ACTION_ATTRIBUTE, attribute->type);
  expr->attribute = attribute;
  expr->operands[0] = attribute->is_static ? NULL : meaning.owner;
  expr->operands[1] = index;
  return expr;
}

/* `forks[0]` may be the name of an object that is a part. */
static const ActionExpr *find_indexed_part(TypeChecker *checker, const Syntax *syntax) {
  if (syntax->kind != SYNTAX_INDEX || is_value_name(checker, syntax->parts.items[0]))
    return NULL;
  UmlObject *part = names_find(checker->symbols->objects->by_name, NULL, quote(checker, syntax));
  return part ? name_object(checker, part) : NULL;
}

const ActionExpr *check_access(TypeChecker *checker, const Syntax *syntax, const UmlType *hint,
                               bool is_target) {
  const ActionExpr *part = find_indexed_part(checker, syntax);
  if (part)
    return part;
  const UmlPopulation *population =
      syntax->kind == SYNTAX_INDEX ? find_population(checker, syntax->parts.items[0]) : NULL;
  if (population)
    return check_member(checker, syntax, population);
  const bool is_indexed = syntax->kind == SYNTAX_INDEX;
  const Syntax *named = is_indexed ? syntax->parts.items[0] : syntax;
  const Meaning meaning = find_meaning(checker, named, is_indexed ? NULL : hint);
  const UmlAttribute *attribute = meaning.attribute;
  if (!attribute)
    return meaning.value && is_indexed ? reject(checker, named, "'%s' is no array", named->name)
                                       : meaning.value;
  if (hint && (is_target || (!attribute->owner && hint->kind != UML_TYPE_REFERENCE)))
    infer_type(checker, attribute, *hint);
  if (attribute->type.kind == UML_TYPE_OPAQUE)
    return not_understood(checker, named, "'%s' is %s, whose values are not modelled", named->name,
                          describe_type(checker->resolver, attribute->type));
  if (attribute->set_of)
    return not_understood(checker, named,
                          "'%s' is a set, which has no order and is no single value", named->name);
  if (is_indexed && attribute->length == 0)
    return reject(checker, named, "'%s' is no array", named->name);
  if (!is_indexed && attribute->length > 0 && !attribute->is_port)
    return reject(checker, named, "'%s' is an array, and needs an index", named->name);
  if (is_target && attribute->is_constant && attribute->initial.len > 0)
    return reject(checker, named, "'%s' is a constant", named->name);
  if (!attribute->owner)
    return read_parameter(checker, attribute);
  if (checker->state && !is_target && syntax->kind == SYNTAX_NAME)
    warn_of_hidden_parameter(checker, syntax);
  const ActionExpr *index = NULL;
  if (attribute->length > 0) {
    index = is_indexed ? check_typed(checker, syntax->parts.items[1], integer_type)
                       : new_literal(checker, integer_type, 0);
    if (!index)
      return NULL;
  }
  return read_attribute(checker, syntax, meaning, index);
}

const ActionExpr *check_owner(TypeChecker *checker, const Syntax *syntax, bool needs_object) {
  if (syntax == checker->collection)
    return checker->member;
  const UmlAttribute *array = syntax->kind == SYNTAX_NAME ? find_array(checker, syntax) : NULL;
  const UmlType any_object = reference_type(NULL);
  const ActionExpr *owner =
      array && !array->is_port ? NULL : check_expression(checker, syntax, &any_object);
  if (owner && owner->type.kind == UML_TYPE_REFERENCE)
    return owner;
  if (needs_object && array && !array->is_port && !array->set_of &&
      array->type.kind != UML_TYPE_OPAQUE)
    return reject(checker, syntax, "'%s' is an array, where an object is needed", syntax->name);
  if (needs_object && owner)
    return reject(checker, syntax, "'%s' is %s, where an object is needed", quote(checker, syntax),
                  describe_type(checker->resolver, owner->type));
  return not_understood(checker, syntax, "'%s' is no object", quote(checker, syntax));
}

const ActionExpr *implied_object(TypeChecker *checker, const Syntax *test) {
  if (checker->iterated)
    return checker->iterated;
  UmlObject *object = !checker->self && may_imply_object(checker)
                          ? only_object(checker, has_state, test->name)
                          : NULL;
  if (object)
    return name_object(checker, object);
  return checker->self ? checker->self
                       : not_understood(checker, test, "it does not say which object is meant");
}
