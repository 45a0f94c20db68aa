/* Resolves the guards, events and behaviours of each class's machine. */
#include "uml/resolve/checker.h"
#include "uml/resolve/machine.h"

#include <string.h>

/* A type passes one message further in each round. */
enum { MAX_ROUNDS = 6 };

static Checker new_checker(Resolver *resolver, UmlClass *class, CheckMode mode, const char *text,
                           Place place) {
  Checker checker = {
      .resolver = resolver, .mode = mode, .text = text, .place = place, .class = class};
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

const char *strip_condition(const Resolver *resolver, const char *text) {
  if (!text)
    return NULL;
  char *copy = (char *)arena_strdup(resolver->scratch, text);
  char *first = copy + strspn(copy, " \t\r\n");
  char *last = *first == '[' || *first == '{' ? (char *)find_unbracketed(first + 1, "]}") : NULL;
  if (last && *last && last[1 + strspn(last + 1, " \t\r\n")] == '\0')
    *first = *last = ' ';
  /* `#tries < 3` is no mere comment. */
  if (g_ascii_isalnum(*first) || first[strspn(first, " ")] == '#')
    return copy;
  g_autoptr(GArray) tokens = lex(resolver->scratch, copy);
  return tokens->len > 1 ? copy : NULL;
}

bool says_else(const Resolver *resolver, const char *text) {
  const Syntax *syntax =
      strcasestr(text, "else") ? parse_expression(resolver->scratch, text) : NULL;
  return syntax && syntax->kind == SYNTAX_NAME && g_ascii_strcasecmp(syntax->name, "else") == 0;
}

static void resolve_test(Resolver *resolver, UmlClass *class, const UmlTransition *transition,
                         UmlExpression *test, const char *part) {
  const char *text = strip_condition(resolver, test->text);
  test->expr = NULL;
  if (!text)
    return;
  Checker checker = new_checker(resolver, class, CHECK_GUARD, text, test->place);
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

static const ActionExpr *join(const Checker *checker, Operator op, const ActionExpr *first,
                              const ActionExpr *second) {
  if (!first || !second)
    return first ? first : second;
  return new_operation(checker, op, boolean_type, first, second);
}

/* The test that the values in a trigger such as `key(1)` stand for. NULL if it has none. */
static const ActionExpr *check_trigger_values(Checker *checker, const UmlTrigger *trigger,
                                              Concern concern) {
  const StringList *values = g_hash_table_lookup(checker->resolver->triggers, trigger);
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
static void resolve_trigger_values(Resolver *resolver, UmlClass *class, UmlTransition *transition) {
  Checker checker = new_checker(resolver, class, CHECK_GUARD, NULL, transition->place);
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

static void resolve_behavior(Checker checker, UmlBehavior *behavior) {
  checker.is_name = behavior->is_name;
  behavior->stmt = check_behavior(&checker);
}

static void resolve_transition(Resolver *resolver, UmlClass *class, UmlTransition *transition) {
  resolve_test(resolver, class, transition, &transition->guard, "guard");
  bool has_values = false;
  FOR_EACH (UmlTrigger *trigger, transition->triggers) {
    has_values = has_values || g_hash_table_contains(resolver->triggers, trigger);
    if (trigger->kind != UML_TRIGGER_CHANGE)
      continue;
    if (!strip_condition(resolver, trigger->expression.text))
      trigger->expression = (UmlExpression){.text = "?", .place = trigger->place};
    resolve_test(resolver, class, transition, &trigger->expression, "change event");
  }
  if (has_values)
    resolve_trigger_values(resolver, class, transition);
  UmlBehavior *effect = &transition->effect;
  if (!effect->text)
    return;
  Checker checker = new_checker(resolver, class, CHECK_BEHAVIOR, effect->text, effect->place);
  checker.transition = transition;
  checker.subject = describe_part(resolver, "effect", transition);
  resolve_behavior(checker, effect);
}

static void resolve_state(Resolver *resolver, UmlClass *class, UmlVertex *state) {
  UmlBehavior *behaviors[] = {&state->entry, &state->exit, &state->activity};
  static const char *const parts[] = {"entry behaviour", "exit behaviour", "do-activity"};
  for (guint i = 0; i < G_N_ELEMENTS(behaviors); i++) {
    if (!behaviors[i]->text)
      continue;
    Checker checker =
        new_checker(resolver, class, CHECK_BEHAVIOR, behaviors[i]->text, behaviors[i]->place);
    /* A do-activity runs after the compound transition, when its parameters are gone. */
    checker.state = behaviors[i] != &state->activity ? state : NULL;
    checker.holder = state;
    checker.is_exit = behaviors[i] == &state->exit;
    checker.subject =
        arena_printf(resolver->scratch, "the %s of '%s'", parts[i], name_of(resolver, state));
    resolve_behavior(checker, behaviors[i]);
  }
}

static void resolve_texts(Resolver *resolver) {
  resolver->work = 0;
  resolver->variables = 0;
  FOR_EACH (UmlClass *class, resolver->active) {
    FOR_EACH (UmlVertex *vertex, class->machine->vertices)
      resolve_state(resolver, class, vertex);
    FOR_EACH (UmlTransition *transition, class->machine->transitions)
      resolve_transition(resolver, class, transition);
  }
}

static void list_parameters(const Resolver *resolver, const UmlClass *class) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  FOR_EACH (const UmlTransition *transition, class->machine->transitions) {
    FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
      UmlSignal *signal = trigger->message.signal;
      if (trigger->kind != UML_TRIGGER_MESSAGE || !g_hash_table_add(seen, signal))
        continue;
      for (guint i = 0; i < signal->parameters.len; i++)
        names_add(resolver->parameters, class, signal->parameters.items[i]->name,
                  signal->parameters.items[i]);
    }
  }
}

/* A round stands, with its diagnostics, unless it learns something that earlier texts may need. */
static bool try_round(Resolver *resolver, bool is_last) {
  if (is_last)
    g_hash_table_remove_all(resolver->untyped);
  Diagnostics *outer = begin_deferring(resolver);
  resolver->inferences = 0;
  resolve_texts(resolver);
  const bool has_found_foreign = mark_foreign_machines(resolver);
  const bool stands = is_last || (resolver->inferences == 0 &&
                                  !(has_found_foreign && resolver->diagnostics->errors > 0));
  if (stands)
    diagnostics_raise(outer, &resolver->diagnostics->all);
  end_deferring(resolver, outer, NULL);
  return stands;
}

void resolve_behaviors(Resolver *resolver) {
  FOR_EACH (const UmlClass *class, resolver->active)
    list_parameters(resolver, class);
  for (guint round = 1; !try_round(resolver, round == MAX_ROUNDS);)
    round++;
  g_hash_table_remove_all(resolver->untyped);
  FOR_EACH (const UmlClass *class, resolver->active)
    survey_usage(resolver, class->machine);
}
