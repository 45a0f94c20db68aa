#include "uml/resolve/scenarios/properties.h"

#include "uml/resolve/actions/creation.h"
#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/lifetimes.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/symbols/types.h"

#include <string.h>

static guint count_temporal(const Syntax *syntax, guint *budget) {
  guint count = syntax->kind == SYNTAX_TEMPORAL;
  FOR_EACH (const Syntax *part, syntax->parts) {
    if (*budget == 0)
      break;
    --*budget;
    count += count_temporal(part, budget);
  }
  return count;
}

/* `<->` shares its operands, so a tree can be far larger than its text. */
static guint temporal_operators(const Syntax *syntax) {
  guint budget = 1000000;
  return count_temporal(syntax, &budget);
}

/* Whether the outermost operator is the word `implies`, which the parser writes as `!p || q`. */
static bool is_implies(const char *text, const Syntax *syntax) {
  if (syntax->kind != SYNTAX_OPERATOR || syntax->op != OP_OR)
    return false;
  const Syntax *negation = syntax->parts.items[0];
  if (negation->kind != SYNTAX_OPERATOR || negation->op != OP_NOT)
    return false;
  const char *after = text + negation->parts.items[0]->end;
  return g_str_has_prefix(after + strspn(after, " \t\r\n"), "implies");
}

/* Hugo/RT reads `G p implies q` as G (p implies q), and so do we where G comes
 * first and is the only temporal operator: nobody asks for q in the first configuration. */
static const Syntax *read_formula(TypeChecker *checker) {
  Arena *scratch = checker->resolver->scratch;
  const Syntax *syntax = parse_formula(scratch, checker->text);
  const char *text = checker->text + strspn(checker->text, " \t\r\n");
  if (text[0] == 'G' && (text[1] == ' ' || text[1] == '(') && is_implies(checker->text, syntax) &&
      temporal_operators(syntax) == 1) {
    const char *end = strchr(text, ';');
    checker->text =
        arena_printf(scratch, "G (%.*s)", end ? (int)(end - text - 1) : G_MAXINT, text + 1);
    syntax = parse_formula(scratch, checker->text);
  }
  return syntax;
}

/* OCL puts `context C inv name:` before an invariant. */
static const char *skip_ocl_heading(const char *text) {
  if (!text)
    return "";
  const char *start = text + strspn(text, " \t\r\n");
  const char *keyword = g_str_has_prefix(start, "context ") ? strstr(start, "inv") : start;
  const bool has_heading =
      keyword && (g_str_has_prefix(keyword, "inv:") || g_str_has_prefix(keyword, "inv "));
  const char *colon = has_heading ? strchr(keyword, ':') : NULL;
  return colon ? colon + 1 : text;
}

static const Syntax *decide_kind(TypeChecker *checker, UmlProperty *property,
                                 const Syntax *syntax) {
  const bool is_always = syntax->kind == SYNTAX_TEMPORAL && g_str_equal(syntax->name, "AG");
  if (is_always || (syntax->kind == SYNTAX_TEMPORAL && g_str_equal(syntax->name, "EF"))) {
    property->kind = is_always ? UML_PROPERTY_INVARIANT : UML_PROPERTY_REACHABLE;
    syntax = syntax->parts.items[0];
  } else if (property->kind != UML_PROPERTY_REACHABLE && temporal_operators(syntax) > 0) {
    property->kind = UML_PROPERTY_LTL;
  }
  if (property->kind != UML_PROPERTY_LTL && temporal_operators(syntax) > 0)
    return not_understood(checker, syntax, "of CTL, only 'AG p' and 'EF p' are checked");
  return syntax;
}

/* Hugo/RT's `fail` is true once an assertion has failed. Only `AG not fail` is read, since no
 * configuration follows such a step here. */
static bool denies_failure(const TypeChecker *checker, const UmlProperty *property) {
  const Syntax *at = checker->problem.at;
  return at && !checker->problem.is_error && at->kind == SYNTAX_NAME &&
         g_str_equal(at->name, "fail") && property->kind != UML_PROPERTY_REACHABLE &&
         g_regex_match_simple("^\\s*(AG|G)[\\s(]*(not\\b|!)[\\s(]*fail[\\s);]*$", checker->text, 0,
                              0);
}

/* An object that is created or deleted is asked only while it lives. */
static const ActionExpr *check_for_one(TypeChecker *checker, const Syntax *syntax, Operator op,
                                       const UmlObject *object) {
  checker->class = object_class(object);
  checker->self = new_object_literal(checker, object);
  const ActionExpr *formula = check_typed(checker, syntax, boolean_type);
  const ActionExpr *lives =
      checker->class->is_created ? new_life_test(checker, checker->self) : NULL;
  if (!formula || !lives)
    return formula;
  if (is_temporal(formula)) {
    formula = within_life(checker, syntax, checker->self, formula);
    return formula ? from_each_creation(checker, lives, formula, true) : NULL;
  }
  const ActionExpr *is_absent = new_operation(checker, OP_NOT, boolean_type, lives, NULL);
  return op == OP_OR
             ? new_conjunction(checker, lives, formula)
             : with_source(checker, new_operation(checker, OP_OR, boolean_type, is_absent, formula),
                           checker->class);
}

/* Halves keep the formula shallow for a class with many objects. */
static const ActionExpr *check_for_each(TypeChecker *checker, const Syntax *syntax, Operator op,
                                        void *const *objects, guint count) {
  if (count == 1)
    return check_for_one(checker, syntax, op, objects[0]);
  const guint half = count / 2;
  const ActionExpr *first = check_for_each(checker, syntax, op, objects, half);
  const ActionExpr *second =
      first ? check_for_each(checker, syntax, op, objects + half, count - half) : NULL;
  return second ? new_operation(checker, op, boolean_type, first, second) : NULL;
}

static const ActionExpr *check_property(TypeChecker *checker, UmlProperty *property) {
  const Syntax *syntax = decide_kind(checker, property, read_formula(checker));
  if (!syntax)
    return NULL;
  if (!property->context)
    return check_typed(checker, syntax, boolean_type);
  const ElementList *objects = objects_of(checker->symbols->objects, property->context);
  if (objects->len == 0)
    return not_understood(checker, syntax, "no object is of the class '%s'",
                          property->context->name);
  return check_for_each(checker, syntax, property->kind == UML_PROPERTY_REACHABLE ? OP_OR : OP_AND,
                        objects->items, objects->len);
}

/* False for a constraint that is no property. */
static bool resolve_property(Resolver *resolver, const Symbols *symbols, DataFlow *flow,
                             UmlProperty *property, const Names *taken) {
  UmlExpression *formula = &property->formula;
  property->context = canonical(symbols->declarations, property->context);
  if (!property->name || !*property->name)
    property->name = shown(tidy_name(resolver->arena, formula->text));
  property->name = unique_name(resolver, taken, NULL, property->name);
  TypeChecker checker = {.resolver = resolver,
                         .symbols = symbols,
                         .mode = CHECK_PROPERTY,
                         .text = skip_ocl_heading(formula->text),
                         .place = formula->place,
                         .subject =
                             arena_printf(resolver->scratch, "the property '%s'", property->name)};
  formula->expr = check_property(&checker, property);
  note_condition(resolver, flow, formula->expr);
  property->denies_failure = denies_failure(&checker, property);
  if (property->denies_failure)
    return true;
  const Problem problem = checker.problem;
  const bool is_other_ctl = problem.at && problem.at->kind == SYNTAX_TEMPORAL &&
                            !problem.is_error && strlen(problem.at->name) == 2;
  if (property->is_required && !is_other_ctl) {
    report_problem(&checker, NULL, NULL);
  } else if (problem.is_error) {
    Diagnostics *outer = begin_deferring(resolver);
    report_problem(&checker, NULL, NULL);
    end_deferring(resolver, outer, &property->problems);
  } else if (problem.at) {
    diagnose_warning(resolver->diagnostics, formula->place,
                     "the constraint '%s' is not checked: %s", property->name, problem.cause)
        ->hint = g_strcmp0(problem.at->name, "fail") == 0
                     ? "of formulas with Hugo/RT's 'fail', only 'AG not fail' is checked"
                     : NULL;
    if (!property->is_meant && !property->is_required)
      return false;
    property->unchecked = arena_printf(
        resolver->arena, "%s%s", is_other_ctl ? "" : "it cannot be read, since ", problem.cause);
  }
  return true;
}

void resolve_properties(Resolver *resolver, const Symbols *symbols, DataFlow *flow) {
  UmlModel *model = resolver->model;
  guint kept = 0;
  Names *taken = names_new(resolver->scratch);
  FOR_EACH (UmlProperty *property, model->properties) {
    if (!resolve_property(resolver, symbols, flow, property, taken))
      continue;
    model->properties.items[kept++] = property;
    names_add(taken, NULL, property->name, property);
  }
  model->properties.len = kept;
}
