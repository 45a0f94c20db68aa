#include "uml/resolve/scenarios/interactions.h"

#include "uml/resolve/actions/conditions.h"
#include "uml/resolve/actions/constants.h"
#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/fragments.h"
#include "uml/resolve/scenarios/messages.h"
#include "uml/resolve/scenarios/variables.h"
#include "uml/resolve/symbols/types.h"

#include <string.h>

/* A state invariant may be drawn as a state: then its text is just that state's name. */
static const Syntax *read_condition(const TypeChecker *checker) {
  const Resolver *resolver = checker->resolver;
  const Syntax *syntax = parse_formula(resolver->scratch, checker->text);
  guint matches = 0;
  find_state(resolver, checker->symbols->states, checker->class, checker->text, &matches);
  if (matches == 0 ||
      (syntax->kind == SYNTAX_NAME &&
       names_find(checker->symbols->members->attributes, checker->class, syntax->name)))
    return syntax;
  Syntax *test = ARENA_NEW(resolver->scratch, Syntax);
  *test = (Syntax){.kind = SYNTAX_IN_STATE,
                   .start = syntax->start,
                   .end = syntax->end,
                   .position = syntax->position,
                   .name = checker->text};
  return test;
}

/* Returns the assumption that it makes, or NULL. */
static Diagnostic *check_condition(TypeChecker *checker, DataFlow *flow, UmlVariableList variables,
                                   UmlExpression *condition) {
  FOR_EACH (const UmlVariable *variable, variables) {
    if (!strstr(checker->text, variable->name))
      continue;
    ActionExpr *use = new_action_expr(checker, ACTION_PARAMETER, variable->type);
    use->name = variable->name;
    use->value = (gint32)variable->number;
    bind_variable(checker, variable->name, use, 1);
  }
  const Syntax *syntax = read_condition(checker);
  condition->expr = check_typed(checker, syntax, boolean_type);
  Problem *problem = &checker->problem;
  if (is_about_variable(problem) && !problem->is_error)
    *problem = (Problem){.at = problem->at,
                         .is_error = true,
                         .cause = arena_printf(checker->resolver->scratch,
                                               "no message gives '%s' a value", problem->at->name)};
  if (problem->at == syntax && syntax->kind == SYNTAX_NAME && !problem->is_error) {
    problem->meant = names_suggest(checker->symbols->states->by_name, checker->class, syntax->name);
    problem->is_error = problem->meant != NULL;
  }
  Diagnostic *assumption = report_problem(checker, NULL, "may be true or false");
  note_condition(checker->resolver, flow, condition->expr);
  if (!condition->expr)
    condition->expr = new_action_expr(checker, ACTION_UNKNOWN, boolean_type);
  return assumption;
}

static TypeChecker condition_checker(const Resolver *resolver, const Symbols *symbols,
                                     const UmlInteraction *interaction,
                                     const UmlExpression *condition, const char *what) {
  return (TypeChecker){.resolver = resolver,
                       .symbols = symbols,
                       .mode = CHECK_CONDITION,
                       .text = strip_condition(resolver, condition->text),
                       .place = condition->place,
                       .subject =
                           arena_printf(resolver->scratch, "%s of '%s'", what, interaction->name),
                       .interaction = interaction};
}

/* UML 2.5.1, 17.2.3.5, state invariants. */
static void resolve_invariant(const Resolver *resolver, const Symbols *symbols, DataFlow *flow,
                              const UmlInteraction *interaction, UmlVariableList variables,
                              UmlFragment *invariant) {
  TypeChecker checker =
      condition_checker(resolver, symbols, interaction, &invariant->condition, "a state invariant");
  if (!checker.text) {
    invariant->condition.expr = new_literal(&checker, boolean_type, 1);
    return;
  }
  if (invariant->covered.len == 1) {
    const UmlObject *object = invariant->covered.items[0]->object;
    checker.class = object_class(object);
    checker.self = new_object_literal(&checker, object);
  }
  check_condition(&checker, flow, variables, &invariant->condition);
}

/* UML 2.5.1, 17.6.3.2, interaction constraints. */
static void resolve_guard(const Resolver *resolver, const Symbols *symbols, DataFlow *flow,
                          const UmlInteraction *interaction, UmlVariableList variables,
                          UmlOperand *operand) {
  TypeChecker checker =
      condition_checker(resolver, symbols, interaction, &operand->guard, "a guard");
  if (!checker.text) {
    operand->guard.text = NULL;
    return;
  }
  if (says_else(resolver, checker.text)) {
    operand->guard.expr = new_action_expr(&checker, ACTION_ELSE, boolean_type);
    return;
  }
  Diagnostic *assumption = check_condition(&checker, flow, variables, &operand->guard);
  /* Prose such as `alt in stock` only labels an operand, and a free choice is what it means. */
  if (assumption && !strpbrk(checker.text, "<>=&|!.("))
    add_concern(resolver, assumption, (Concern){.kind = CONCERN_NOTHING});
  if (operand->guard.expr->kind == ACTION_UNKNOWN)
    return;
  /* Stand-ins, since a `ref` may yet bring the guard and an object's lifeline together. */
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  FOR_EACH (UmlObject *object, checker.named) {
    if (!g_hash_table_add(seen, object))
      continue;
    UmlLifeline *stand_in = ARENA_NEW(resolver->scratch, UmlLifeline);
    stand_in->object = object;
    LIST_PUSH(resolver->scratch, operand->guard_lifelines, stand_in);
  }
}

/* ---- Loops whose bounds are constants ---- */

static bool evaluate_bound(const Resolver *resolver, const Symbols *symbols, const char *text,
                           guint *bound) {
  TypeChecker checker = {.resolver = resolver,
                         .symbols = symbols,
                         .mode = CHECK_CONSTANT,
                         .text = text,
                         .subject = "a bound of a loop"};
  gint32 value = 0;
  const bool is_star = g_str_equal(text, "*");
  const bool is_known = is_star || evaluate_constant(&checker, integer_type, &value);
  *bound = is_star ? UML_UNBOUNDED : (guint)MAX(value, 0);
  return is_known;
}

/* `N`, `N times`, `1..N` or `(N, *)`, which a guard in brackets may follow. False, with no change,
 * for any other text. */
static bool take_rounds(const Resolver *resolver, const Symbols *symbols, const char *text,
                        UmlFragment *loop, const char **guard) {
  g_autoptr(GRegex) pattern =
      g_regex_new("^\\s*(?|\\(([^,\\[()]+),([^,\\[()]+)\\)|([^,\\[]+?)(?:\\.\\.([^,\\[]+?))?)"
                  "(?:\\s+times)?\\s*(?:\\[(.*)\\])?\\s*$",
                  0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match(pattern, text, 0, &match))
    return false;
  const char *parts[3];
  for (gint i = 0; i < 3; i++) {
    g_autofree char *part = g_match_info_fetch(match, i + 1);
    parts[i] = tidy_name(resolver->arena, part);
  }
  const char *upper = parts[1] ? parts[1] : parts[0];
  guint min = 0;
  guint max = 0;
  if (!parts[0] || !evaluate_bound(resolver, symbols, parts[0], &min) ||
      !evaluate_bound(resolver, symbols, upper, &max))
    return false;
  loop->min = min == UML_UNBOUNDED && !parts[1] ? 0 : min;
  loop->max = max;
  loop->rounds_text = arena_printf(resolver->arena, "%s..%s", parts[0], upper);
  *guard = parts[2];
  return true;
}

/* A reader cannot tell `loop N` from a loop with the guard N. */
static void resolve_rounds(const Resolver *resolver, const Symbols *symbols, UmlFragment *loop) {
  const char *text = g_steal_pointer(&loop->rounds_text);
  const char *no_guard = NULL;
  UmlExpression *guard = loop->operands.len > 0 ? &loop->operands.items[0]->guard : NULL;
  if (text && !take_rounds(resolver, symbols, text, loop, &no_guard))
    diagnose_assumption(resolver->diagnostics, loop->place,
                        "of the loop's bounds '%s', what is no number or constant is left out",
                        text);
  else if (!text && guard && guard->text && loop->min == 0 && loop->max == UML_UNBOUNDED)
    take_rounds(resolver, symbols, guard->text, loop, &guard->text);
}

static void resolve_fragment(const Resolver *resolver, const Symbols *symbols, DataFlow *flow,
                             Names *unknown, const UmlInteraction *interaction,
                             UmlVariableList variables, UmlFragment *fragment) {
  if (fragment->kind == UML_LOOP || fragment->kind == UML_SLOOP)
    resolve_rounds(resolver, symbols, fragment);
  const UmlFragmentKind kind = fragment->kind;
  if (kind == UML_INVARIANT)
    resolve_invariant(resolver, symbols, flow, interaction, variables, fragment);
  if (kind == UML_IGNORE || kind == UML_CONSIDER)
    bind_listed_signals(resolver, symbols, unknown, fragment);
  if ((kind == UML_LOOP || kind == UML_SLOOP) && fragment->min > fragment->max &&
      fragment->min != UML_UNBOUNDED)
    diagnose_error(resolver->diagnostics, fragment->place,
                   "the loop has at least %u rounds but at most %u", fragment->min, fragment->max);
  if (kind >= UML_SEQ && fragment->operands.len == 0)
    uml_add_operand(resolver->model, fragment, fragment->place);
  FOR_EACH (UmlOperand *operand, fragment->operands)
    resolve_guard(resolver, symbols, flow, interaction, variables, operand);
}

Scenarios resolve_interactions(Resolver *resolver, const Symbols *symbols, DataFlow *flow) {
  Scenarios scenarios = {.by_name = names_new(resolver->scratch)};
  Names *unknown = names_new(resolver->scratch);
  const UmlModel *model = resolver->model;
  FOR_EACH (UmlInteraction *interaction, model->interactions) {
    const char *name = interaction->name && *interaction->name ? interaction->name : "scenario";
    interaction->name = unique_name(resolver, scenarios.by_name, NULL, name);
    names_add(scenarios.by_name, NULL, interaction->name, interaction);
    Diagnostics *outer = begin_deferring(resolver);
    bind_messages(resolver, symbols, flow, unknown, interaction);
    const UmlVariableList variables = unite_variables(resolver, interaction);
    const FragmentList fragments = all_fragments(resolver, interaction);
    FOR_EACH (UmlFragment *fragment, fragments)
      resolve_fragment(resolver, symbols, flow, unknown, interaction, variables, fragment);
    scope_variables(resolver, interaction, variables);
    end_deferring(resolver, outer, &interaction->problems);
  }
  return scenarios;
}
