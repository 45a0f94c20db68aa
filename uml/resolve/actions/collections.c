#include "uml/resolve/actions/collections.h"

#include "uml/resolve/actions/choices.h"
#include "uml/resolve/actions/creation.h"
#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/lifetimes.h"
#include "uml/resolve/actions/names.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/symbols/types.h"
#include "uml/syntax/words.h"

enum { MAX_RANGE = 10000 };

static Collection *new_collection(const TypeChecker *checker, UmlType type) {
  Collection *collection = ARENA_NEW(checker->resolver->scratch, Collection);
  collection->type = type;
  return collection;
}

static void add_candidate(const TypeChecker *checker, Collection *collection,
                          const ActionExpr *value, const ActionExpr *presence) {
  const bool is_fixed = presence && presence->kind == ACTION_LITERAL;
  if (!is_fixed || presence->value)
    LIST_PUSH(checker->resolver->scratch, collection->candidates,
              ((Candidate){value, is_fixed ? NULL : presence}));
}

/* Null is no member of anything. */
static const ActionExpr *presence_of(const TypeChecker *checker, const ActionExpr *value) {
  const bool may_be_null = value->type.kind == UML_TYPE_REFERENCE && value->kind != ACTION_THIS;
  const ActionExpr *lives = new_life_test(checker, value);
  if (lives || !may_be_null)
    return lives;
  return new_operation(checker, OP_NE, boolean_type, value, new_literal(checker, value->type, 0));
}

static void add_value(const TypeChecker *checker, Collection *collection, const ActionExpr *value) {
  add_candidate(checker, collection, value, presence_of(checker, value));
}

static void add_all(const TypeChecker *checker, Collection *collection, const Collection *more) {
  FOR_EACH (const Candidate candidate, more->candidates)
    add_candidate(checker, collection, candidate.value, candidate.presence);
}

/* ---- Operations on sets ---- */

/* Adds the candidate where `other` has its value, or with `wanted` false where it has not. */
static bool add_if_among(TypeChecker *checker, const Syntax *at, Collection *collection,
                         Candidate candidate, const Collection *other, bool wanted) {
  const ActionExpr *test = collection_includes(checker, at, other, candidate.value);
  if (!test || !admit_syntax(checker, at, tree_size(test)))
    return false;
  test = wanted ? test : new_operation(checker, OP_NOT, boolean_type, test, NULL);
  add_candidate(checker, collection, candidate.value,
                test->kind == ACTION_LITERAL ? new_conjunction(checker, test, candidate.presence)
                                             : new_conjunction(checker, candidate.presence, test));
  return true;
}

const Collection *collection_within(TypeChecker *checker, const Syntax *at,
                                    const Collection *source, const Collection *other,
                                    bool wanted) {
  Collection *kept = new_collection(checker, source->type);
  kept->is_distinct = source->is_distinct;
  FOR_EACH (const Candidate candidate, source->candidates) {
    if (!add_if_among(checker, at, kept, candidate, other, wanted))
      return NULL;
  }
  return kept;
}

const Collection *collection_without_repeats(TypeChecker *checker, const Syntax *at,
                                             const Collection *source) {
  if (source->is_distinct)
    return source;
  Collection *kept = new_collection(checker, source->type);
  kept->is_distinct = true;
  Collection earlier = *source;
  for (guint i = 0; i < source->candidates.len; i++) {
    earlier.candidates.len = i;
    if (!add_if_among(checker, at, kept, source->candidates.items[i], &earlier, false))
      return NULL;
  }
  return kept;
}

const Collection *collection_union(TypeChecker *checker, const Syntax *at, const Collection *first,
                                   const Collection *second) {
  const bool is_wider = first->candidates.len == 0 ||
                        (second->candidates.len > 0 && !type_accepts(first->type, second->type));
  Collection *both = new_collection(checker, is_wider ? second->type : first->type);
  both->is_distinct = first->is_distinct && second->is_distinct;
  if (both->is_distinct)
    second = collection_within(checker, at, second, first, false);
  if (!second)
    return NULL;
  add_all(checker, both, first);
  add_all(checker, both, second);
  return both;
}

const Collection *check_operand(TypeChecker *checker, const Syntax *syntax, UmlType type,
                                bool admits_one) {
  const Collection *operand = find_collection(checker, syntax);
  if (!operand && admits_one && !checker->problem.at) {
    const ActionExpr *value = check_repeated(checker, syntax, type, 1);
    Collection *one = value ? new_collection(checker, value->type) : NULL;
    if (one)
      add_value(checker, one, value);
    operand = one;
  }
  if (operand && (operand->candidates.len == 0 || type_accepts(type, operand->type) ||
                  type_accepts(operand->type, type)))
    return operand;
  return not_understood(checker, syntax, "'%s' is no collection whose elements are each %s",
                        quote(checker, syntax), describe_type(checker->resolver, type));
}

/* ---- Sources ---- */

static const Collection *of_objects(TypeChecker *checker, const Syntax *at, UmlClass *class,
                                    UmlObject *const *objects, guint count) {
  Collection *collection = new_collection(checker, reference_type(class));
  collection->is_distinct = true;
  for (guint i = 0; i < count; i++) {
    if (objects[i]->is_created && checker->mode == CHECK_CONSTANT)
      continue;
    const ActionExpr *object = new_object_literal(checker, objects[i]);
    add_candidate(checker, collection, object, new_life_test(checker, object));
    if (checker->interaction && !objects[i]->is_created)
      LIST_PUSH(checker->resolver->scratch, checker->named, objects[i]);
  }
  return admit_syntax(checker, at, count) ? collection : NULL;
}

static const Collection *of_numbers(TypeChecker *checker, const Syntax *at, UmlType type,
                                    gint32 first, gint32 last) {
  if ((gint64)last - first >= MAX_RANGE)
    return reject(checker, at, "'%s' has more than %d values", quote(checker, at), MAX_RANGE);
  Collection *collection = new_collection(checker, type);
  collection->is_distinct = true;
  for (gint64 value = first; value <= last; value++)
    add_candidate(checker, collection, new_literal(checker, type, (gint32)value), NULL);
  return admit_syntax(checker, at, collection->candidates.len) ? collection : NULL;
}

static const Collection *of_range(TypeChecker *checker, const Syntax *range) {
  gint32 bounds[2];
  for (guint i = 0; i < 2; i++) {
    const Syntax *part = range->parts.items[i];
    const ActionExpr *bound = check_typed(checker, part, integer_type);
    if (!bound)
      return NULL;
    if (bound->kind != ACTION_LITERAL)
      return reject(checker, part, "the range cannot be bounded, since '%s' is not constant",
                    quote(checker, part));
    bounds[i] = bound->value;
  }
  return of_numbers(checker, range, integer_type, bounds[0], bounds[1]);
}

static const Collection *of_list(TypeChecker *checker, const Syntax *list) {
  Collection *collection = new_collection(checker, reference_type(NULL));
  for (guint i = 0; i < list->parts.len; i++) {
    const Syntax *part = list->parts.items[i];
    if (part->kind == SYNTAX_RANGE) {
      const Collection *range =
          i == 0 ? of_range(checker, part) : check_operand(checker, part, collection->type, false);
      if (!range)
        return NULL;
      collection->type = integer_type;
      add_all(checker, collection, range);
      continue;
    }
    checker->pinning++;
    const ActionExpr *value = check_expression(checker, part, i > 0 ? &collection->type : NULL);
    checker->pinning--;
    if (value && (i == 0 || (value->type.referent && type_accepts(value->type, collection->type))))
      collection->type = value->type;
    if (!value || !require_type(checker, part, value, collection->type))
      return NULL;
    add_value(checker, collection, value);
  }
  return list->value ? collection_without_repeats(checker, list, collection) : collection;
}

static const Collection *of_attribute(TypeChecker *checker, const Syntax *at,
                                      const ActionExpr *array) {
  const UmlAttribute *attribute = array->attribute;
  if (!admit_syntax(checker, at, attribute->length * tree_size(array)))
    return NULL;
  Collection *collection =
      new_collection(checker, attribute->set_of ? reference_type(attribute->set_of) : array->type);
  collection->set = attribute->set_of ? array : NULL;
  collection->is_distinct = attribute->set_of != NULL;
  for (guint i = 0; i < attribute->candidates.len; i++)
    add_candidate(checker, collection, new_object_literal(checker, attribute->candidates.items[i]),
                  new_element(checker, array, i));
  for (guint i = 0; !attribute->set_of && i < attribute->length; i++)
    add_value(checker, collection, new_element(checker, array, i));
  return collection;
}

/* NULL, with no problem, unless it names a class or an enumeration. */
static const Collection *of_type(TypeChecker *checker, const Syntax *name) {
  if (name->kind != SYNTAX_NAME || is_value_name(checker, name))
    return NULL;
  UmlType type = {.name = arena_strdup(checker->resolver->arena, name->name)};
  resolve_type(checker->symbols->declarations, &type);
  if (type.kind == UML_TYPE_INTEGER)
    return reject(checker, name, "'%s' cannot be bounded; write a range, such as '0..3'",
                  name->name);
  if (type.kind == UML_TYPE_BOOLEAN || type.kind == UML_TYPE_ENUMERATION)
    return of_numbers(checker, name, type, 0,
                      type.enumeration ? (gint32)type.enumeration->literals.len - 1 : 1);
  if (!type.referent)
    return NULL;
  UmlObjectList objects = {0};
  FOR_EACH (UmlObject *object, *objects_of(checker->symbols->objects, type.referent))
    LIST_PUSH(checker->resolver->scratch, objects, object);
  if (objects.len == 0)
    return not_understood(checker, name, "no object is of the class '%s'", name->name);
  return of_objects(checker, name, type.referent, objects.items, objects.len);
}

/* OCL's `including` and `excluding`. What is there already is not added again. */
static const Collection *with_or_without(TypeChecker *checker, const Collection *source,
                                         const Syntax *argument, bool is_added) {
  const ActionExpr *value = check_repeated(checker, argument, source->type, source->candidates.len);
  if (!value)
    return NULL;
  Collection *collection = new_collection(checker, source->type);
  collection->is_distinct = source->is_distinct;
  FOR_EACH (const Candidate candidate, source->candidates)
    add_candidate(
        checker, collection, candidate.value,
        new_conjunction(checker, candidate.presence,
                        new_operation(checker, OP_NE, boolean_type, candidate.value, value)));
  if (is_added)
    add_value(checker, collection, value);
  return collection;
}

static const Collection *combine(TypeChecker *checker, Word word, const Collection *source,
                                 const Syntax *argument) {
  const Collection *other = check_operand(checker, argument, source->type, false);
  if (!other)
    return NULL;
  return word == WORD_UNION ? collection_union(checker, argument, source, other)
                            : collection_within(checker, argument, source, other, true);
}

static const Collection *of_call(TypeChecker *checker, const Syntax *call) {
  const Syntax *callee = call->parts.items[0];
  const Word word = word_named(callee->name);
  const bool is_bare =
      word == WORD_ALL_INSTANCES || word == WORD_AS_SET || word == WORD_AS_SEQUENCE;
  if (callee->kind != SYNTAX_MEMBER || !word_gives_collection(word) ||
      call->parts.len != (is_bare ? 1U : 2U))
    return NULL;
  if (word == WORD_ALL_INSTANCES)
    return of_type(checker, callee->parts.items[0]);
  const Collection *source = find_collection(checker, callee->parts.items[0]);
  if (!source)
    return NULL;
  if (word == WORD_AS_SET)
    return collection_without_repeats(checker, call, source);
  if (word == WORD_AS_SEQUENCE) {
    Collection *sequence = new_collection(checker, source->type);
    add_all(checker, sequence, source);
    return sequence;
  }
  const Syntax *argument = call->parts.items[1];
  if (word == WORD_COLLECT)
    return map_collection(checker, source, argument, (UmlType){0}, NULL);
  if (word == WORD_SELECT || word == WORD_REJECT)
    return filter_collection(checker, source, argument, word == WORD_SELECT);
  if (word == WORD_UNION || word == WORD_INTERSECTION)
    return combine(checker, word, source, argument);
  return with_or_without(checker, source, argument, word == WORD_INCLUDING);
}

/* OCL's `peers.term`, for `peers->collect(term)`. A lifeline `p` is one member. */
static const Collection *of_navigation(TypeChecker *checker, const Syntax *member) {
  const Syntax *owner = member->parts.items[0];
  if (owner->kind == SYNTAX_NAME && checker->interaction &&
      names_find(checker->symbols->objects->by_lifeline, checker->interaction, owner->name))
    return NULL;
  const Collection *source = owner == checker->collection ? NULL : find_collection(checker, owner);
  const UmlAttribute *attribute =
      source && source->type.referent
          ? names_find(checker->symbols->members->attributes, source->type.referent, member->name)
          : NULL;
  if (!attribute || attribute->length > 0)
    return NULL;
  const Syntax *outer = checker->collection;
  const ActionExpr *outer_member = checker->member;
  Collection *values = new_collection(checker, attribute->type);
  for (guint i = 0; !checker->problem.at && i < source->candidates.len; i++) {
    checker->collection = owner;
    checker->member = source->candidates.items[i].value;
    const ActionExpr *value = check_expression(checker, member, NULL);
    if (value)
      add_candidate(checker, values, value,
                    new_conjunction(checker, source->candidates.items[i].presence,
                                    presence_of(checker, value)));
  }
  checker->collection = outer;
  checker->member = outer_member;
  return checker->problem.at ? NULL : values;
}

const UmlPopulation *find_population(const TypeChecker *checker, const Syntax *name) {
  const Names *populations = checker->symbols->objects->populations;
  if (name->kind != SYNTAX_NAME || is_value_name(checker, name))
    return NULL;
  return names_find(populations, NULL, name->name);
}

const Collection *find_collection(TypeChecker *checker, const Syntax *syntax) {
  switch (syntax->kind) {
  case SYNTAX_RANGE: return of_range(checker, syntax);
  case SYNTAX_LIST: return of_list(checker, syntax);
  case SYNTAX_CALL: return of_call(checker, syntax);
  default: break;
  }
  const UmlPopulation *population = find_population(checker, syntax);
  if (population)
    return of_objects(checker, syntax, object_class(population->members.items[0]),
                      population->members.items, population->members.len);
  if (syntax->kind == SYNTAX_MEMBER && word_named(syntax->name) == WORD_ALL_INSTANCES)
    return of_type(checker, syntax->parts.items[0]);
  checker->pinning++;
  const ActionExpr *array = find_whole_array(checker, syntax);
  checker->pinning--;
  if (array)
    return of_attribute(checker, syntax, array);
  return syntax->kind == SYNTAX_MEMBER ? of_navigation(checker, syntax) : NULL;
}

const Collection *check_domain(TypeChecker *checker, const Syntax *syntax) {
  const Collection *collection = find_collection(checker, syntax);
  if (!collection)
    collection = of_type(checker, syntax);
  if (collection || checker->problem.at)
    return collection;
  const Symbols *symbols = checker->symbols;
  const bool is_unknown = syntax->kind == SYNTAX_NAME && !is_value_name(checker, syntax);
  const char *meant =
      is_unknown ? names_suggest(symbols->declarations->classes, NULL, syntax->name) : NULL;
  if (meant)
    return undeclared(checker, syntax, meant);
  check_expression(checker, syntax, NULL);
  return not_understood(checker, syntax, "'%s' is no array, set, population, class or range",
                        quote(checker, syntax));
}

const ActionExpr *check_member(TypeChecker *checker, const Syntax *access,
                               const UmlPopulation *population) {
  const UmlObjectList *members = &population->members;
  checker->pinning++;
  const ActionExpr *index = check_typed(checker, access->parts.items[1], integer_type);
  checker->pinning--;
  const ActionExpr *null = new_literal(checker, members->items[0]->type, 0);
  if (!index)
    return NULL;
  if (index->kind != ACTION_LITERAL) {
    const Collection *all = find_collection(checker, access->parts.items[0]);
    return all ? select_candidate(checker, access, all, index, null) : NULL;
  }
  if ((guint32)index->value < members->len) {
    LIST_PUSH(checker->resolver->scratch, checker->named, members->items[index->value]);
    return new_object_literal(checker, members->items[index->value]);
  }
  return checker->dead > 0
             ? null
             : reject(checker, access, "'%s' has no member %d; its indices are from 0 to %u",
                      population->name, index->value, members->len - 1);
}

/* ---- Binding variables ---- */

typedef struct {
  const Collection *source;
  const Syntax *binder;
  UmlType type; /* of the body; opaque if any will do */
  Collection *values, *subjects;
} Mapping;

static bool add_body(TypeChecker *checker, const Mapping *mapping, const Syntax *body,
                     Candidate subject) {
  const ActionExpr *value = mapping->type.kind == UML_TYPE_OPAQUE
                                ? check_expression(checker, body, NULL)
                                : check_typed(checker, body, mapping->type);
  if (!value)
    return false;
  if (is_temporal(value) && subject.value && new_life_test(checker, subject.value))
    value = within_life(checker, body, subject.value, value);
  if (!value)
    return false;
  if (mapping->values->candidates.len == 0 || type_accepts(value->type, mapping->values->type))
    mapping->values->type = value->type;
  add_candidate(checker, mapping->values, value, subject.presence);
  if (mapping->subjects)
    add_candidate(checker, mapping->subjects, subject.value, subject.presence);
  return true;
}

/* In `a, b : D` both range over D. After an owner, a variable's type only describes it. */
static const Collection *domain_of(TypeChecker *checker, const Mapping *mapping, guint position) {
  const Syntax *binder = mapping->binder;
  if (mapping->source)
    return mapping->source;
  for (guint i = position; i < binder->parts.len; i++) {
    if (binder->parts.items[i]->parts.len > 0)
      return check_domain(checker, binder->parts.items[i]->parts.items[0]);
  }
  return not_understood(checker, binder, "'%s' ranges over nothing",
                        binder->parts.items[position]->name);
}

/* Binds the variables from `position` on, in every combination. */
static bool bind_from(TypeChecker *checker, const Mapping *mapping, guint position,
                      Candidate subject) {
  const Syntax *binder = mapping->binder;
  if (position == binder->parts.len)
    return add_body(checker, mapping, binder->parts.items[0], subject);
  const Collection *domain = domain_of(checker, mapping, position);
  if (domain && position == 1 && mapping->subjects)
    mapping->subjects->type = domain->type;
  const Variable *outer = checker->variables;
  bool is_sound = domain != NULL;
  for (guint i = 0; is_sound && i < domain->candidates.len; i++) {
    const Candidate candidate = domain->candidates.items[i];
    bind_variable(checker, binder->parts.items[position]->name, candidate.value,
                  tree_size(candidate.value));
    const guint before = mapping->values->candidates.len;
    is_sound =
        admit_syntax(checker, binder, 1) &&
        bind_from(checker, mapping, position + 1,
                  (Candidate){position == 1 ? candidate.value : subject.value,
                              new_conjunction(checker, subject.presence, candidate.presence)});
    checker->variables = outer;
    if (is_sound && position > 1 && mapping->values->candidates.len > before &&
        is_temporal(LIST_LAST(mapping->values->candidates).value) &&
        new_life_test(checker, candidate.value))
      is_sound = refuse_other_lives(checker, binder) != NULL;
  }
  return is_sound;
}

const Collection *map_collection(TypeChecker *checker, const Collection *source, const Syntax *body,
                                 UmlType type, Collection *subjects) {
  const Mapping mapping = {
      source, body, type,
      new_collection(checker, type.kind == UML_TYPE_OPAQUE ? integer_type : type), subjects};
  if (body->kind == SYNTAX_BINDER)
    return bind_from(checker, &mapping, 1, (Candidate){0}) ? mapping.values : NULL;
  if (!source || source->type.kind != UML_TYPE_REFERENCE)
    return not_understood(checker, body, "it names no variable, as 'x : Class | ...' does");
  if (subjects)
    subjects->type = source->type;
  const ActionExpr *outer = checker->iterated;
  bool is_sound = true;
  for (guint i = 0; is_sound && i < source->candidates.len; i++) {
    checker->iterated = source->candidates.items[i].value;
    is_sound = add_body(checker, &mapping, body, source->candidates.items[i]);
  }
  checker->iterated = outer;
  return is_sound ? mapping.values : NULL;
}

const Collection *filter_collection(TypeChecker *checker, const Collection *source,
                                    const Syntax *test, bool wanted) {
  Collection subjects = {0};
  checker->pinning++;
  const Collection *tests = map_collection(checker, source, test, boolean_type, &subjects);
  checker->pinning--;
  if (!tests)
    return NULL;

  Collection *kept = new_collection(checker, subjects.type);
  kept->is_distinct = source && source->is_distinct;
  for (guint i = 0; i < subjects.candidates.len; i++) {
    const Candidate outcome = tests->candidates.items[i];
    if (is_temporal(outcome.value))
      return reject(checker, test, "a temporal operator can lie only under 'forall' and 'exists'");
    const ActionExpr *passes =
        wanted ? outcome.value : new_operation(checker, OP_NOT, boolean_type, outcome.value, NULL);
    add_candidate(checker, kept, subjects.candidates.items[i].value,
                  new_conjunction(checker, outcome.presence, passes));
  }
  return kept;
}

/* ---- Questions ---- */

const ActionExpr *join_terms(const TypeChecker *checker, Operator op,
                             const ActionExpr *const *terms, guint count, const ActionExpr *none) {
  if (count <= 1)
    return count == 1 ? terms[0] : none;
  const guint half = count / 2;
  const ActionExpr *first = join_terms(checker, op, terms, half, none);
  return new_operation(checker, op, none->type, first,
                       join_terms(checker, op, terms + half, count - half, none));
}

const ActionExpr *collection_size(TypeChecker *checker, const Syntax *at,
                                  const Collection *collection) {
  const guint count = collection->candidates.len;
  const ActionExpr **terms = ARENA_ARRAY(checker->resolver->scratch, const ActionExpr *, count);
  const ActionExpr *zero = new_literal(checker, integer_type, 0);
  const ActionExpr *one = new_literal(checker, integer_type, 1);
  for (guint i = 0; i < count; i++) {
    const ActionExpr *presence = collection->candidates.items[i].presence;
    terms[i] = presence ? new_conditional(checker, at, presence, one, zero) : one;
  }
  return join_terms(checker, OP_ADD, terms, count, zero);
}

const ActionExpr *candidate_is(const TypeChecker *checker, Candidate candidate,
                               const ActionExpr *value) {
  const ActionExpr *is_equal = new_operation(checker, OP_EQ, boolean_type, value, candidate.value);
  return is_equal->kind == ACTION_LITERAL ? new_conjunction(checker, is_equal, candidate.presence)
                                          : new_conjunction(checker, candidate.presence, is_equal);
}

const ActionExpr *collection_includes(TypeChecker *checker, const Syntax *at,
                                      const Collection *collection, const ActionExpr *value) {
  LIST(const ActionExpr *) terms = {0};
  if (!admit_syntax(checker, at, collection->candidates.len))
    return NULL;
  FOR_EACH (const Candidate candidate, collection->candidates) {
    const ActionExpr *term = candidate_is(checker, candidate, value);
    if (term->kind != ACTION_LITERAL || term->value)
      LIST_PUSH(checker->resolver->scratch, terms, term);
  }
  return join_terms(checker, OP_OR, terms.items, terms.len, new_literal(checker, boolean_type, 0));
}

const ActionExpr *check_repeated(TypeChecker *checker, const Syntax *syntax, UmlType type,
                                 guint uses) {
  checker->pinning++;
  const ActionExpr *value = check_expression(checker, syntax, &type);
  checker->pinning--;
  /* An object of a general class may be one of the special class. */
  if (value && !(value->type.referent && type_accepts(value->type, type)))
    value = require_type(checker, syntax, value, type);
  return value && admit_syntax(checker, syntax,
                               (guint)MIN((guint64)tree_size(value) * uses, G_MAXUINT))
             ? value
             : NULL;
}
