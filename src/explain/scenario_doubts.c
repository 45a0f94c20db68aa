#include "src/explain/scenario_doubts.h"

#include "src/check/unsent.h"

typedef struct {
  Arena *arena;
  MessageList messages;                /* that must be sent for it to fail */
  LIST(const UmlFragment *) questions; /* `neg` and `assert` */
  guint elements;                      /* messages, conditions and crosses */
} Contents;

static void list_contents(Contents *contents, const UmlOperand *operand, bool must_happen) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    const UmlFragmentKind kind = fragment->kind;
    const bool is_message = kind == UML_SEND || (kind == UML_RECEIVE && !fragment->message->sender);
    contents->elements += is_message || kind == UML_INVARIANT || kind == UML_DESTRUCTION;
    if (is_message && must_happen)
      LIST_PUSH(contents->arena, contents->messages, fragment->message);
    if (kind == UML_NEG || kind == UML_ASSERT)
      LIST_PUSH(contents->arena, contents->questions, fragment);
    FOR_EACH (const UmlOperand *inner, fragment->operands) {
      list_contents(contents, inner, must_happen && kind != UML_NOT && kind != UML_ASSERT);
    }
  }
}

static void warn_of_unsent(const Probe *probe, const Contents *contents, Diagnostics *diagnostics) {
  const char **reasons = find_unsent(contents->arena, probe, contents->messages);
  for (guint i = 0; i < contents->messages.len; i++) {
    if (reasons[i])
      diagnose_warning(diagnostics, contents->messages.items[i]->place,
                       "scenario '%s' passes, but names a message that is never sent: %s",
                       probe->scenario->name, reasons[i]);
  }
}

static const char *hint_for(const ScenarioOptions *options) {
  if (!options->anywhere)
    return "a scenario is matched from the start of a run, unless --anywhere is given";
  return options->partial ? NULL : "--partial hides the signals that are not drawn";
}

static void warn_if_unreached(const Probe *probe, const UmlFragment *fragment,
                              ScenarioOptions options, Diagnostics *diagnostics) {
  options.only_reach = true;
  options.fragment = fragment;
  if (probe_scenario(probe, &options) == FINDING_ABSENT)
    diagnose_warning(diagnostics, fragment->place,
                     "the `%s` of scenario '%s' holds only because it is never reached",
                     fragment->kind == UML_NEG ? "neg" : "assert", probe->scenario->name)
        ->hint = hint_for(&options);
}

static void warn_if_never_begun(Arena *arena, const Probe *probe, const ScenarioOptions *options,
                                Diagnostics *diagnostics) {
  Frontier frontier = {0};
  const Problem *problem = NULL;
  if (probe_frontier(arena, probe, options, &frontier, &problem) && !frontier.has_begun &&
      !frontier.is_partial && frontier.blocked)
    diagnose_warning(diagnostics, frontier.blocked->place,
                     "forbidden scenario '%s' passes only because its beginning is never reached",
                     probe->scenario->name)
        ->hint = hint_for(options);
}

static void examine_scenario(const Probe *probe, const Result *result,
                             const ScenarioOptions *options, Diagnostics *diagnostics) {
  g_autoptr(Arena) arena = arena_new();
  Contents contents = {.arena = arena};
  list_contents(&contents, &probe->scenario->body, true);
  warn_of_unsent(probe, &contents, diagnostics);
  FOR_EACH (const UmlFragment *fragment, contents.questions) {
    warn_if_unreached(probe, fragment, *options, diagnostics);
  }
  /* A single element is the very thing that is forbidden, not a beginning. */
  const bool may_have_begun = result->why_not && result->why_not->matched > 0;
  if (contents.questions.len == 0 && contents.elements > 1 && !may_have_begun)
    warn_if_never_begun(arena, probe, options, diagnostics);
}

void doubt_scenario(const Inquiry *inquiry) {
  const Check check = inquiry->check;
  if (check.result->verdict != VERDICT_SATISFIABLE)
    examine_scenario(&inquiry->probe, check.result, &check.matching, inquiry->diagnostics);
}
