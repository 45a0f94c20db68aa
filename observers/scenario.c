/* From a scenario to its observer: letters, a term, nodes, and the passes. */
#include "observers/assemble/digits.h"
#include "observers/assemble/early.h"
#include "observers/assemble/export.h"
#include "observers/assemble/traces.h"
#include "observers/assemble/violations.h"
#include "observers/observe.h"
#include "observers/registers/durations.h"
#include "observers/registers/simplify.h"
#include "observers/registers/unfold.h"
#include "observers/registers/valuation.h"
#include "observers/terms/fragments.h"
#include "observers/terms/questions.h"
#include "observers/terms/unreceived.h"

static bool has_question(const UmlOperand *operand) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    if (fragment->kind == UML_NEG || fragment->kind == UML_ASSERT)
      return true;
    FOR_EACH (const UmlOperand *inner, fragment->operands) {
      if (has_question(inner))
        return true;
    }
  }
  return false;
}

bool scenario_is_about_all_runs(const UmlInteraction *scenario) {
  return has_question(&scenario->body);
}

static bool has_condition_under_not(const Term *term) {
  FOR_EACH (const Term *part, term->parts) {
    if (part->has_condition && (term->kind == TERM_NOT || has_condition_under_not(part)))
      return true;
  }
  return false;
}

static QuestionList list_questions(const Terms *terms, const UmlInteraction *scenario,
                                   const Term *term, const ScenarioOptions *options) {
  if (scenario_is_about_all_runs(scenario) && !options->measured)
    return questions_of(terms, term, options);
  QuestionList only = {0};
  if (options->question == ASK_SENT)
    term = without_last_delivery(terms, term);
  if (term)
    LIST_PUSH(terms->context->arena, only, (Question){.term = term});
  return only;
}

static void show_steps_if_needed(Assembly *assembly, QuestionList questions) {
  ObserverContext *context = assembly->automaton.context;
  bool has_assert = false;
  bool reads_steps = false;
  FOR_EACH (const Question question, questions) {
    has_assert |= question.kind == MATCH_VIOLATIONS;
    reads_steps |= has_condition_under_not(question.term);
  }
  if (has_assert || reads_steps)
    assembly->steps = alphabet_show_steps(assembly->alphabet, has_assert);
  if (has_assert) {
    assembly->fairness = fairness_new(context, assembly->steps);
    design_repeat_ended_runs(context->design);
  }
}

/* Leads from the initial state into a matcher. Where it can, the first move of the
 * matcher does that, which spares the product the states in between. */
static void enter(RegisterAutomaton *automaton, Entry entry) {
  ObserverContext *context = automaton->context;
  if (!stmt_is_nothing(entry.body)) {
    automaton_add_move(
        automaton, 0, entry.state,
        (Move){.guard = context->yes, .body = entry.body, .name = "the match begins"});
    return;
  }
  g_auto(Valuation) initial = {.context = context};
  for (guint i = 0; i < context->registers.len && context_spend(context, 2); i++) {
    const RegisterRole role = context->registers.items[i].role;
    if (role != REGISTER_CONDITION && role != REGISTER_INPUT)
      valuation_set(&initial, i, expr_constant(context->pool, context->registers.items[i].initial));
  }
  const MoveList moves = automaton->moves;
  FOR_EACH (Move move, moves) {
    if (move.from == entry.state) {
      move.guard = valuation_evaluate(&initial, move.guard);
      automaton_add_move(automaton, 0, move.to, move);
    }
  }
}

/* Makes `state` the initial one, in place of one that has no moves. */
static void start_in(RegisterAutomaton *automaton, guint state) {
  automaton->states.items[0] = automaton->states.items[state];
  for (guint i = 0; i < automaton->moves.len; i++) {
    Move *move = &automaton->moves.items[i];
    move->from = move->from == state ? 0 : move->from;
    move->to = move->to == state ? 0 : move->to;
  }
}

static void add_matchers(Assembly *assembly, QuestionList questions, bool anywhere) {
  RegisterAutomaton *automaton = &assembly->automaton;
  ObserverContext *context = automaton->context;
  FOR_EACH (const Question question, questions) {
    if (context->has_failed)
      return;
    const Entry entry = question.kind == MATCH_VIOLATIONS
                            ? match_violations(assembly, question.term)
                        : question.kind == MATCH_EARLY
                            ? match_early(assembly, question.term, question.letters, anywhere)
                            : match_traces(assembly, question.term);
    if (questions.len == 1 && !anywhere && stmt_is_nothing(entry.body))
      start_in(automaton, entry.state);
    else
      enter(automaton, entry);
  }
  const IndexSet letters = set_union(context->arena, alphabet_events(assembly->alphabet),
                                     assembly->steps ? assembly->steps->all : (IndexSet){0});
  if (anywhere && letters.len > 0)
    automaton_add_move(automaton, 0, 0,
                       (Move){.letters = letters,
                              .guard = context->yes,
                              .name = "before the match",
                              .is_ignored = true});
}

/* A letter that is ignored everywhere need not be shown, which leaves more to the
 * reductions. Only a condition could tell, as it is read after any event. */
static void hide_idle_letters(RegisterAutomaton *automaton, Alphabet *alphabet) {
  Arena *arena = automaton->context->arena;
  const IndexList *outgoing = automaton_outgoing(automaton);
  IndexSet hidden = alphabet_events(alphabet);
  for (guint state = 0; state < automaton->states.len; state++) {
    if (automaton->states.items[state].is_accepting || automaton->states.items[state].gives_up)
      continue;
    IndexList idle = {0};
    IndexList busy = {0};
    FOR_EACH (const guint number, outgoing[state]) {
      const Move *move = &automaton->moves.items[number];
      const bool stays = move->to == state || automaton->states.items[state].is_recurrent;
      if (!move->is_ignored || !stays)
        set_gather(arena, &busy, move->letters);
      else if (expr_is_constant(move->guard, 1) && stmt_is_nothing(move->body))
        set_gather(arena, &idle, move->letters);
    }
    hidden = set_common(arena, hidden, set_minus(arena, set_from(idle), set_from(busy)));
  }
  alphabet_hide(alphabet, hidden);
  const MoveList moves = automaton->moves;
  automaton->moves = (MoveList){0};
  FOR_EACH (Move move, moves) {
    const bool is_silent = move.letters.len == 0;
    move.letters = set_minus(arena, move.letters, hidden);
    if (is_silent || move.letters.len > 0)
      automaton_add_move(automaton, move.from, move.to, move);
  }
}

static void add_timings(ObserverContext *context, const UmlInteraction *scenario,
                        const ScenarioOptions *options) {
  if (!context->design->options.is_timed || options->ignores_durations)
    return;
  if (options->measured)
    add_timing(context, scenario, options->measured);
  for (guint i = 0; !options->measured && i < scenario->durations.len; i++)
    add_timing(context, scenario, &scenario->durations.items[i]);
}

Observer *observe_scenario(Design *design, const UmlInteraction *scenario,
                           const ScenarioOptions *options, Diagnostics *diagnostics) {
  g_autoptr(ObserverContext) context =
      observer_context_new(design, "scenario", scenario->name, scenario->place, diagnostics);
  if (options->is_brief)
    context_be_brief(context);
  Alphabet *alphabet = alphabet_new(context, scenario, options->partial);
  add_timings(context, scenario, options);
  if (context->has_failed)
    return NULL;
  const Terms terms = {.context = context,
                       .alphabet = alphabet,
                       .endless = options->endless,
                       .skips_conditions = options->question == ASK_EARLY,
                       .skips_variables =
                           options->question == ASK_EARLY || options->question == ASK_UNRECEIVED,
                       .asks_nothing = options->measured != NULL};
  const Term *term = term_of_scenario(&terms, alphabet, scenario);
  const QuestionList questions = list_questions(&terms, scenario, term, options);

  Assembly assembly = {.automaton = {.context = context},
                       .alphabet = alphabet,
                       .required = options->required,
                       .measures = options->measured != NULL};
  RegisterAutomaton *automaton = &assembly.automaton;
  automaton_add_state(automaton, (ObserverState){.name = "start"});
  assembly.accepted =
      automaton_add_state(automaton, (ObserverState){.name = "accepted", .is_accepting = true});
  assembly.given_up =
      automaton_add_state(automaton, (ObserverState){.name = "given up", .gives_up = true});
  show_steps_if_needed(&assembly, questions);
  add_matchers(&assembly, questions, options->anywhere);
  if (context->has_failed)
    return NULL;

  automaton_simplify(automaton);
  if (!term->has_condition)
    hide_idle_letters(automaton, alphabet);
  if (options->phases)
    *automaton = automaton_unfold(automaton, UNFOLD_PHASES);
  const Spelling spelling = spell_arguments(automaton, alphabet, assembly.steps != NULL);
  Observer *observer =
      context->has_failed ? NULL : automaton_export(automaton, alphabet_names(alphabet));
  if (observer) {
    observer->alphabet = alphabet;
    observer->digits = spelling.digits;
    design_instrument(design, alphabet_letter_of, alphabet, spelling.prelude);
  }
  return observer;
}
