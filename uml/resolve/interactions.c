/* Resolves each interaction: its name, messages and conditions. What is wrong
 * with one is kept with it, and does not stop other checks. */
#include "uml/resolve/checker.h"
#include "uml/resolve/scenario.h"

static void list_fragments(const Resolver *resolver, const UmlOperand *operand, guint depth,
                           FragmentList *all) {
  FOR_EACH (UmlFragment *fragment, operand->fragments) {
    LIST_PUSH(resolver->scratch, *all, fragment);
    if (depth == RESOLVER_MAX_NESTING && fragment->operands.len > 0) {
      diagnose_error(resolver->diagnostics, fragment->place,
                     "the fragment lies more than %d fragments deep", RESOLVER_MAX_NESTING);
      fragment->operands.len = 0;
    }
    FOR_EACH (const UmlOperand *inner, fragment->operands)
      list_fragments(resolver, inner, depth + 1, all);
  }
}

FragmentList all_fragments(const Resolver *resolver, const UmlInteraction *interaction) {
  FragmentList all = {0};
  list_fragments(resolver, &interaction->body, 0, &all);
  return all;
}

/* A state invariant may be drawn as a state: then its text is just that state's name. */
static const Syntax *read_condition(const Checker *checker) {
  const Resolver *resolver = checker->resolver;
  const Syntax *syntax = parse_formula(resolver->scratch, checker->text);
  guint matches = 0;
  find_state(resolver, checker->class, checker->text, &matches);
  if (matches == 0 || (syntax->kind == SYNTAX_NAME &&
                       names_find(resolver->attributes, checker->class, syntax->name)))
    return syntax;
  Syntax *test = ARENA_NEW(resolver->scratch, Syntax);
  *test = (Syntax){.kind = SYNTAX_IN_STATE,
                   .start = syntax->start,
                   .end = syntax->end,
                   .position = syntax->position,
                   .name = checker->text};
  return test;
}

static void check_condition(Checker *checker, UmlExpression *condition) {
  const Syntax *syntax = read_condition(checker);
  condition->expr = check_typed(checker, syntax, boolean_type);
  Problem *problem = &checker->problem;
  if (problem->at == syntax && syntax->kind == SYNTAX_NAME && !problem->is_error) {
    problem->meant = names_suggest(checker->resolver->states, checker->class, syntax->name);
    problem->is_error = problem->meant != NULL;
  }
  report_problem(checker, NULL, "may be true or false");
  survey_condition(checker->resolver, condition->expr);
  if (!condition->expr)
    condition->expr = new_action_expr(checker, ACTION_UNKNOWN, boolean_type);
}

static Checker condition_checker(Resolver *resolver, const UmlInteraction *interaction,
                                 const UmlExpression *condition, const char *what) {
  return (Checker){.resolver = resolver,
                   .mode = CHECK_CONDITION,
                   .text = strip_condition(resolver, condition->text),
                   .place = condition->place,
                   .subject =
                       arena_printf(resolver->scratch, "%s of '%s'", what, interaction->name),
                   .interaction = interaction};
}

static void resolve_invariant(Resolver *resolver, const UmlInteraction *interaction,
                              UmlFragment *invariant) {
  Checker checker =
      condition_checker(resolver, interaction, &invariant->condition, "a state invariant");
  if (!checker.text) {
    invariant->condition.expr = new_literal(&checker, boolean_type, 1);
    return;
  }
  if (invariant->covered.len == 1) {
    const UmlObject *object = invariant->covered.items[0]->object;
    checker.class = object_class(object);
    checker.self = new_object_literal(&checker, object);
  }
  check_condition(&checker, &invariant->condition);
}

static void resolve_guard(Resolver *resolver, const UmlInteraction *interaction,
                          UmlOperand *operand) {
  Checker checker = condition_checker(resolver, interaction, &operand->guard, "a guard");
  if (!checker.text) {
    operand->guard.text = NULL;
    return;
  }
  if (says_else(resolver, checker.text)) {
    operand->guard.expr = new_action_expr(&checker, ACTION_ELSE, boolean_type);
    return;
  }
  check_condition(&checker, &operand->guard);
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

/* Replaces each stand-in by the object's lifeline, or drops it if there is none. */
static void place_guards(const Resolver *resolver, const UmlInteraction *interaction) {
  g_autoptr(GHashTable) by_object = g_hash_table_new(NULL, NULL);
  FOR_EACH (UmlLifeline *lifeline, interaction->lifelines)
    g_hash_table_insert(by_object, lifeline->object, lifeline);
  const FragmentList fragments = all_fragments(resolver, interaction);
  FOR_EACH (const UmlFragment *fragment, fragments) {
    FOR_EACH (UmlOperand *operand, fragment->operands) {
      const UmlLifelineList named = operand->guard_lifelines;
      operand->guard_lifelines = (UmlLifelineList){0};
      FOR_EACH (const UmlLifeline *stand_in, named) {
        UmlLifeline *lifeline = g_hash_table_lookup(by_object, stand_in->object);
        if (lifeline)
          LIST_PUSH(resolver->arena, operand->guard_lifelines, lifeline);
      }
    }
  }
}

static void resolve_fragment(Resolver *resolver, const UmlInteraction *interaction,
                             UmlFragment *fragment) {
  const UmlFragmentKind kind = fragment->kind;
  if (kind == UML_INVARIANT)
    resolve_invariant(resolver, interaction, fragment);
  if (kind == UML_IGNORE || kind == UML_CONSIDER)
    bind_listed_signals(resolver, fragment);
  if ((kind == UML_LOOP || kind == UML_SLOOP) && fragment->min > fragment->max &&
      fragment->min != UML_UNBOUNDED)
    diagnose_error(resolver->diagnostics, fragment->place,
                   "the loop has at least %u rounds but at most %u", fragment->min, fragment->max);
  if (kind >= UML_SEQ && fragment->operands.len == 0)
    uml_add_operand(resolver->model, fragment, fragment->place);
  FOR_EACH (UmlOperand *operand, fragment->operands)
    resolve_guard(resolver, interaction, operand);
}

void resolve_interactions(Resolver *resolver) {
  const UmlModel *model = resolver->model;
  FOR_EACH (UmlInteraction *interaction, model->interactions) {
    const char *name = interaction->name && *interaction->name ? interaction->name : "scenario";
    interaction->name = unique_name(resolver, resolver->interactions, NULL, name);
    names_add(resolver->interactions, NULL, interaction->name, interaction);
    Diagnostics *outer = begin_deferring(resolver);
    bind_messages(resolver, interaction);
    const FragmentList fragments = all_fragments(resolver, interaction);
    FOR_EACH (UmlFragment *fragment, fragments)
      resolve_fragment(resolver, interaction, fragment);
    end_deferring(resolver, outer, &interaction->problems);
  }
  substitute_references(resolver);
  FOR_EACH (const UmlInteraction *interaction, model->interactions)
    place_guards(resolver, interaction);
  find_unchecked_scenarios(resolver);
}
