/* From a scenario to its observer: letters, a term, nodes, and the passes. */
#include "observers/assemble/early.h"
#include "observers/assemble/export.h"
#include "observers/assemble/traces.h"
#include "observers/assemble/violations.h"
#include "observers/observe.h"
#include "observers/registers/simplify.h"
#include "observers/registers/unfold.h"
#include "observers/registers/valuation.h"
#include "observers/terms/fragments.h"
#include "observers/terms/questions.h"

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
  if (scenario_is_about_all_runs(scenario))
    return questions_of(terms, term, options);
  QuestionList only = {0};
  LIST_PUSH(terms->bench->arena, only, (Question){.term = term});
  return only;
}

static void show_steps_if_needed(Assembly *assembly, QuestionList questions) {
  Workbench *bench = assembly->draft.bench;
  bool has_assert = false;
  bool reads_steps = false;
  FOR_EACH (const Question question, questions) {
    has_assert |= question.kind == MATCH_VIOLATIONS;
    reads_steps |= has_condition_under_not(question.term);
  }
  if (has_assert || reads_steps)
    assembly->steps = alphabet_show_steps(assembly->alphabet, has_assert);
  if (has_assert) {
    assembly->fairness = fairness_new(bench, assembly->steps);
    design_repeat_ended_runs(bench->design);
  }
}

/* Leads from the initial state into a matcher. Where it can, the first move of the
 * matcher does that, which spares the product the states in between. */
static void enter(Draft *draft, Entry entry) {
  Workbench *bench = draft->bench;
  if (!stmt_is_nothing(entry.body)) {
    draft_add_move(draft, 0, entry.state,
                   (Move){.guard = bench->yes, .body = entry.body, .name = "the match begins"});
    return;
  }
  g_auto(Valuation) initial = {.bench = bench};
  for (guint i = 0; i < bench->registers.len && workbench_spend(bench, 2); i++) {
    if (bench->registers.items[i].role != REGISTER_CONDITION)
      valuation_set(&initial, i, expr_constant(bench->pool, bench->registers.items[i].initial));
  }
  const MoveList moves = draft->moves;
  FOR_EACH (Move move, moves) {
    if (move.from == entry.state) {
      move.guard = valuation_evaluate(&initial, move.guard);
      draft_add_move(draft, 0, move.to, move);
    }
  }
}

/* Makes `state` the initial one, in place of one that has no moves. */
static void start_in(Draft *draft, guint state) {
  draft->states.items[0] = draft->states.items[state];
  for (guint i = 0; i < draft->moves.len; i++) {
    Move *move = &draft->moves.items[i];
    move->from = move->from == state ? 0 : move->from;
    move->to = move->to == state ? 0 : move->to;
  }
}

static void add_matchers(Assembly *assembly, QuestionList questions, bool anywhere) {
  Draft *draft = &assembly->draft;
  Workbench *bench = draft->bench;
  FOR_EACH (const Question question, questions) {
    if (bench->has_failed)
      return;
    const Entry entry = question.kind == MATCH_VIOLATIONS
                            ? match_violations(assembly, question.term)
                        : question.kind == MATCH_EARLY
                            ? match_early(assembly, question.term, question.letters, anywhere)
                            : match_traces(assembly, question.term);
    if (questions.len == 1 && !anywhere && stmt_is_nothing(entry.body))
      start_in(draft, entry.state);
    else
      enter(draft, entry);
  }
  const IndexSet letters = set_union(bench->arena, alphabet_events(assembly->alphabet),
                                     assembly->steps ? assembly->steps->all : (IndexSet){0});
  if (anywhere && letters.len > 0)
    draft_add_move(draft, 0, 0,
                   (Move){.letters = letters,
                          .guard = bench->yes,
                          .name = "before the match",
                          .is_ignored = true});
}

/* A letter that is ignored everywhere need not be shown, which leaves more to the
 * reductions. Only a condition could tell, as it is read after any event. */
static void hide_idle_letters(Draft *draft, Alphabet *alphabet) {
  Arena *arena = draft->bench->arena;
  const IndexList *outgoing = draft_outgoing(draft);
  IndexSet hidden = alphabet_events(alphabet);
  for (guint state = 0; state < draft->states.len; state++) {
    if (draft->states.items[state].is_accepting || draft->states.items[state].gives_up)
      continue;
    IndexList idle = {0};
    IndexList busy = {0};
    FOR_EACH (const guint number, outgoing[state]) {
      const Move *move = &draft->moves.items[number];
      const bool stays = move->to == state || draft->states.items[state].is_recurrent;
      if (!move->is_ignored || !stays)
        set_gather(arena, &busy, move->letters);
      else if (expr_is_constant(move->guard, 1) && stmt_is_nothing(move->body))
        set_gather(arena, &idle, move->letters);
    }
    hidden = set_common(arena, hidden, set_minus(arena, set_from(idle), set_from(busy)));
  }
  alphabet_hide(alphabet, hidden);
  const MoveList moves = draft->moves;
  draft->moves = (MoveList){0};
  FOR_EACH (Move move, moves) {
    const bool is_silent = move.letters.len == 0;
    move.letters = set_minus(arena, move.letters, hidden);
    if (is_silent || move.letters.len > 0)
      draft_add_move(draft, move.from, move.to, move);
  }
}

Observer *observe_scenario(Design *design, const UmlInteraction *scenario,
                           const ScenarioOptions *options, Diagnostics *diagnostics) {
  g_autoptr(Workbench) bench =
      workbench_new(design, "scenario", scenario->name, scenario->place, diagnostics);
  if (options->is_brief)
    workbench_be_brief(bench);
  Alphabet *alphabet = alphabet_new(bench, scenario, options->partial);
  if (bench->has_failed)
    return NULL;
  const Terms terms = {bench, alphabet, options->endless, options->question == ASK_EARLY};
  const Term *term = term_of_scenario(&terms, alphabet, scenario);
  const QuestionList questions = list_questions(&terms, scenario, term, options);

  Assembly assembly = {
      .draft = {.bench = bench}, .alphabet = alphabet, .required = options->required};
  Draft *draft = &assembly.draft;
  draft_add_state(draft, (ObserverState){.name = "start"});
  assembly.accepted =
      draft_add_state(draft, (ObserverState){.name = "accepted", .is_accepting = true});
  assembly.given_up = draft_add_state(draft, (ObserverState){.name = "given up", .gives_up = true});
  show_steps_if_needed(&assembly, questions);
  add_matchers(&assembly, questions, options->anywhere);
  if (bench->has_failed)
    return NULL;

  draft_simplify(draft);
  if (!term->has_condition)
    hide_idle_letters(draft, alphabet);
  if (options->phases)
    *draft = draft_unfold(draft, UNFOLD_PHASES);
  Observer *observer = draft_export(draft, alphabet_names(alphabet));
  if (observer) {
    observer->alphabet = alphabet;
    design_instrument(design, alphabet_letter_of, alphabet);
  }
  return observer;
}
