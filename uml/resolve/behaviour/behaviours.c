#include "uml/resolve/behaviour/behaviours.h"

#include "uml/resolve/actions/assumptions.h"
#include "uml/resolve/actions/conditions.h"
#include "uml/resolve/actions/expressions.h"
#include "uml/resolve/actions/nodes.h"
#include "uml/resolve/actions/statements.h"
#include "uml/resolve/symbols/types.h"

/* A type passes one message further in each round. */
enum { MAX_ROUNDS = 6 };
enum { FEWEST_FOREIGN_TEXTS = 5 };

typedef struct {
  Resolver *resolver;
  const Symbols *symbols;
  Round *round;
} Pass;

static TypeChecker new_checker(const Pass *pass, UmlClass *class, CheckMode mode, const char *text,
                               Place place) {
  TypeChecker checker = {.resolver = pass->resolver,
                         .symbols = pass->symbols,
                         .round = pass->round,
                         .mode = mode,
                         .text = text,
                         .place = place,
                         .class = class};
  checker.self = new_action_expr(&checker, ACTION_THIS, reference_type(class));
  return checker;
}

/* Copies of one submachine give the same words, and so one diagnostic. */
static const char *name_of(const Resolver *resolver, const UmlVertex *vertex) {
  const char *name = tidy_name(resolver->scratch, vertex->name);
  return name ? name : vertex->label;
}

static const char *describe_part(const Resolver *resolver, const char *part,
                                 const UmlTransition *transition) {
  return arena_printf(resolver->scratch, "the %s of the transition '%s -> %s'", part,
                      name_of(resolver, transition->source), name_of(resolver, transition->target));
}

static void resolve_test(const Pass *pass, UmlClass *class, const UmlTransition *transition,
                         UmlExpression *test, const char *part) {
  const Resolver *resolver = pass->resolver;
  const char *text = strip_condition(resolver, test->text);
  test->expr = NULL;
  if (!text)
    return;
  TypeChecker checker = new_checker(pass, class, CHECK_GUARD, text, test->place);
  checker.transition = transition;
  checker.subject = describe_part(resolver, part, transition);
  if (test == &transition->guard && says_else(resolver, text)) {
    test->expr = new_action_expr(&checker, ACTION_ELSE, boolean_type);
    return;
  }
  const Syntax *syntax = parse_expression(resolver->scratch, text);
  if (syntax->kind == SYNTAX_FOREIGN) {
    syntax = parse_statements(resolver->scratch, text);
    test->expr = require_type(&checker, syntax,
                              check_returned_value(&checker, syntax, &boolean_type), boolean_type);
  } else {
    test->expr = check_typed(&checker, syntax, boolean_type);
  }
  concern_text(&checker, report_problem(&checker, NULL, "may be true or false"), CONCERN_GUARD,
               syntax);
  if (!test->expr)
    test->expr = new_action_expr(&checker, ACTION_UNKNOWN, boolean_type);
}

static const ActionExpr *join(const TypeChecker *checker, Operator op, const ActionExpr *first,
                              const ActionExpr *second) {
  if (!first || !second)
    return first ? first : second;
  return new_operation(checker, op, boolean_type, first, second);
}

/* The test that the values in a trigger such as `key(1)` stand for. NULL if it has none. */
static const ActionExpr *check_trigger_values(TypeChecker *checker, const UmlTrigger *trigger,
                                              Concern concern) {
  const StringList *values = g_hash_table_lookup(checker->symbols->triggers->values, trigger);
  const ActionExpr *test = NULL;
  for (guint i = 0; values && i < values->len; i++) {
    const UmlAttribute *parameter = trigger->message.signal->parameters.items[i];
    checker->text = values->items[i];
    if (!checker->text || g_str_equal(checker->text, "..."))
      continue;
    const Syntax *syntax = parse_expression(checker->resolver->scratch, checker->text);
    const bool is_typed = parameter->type.kind != UML_TYPE_OPAQUE;
    const ActionExpr *value = is_typed ? check_typed(checker, syntax, parameter->type)
                                       : check_expression(checker, syntax, NULL);
    if (value && !is_typed)
      infer_type(checker, parameter, value->type);
    Diagnostic *assumption = report_problem(checker, syntax, "matches any value");
    if (assumption)
      add_concern(checker->resolver, assumption, concern);
    if (value && is_typed) {
      ActionExpr *given = new_action_expr(checker, ACTION_PARAMETER, parameter->type);
      given->name = parameter->name;
      test = join(checker, OP_AND, test, new_operation(checker, OP_EQ, boolean_type, given, value));
    }
  }
  return test;
}

/* The values become part of the guard, which all the triggers of a transition share. */
static void resolve_trigger_values(const Pass *pass, UmlClass *class, UmlTransition *transition) {
  const Resolver *resolver = pass->resolver;
  TypeChecker checker = new_checker(pass, class, CHECK_GUARD, NULL, transition->place);
  checker.subject = describe_part(resolver, "trigger", transition);
  const Concern concern = {.kind = CONCERN_CLASS, .class = class, .vertex = transition->source};
  const ActionExpr *any = NULL;
  const ActionExpr *guard = transition->guard.expr;
  bool fits = !guard || (guard->kind != ACTION_ELSE && guard->kind != ACTION_UNKNOWN);
  FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
    const ActionExpr *test = check_trigger_values(&checker, trigger, concern);
    fits = fits && test &&
           trigger->message.signal == transition->triggers.items[0]->message.signal &&
           transition->triggers.len < SYNTAX_MAX_DEPTH;
    any = join(&checker, OP_OR, any, test);
  }
  if (fits)
    transition->guard.expr = join(&checker, OP_AND, any, guard);
  else if (any)
    add_concern(resolver,
                diagnose_assumption(resolver->diagnostics, transition->place,
                                    "the values in %s are left out; write them in its guard",
                                    checker.subject),
                concern);
}

static void resolve_behavior(TypeChecker checker, UmlBehavior *behavior) {
  checker.is_name = behavior->is_name;
  behavior->stmt = check_behavior(&checker);
}

static void resolve_transition(const Pass *pass, UmlClass *class, UmlTransition *transition) {
  resolve_test(pass, class, transition, &transition->guard, "guard");
  bool has_values = false;
  FOR_EACH (UmlTrigger *trigger, transition->triggers) {
    has_values = has_values || g_hash_table_contains(pass->symbols->triggers->values, trigger);
    if (trigger->kind != UML_TRIGGER_CHANGE)
      continue;
    if (!strip_condition(pass->resolver, trigger->expression.text))
      trigger->expression = (UmlExpression){.text = "?", .place = trigger->place};
    resolve_test(pass, class, transition, &trigger->expression, "change event");
  }
  if (has_values)
    resolve_trigger_values(pass, class, transition);
  UmlBehavior *effect = &transition->effect;
  if (!effect->text)
    return;
  TypeChecker checker = new_checker(pass, class, CHECK_BEHAVIOR, effect->text, effect->place);
  checker.transition = transition;
  checker.subject = describe_part(pass->resolver, "effect", transition);
  resolve_behavior(checker, effect);
}

static void resolve_state(const Pass *pass, UmlClass *class, UmlVertex *state) {
  UmlBehavior *behaviors[] = {&state->entry, &state->exit, &state->activity};
  static const char *const parts[] = {"entry behaviour", "exit behaviour", "do-activity"};
  for (guint i = 0; i < G_N_ELEMENTS(behaviors); i++) {
    if (!behaviors[i]->text)
      continue;
    TypeChecker checker =
        new_checker(pass, class, CHECK_BEHAVIOR, behaviors[i]->text, behaviors[i]->place);
    /* A do-activity runs after the compound transition, when its parameters are gone. */
    checker.state = behaviors[i] != &state->activity ? state : NULL;
    checker.holder = state;
    checker.is_exit = behaviors[i] == &state->exit;
    checker.subject = arena_printf(pass->resolver->scratch, "the %s of '%s'", parts[i],
                                   name_of(pass->resolver, state));
    resolve_behavior(checker, behaviors[i]);
  }
}

static void resolve_texts(const Pass *pass) {
  pass->resolver->quota->operations = 0;
  pass->round->variables = 0;
  pass->round->inferences = 0;
  FOR_EACH (UmlClass *class, pass->symbols->objects->active) {
    FOR_EACH (UmlVertex *vertex, class->machine->vertices)
      resolve_state(pass, class, vertex);
    FOR_EACH (UmlTransition *transition, class->machine->transitions)
      resolve_transition(pass, class, transition);
  }
}

/* A machine whose texts are mostly not understood is written in some other language, where our
 * rules for names and types do not hold. False if no machine is newly found to be so. */
static bool mark_foreign_machines(const Pass *pass) {
  bool has_found = false;
  FOR_EACH (const UmlClass *class, pass->symbols->objects->active) {
    Tally *tally = table_entry(pass->resolver, pass->round->tallies, class, sizeof(Tally));
    const bool is_foreign =
        tally->foreign >= FEWEST_FOREIGN_TEXTS && tally->foreign > tally->understood;
    has_found = has_found || (is_foreign && !tally->is_foreign);
    *tally = (Tally){.is_foreign = is_foreign};
  }
  return has_found;
}

/* A round stands, with its diagnostics, unless it learns something that earlier texts may need. */
static bool try_round(const Pass *pass, bool is_last) {
  Resolver *resolver = pass->resolver;
  if (is_last)
    g_hash_table_remove_all(pass->round->inference->untyped);
  Diagnostics *outer = begin_deferring(resolver);
  resolve_texts(pass);
  const bool has_found_foreign = mark_foreign_machines(pass);
  const bool stands = is_last || (pass->round->inferences == 0 &&
                                  !(has_found_foreign && resolver->diagnostics->errors > 0));
  if (stands)
    diagnostics_raise(outer, &resolver->diagnostics->all);
  end_deferring(resolver, outer, NULL);
  return stands;
}

void resolve_behaviors(Resolver *resolver, const Symbols *symbols, const Links *links,
                       Signals *signals, Inference *inference) {
  Round round = {.links = links,
                 .signals = signals,
                 .inference = inference,
                 .tallies = arena_table(resolver->scratch)};
  const Pass pass = {resolver, symbols, &round};
  for (guint count = 1; !try_round(&pass, count == MAX_ROUNDS);)
    count++;
  g_hash_table_remove_all(inference->untyped);
}
