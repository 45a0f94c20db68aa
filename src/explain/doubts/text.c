#include "src/explain/doubts/text.h"

/* The warnings list the rest. */
enum { MAX_DOUBTS = 3 };

static bool is_unknown(const ActionExpr *expr) { return expr && expr->kind == ACTION_UNKNOWN; }

static bool has_unknown_guard(const UmlTransition *transition) {
  FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
    if (is_unknown(trigger->expression.expr))
      return true;
  }
  return is_unknown(transition->guard.expr);
}

static bool is_else(const UmlTransition *transition) {
  return transition->guard.expr && transition->guard.expr->kind == ACTION_ELSE;
}

/* An `else` may take the place of a sibling that has the same event, or like it none. */
static bool stands_in_for(const UmlTransition *other, const UmlTransition *guarded) {
  if (!is_else(other) || other->source != guarded->source)
    return false;
  FOR_EACH (const UmlTrigger *own, other->triggers) {
    FOR_EACH (const UmlTrigger *trigger, guarded->triggers) {
      if (own->message.signal == trigger->message.signal)
        return true;
    }
  }
  return other->triggers.len == 0 && guarded->triggers.len == 0;
}

static bool takes_a_guess(const Origin *origin) {
  FOR_EACH (const UmlTransition *transition, origin->transitions) {
    FOR_EACH (const UmlTransition *sibling, transition->source->outgoing) {
      if (has_unknown_guard(sibling) &&
          (sibling == transition || stands_in_for(transition, sibling)))
        return true;
    }
  }
  return false;
}

/* Whether every run that gives the pass takes a step that such a guard decides. */
static bool needs_a_guess(const Influence *influence) {
  const Inquiry *inquiry = influence->inquiry;
  const Probe *probe = &inquiry->probe;
  g_autoptr(Arena) arena = arena_new();
  const Problem *problem = probe_pose(
      arena, probe, inquiry->check,
      (CheckOptions){.reduces = !influence->is_about_progress, .queue_size = probe->queue_size});
  if (!problem)
    return false;
  System *system = system_copy(problem->query.system);
  for (guint i = 0; i < system->actions.len; i++) {
    Action *action = &system->actions.items[i];
    if (action->origin && takes_a_guess(action->origin)) {
      action->guard = expr_constant(system->pool, 0);
      action->eager = NULL;
    }
  }
  const Query query = {system, problem->query.observer, problem->query.goals};
  const Answer answer =
      search_within(arena, &query, probe->budget, probe_state_limit(probe, true) / 4);
  return answer.finding == FINDING_ABSENT;
}

static bool run_relies_on(const Reach *reach, const Concern *guard) {
  FOR_EACH (const UmlTransition *sibling, guard->transition->source->outgoing) {
    if (stands_in_for(sibling, guard->transition) && g_hash_table_contains(reach->reached, sibling))
      return true;
  }
  return is_surely_reached(reach, guard);
}

typedef struct {
  const Influence *influence;
  const Reach *reach;
  bool has_searched, needs_a_guess;
} Examiner;

/* A guard that may be true or false only adds runs, so only a pass that shows a run can need it. */
static bool depends_on_guard(Examiner *examiner, const Concern *guard) {
  const Result *result = examiner->influence->inquiry->check.result;
  if (result->kind == CHECK_COVERAGE)
    return true;
  if (!result->run || !run_relies_on(examiner->reach, guard))
    return false;
  if (!examiner->has_searched)
    examiner->needs_a_guess = needs_a_guess(examiner->influence);
  examiner->has_searched = true;
  return examiner->needs_a_guess;
}

/* NULL if the pass does not depend on the text. */
static const char *word_doubt(Examiner *examiner, const Concern *text) {
  const Influence *influence = examiner->influence;
  Arena *arena = influence->inquiry->arena;
  const bool is_at_work =
      is_surely_reached(examiner->reach, text) && text_has_influence(influence, text);
  const bool has_influence = class_has_influence(influence, text->class);
  if (text->kind == CONCERN_GUARD && has_influence && depends_on_guard(examiner, text))
    return arena_printf(arena,
                        "it passes only through a guard that is not understood, such as '%s'; "
                        "write the guard with declared attributes, or leave it out if the choice "
                        "is free",
                        text->quote);
  if (text->kind == CONCERN_TEST && is_at_work && influence->inquiry->check.result->run)
    return arena_printf(arena,
                        "its run goes through the test '%s', which is not understood; write the "
                        "test with declared attributes, or use 'either' if the choice is free",
                        text->quote);
  if (text->kind == CONCERN_STATEMENT && is_at_work)
    return arena_printf(arena,
                        "it passes without '%s', which is not understood and does nothing; write "
                        "it as %s, with declared names",
                        text->quote,
                        text->is_assertion ? "an assertion" : "an assignment or a send");
  if (text->kind == CONCERN_VALUE && has_influence &&
      attribute_has_influence(influence, text->attribute))
    return arena_printf(arena,
                        "it passes with 0, false or null for '%s', whose first value is not "
                        "understood; write a literal or a declared constant",
                        text->attribute->name);
  return NULL;
}

void doubt_texts(const Influence *influence, const Reach *reach) {
  const Inquiry *inquiry = influence->inquiry;
  Result *result = inquiry->check.result;
  Examiner examiner = {.influence = influence, .reach = reach};
  const guint limit = result->doubts.len + MAX_DOUBTS;
  bool has_guard = false;
  FOR_EACH (const Diagnostic *assumption, result->assumptions) {
    FOR_EACH (const Concern *text, assumption->concerns) {
      const bool is_told =
          result->doubts.len == limit || (has_guard && text->kind == CONCERN_GUARD);
      const char *message = is_told ? NULL : word_doubt(&examiner, text);
      if (!message)
        continue;
      has_guard |= text->kind == CONCERN_GUARD;
      result_add_doubt(inquiry->arena, result,
                       (Doubt){DOUBT_NOT_UNDERSTOOD, assumption->place, message, NULL});
    }
  }
}
