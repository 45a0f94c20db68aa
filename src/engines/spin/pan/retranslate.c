/* A trail names only the d_steps that were taken. The eager steps lie inside one
 * of them, so they are found again here, in the order in which the Promela tries them. */
#include "src/engines/spin/pan/retranslate.h"

#include "base/error.h"
#include "statemachines/system/interpreter.h"

#include <string.h>

typedef struct {
  Arena *arena;
  const Promela *promela;
  Interpreter *interpreter;
  gint32 *state;
  IndexList actions;
  bool awaits_settling; /* the observer has yet to finish with the last step */
  Outcome outcome;      /* of the last step */
  FailureKind failure;
  guint until_discard; /* the steps up to the first that discards; 0 if none does */

  gint32 *cycle_state; /* NULL before the cycle */
  guint loop;
  bool has_recurred; /* within the cycle */
} Follower;

static bool is_true(const Follower *follower, const Expr *condition) {
  return !condition || interpreter_evaluate(follower->interpreter, condition, follower->state);
}

static void take_action(Follower *follower, guint index) {
  const Action *action = &follower->promela->query->system->actions.items[index];
  LIST_PUSH(follower->arena, follower->actions, index);
  follower->outcome = interpreter_run(follower->interpreter, action->body, follower->state);
  const Effects *effects = interpreter_effects(follower->interpreter);
  if (follower->outcome == OUTCOME_FAILED)
    follower->failure = effects->failure->failure;
  if (follower->outcome != OUTCOME_TAKEN || follower->until_discard != 0)
    return;
  FOR_EACH (guint mark, effects->marks) {
    if (mark == MARK_DISCARD)
      follower->until_discard = follower->actions.len;
  }
}

static bool settle(Follower *follower) {
  const System *system = follower->promela->query->system;
  for (guint taken = 0, before = G_MAXUINT; taken != before;) {
    before = taken;
    FOR_EACH (guint index, follower->promela->eager) {
      if (taken == EAGER_LIMIT(system) || !is_true(follower, system->actions.items[index].eager))
        continue;
      take_action(follower, index);
      if (follower->outcome != OUTCOME_TAKEN)
        return false;
      taken++;
    }
  }
  follower->awaits_settling = false;
  return true;
}

static bool make_move(Follower *follower, guint index) {
  const Observer *observer = follower->promela->query->observer;
  const ObserverMove *move = &observer->moves.items[index];
  if (follower->state[observer->state_variable] != (gint32)move->from ||
      !is_true(follower, move->guard))
    return false;
  interpreter_run(follower->interpreter, move->body, follower->state);
  follower->state[observer->state_variable] = (gint32)move->to;
  if (follower->cycle_state && observer->states.items[move->to].is_recurrent)
    follower->has_recurred = true;
  return true;
}

/* False if the model cannot do that here. */
static bool pass(Follower *follower, DStepTag tag) {
  if (tag.kind == D_STEP_OTHER)
    return true;
  if (follower->outcome != OUTCOME_TAKEN)
    return false;
  if (tag.kind == D_STEP_MOVE)
    return make_move(follower, tag.index);
  if (tag.kind == D_STEP_SETTLE)
    return follower->awaits_settling && settle(follower);
  const System *system = follower->promela->query->system;
  if (follower->awaits_settling || !is_true(follower, system->actions.items[tag.index].guard))
    return false;
  take_action(follower, tag.index);
  follower->awaits_settling = true;
  return true;
}

static gsize state_size(const Follower *follower) {
  return interpreter_width(follower->interpreter) * sizeof *follower->state;
}

static bool follow(Follower *follower, const TransitionTable *table, const Trail *trail,
                   guint first, GError **error) {
  for (guint i = first; i < trail->transitions.len; i++) {
    if (i == trail->cycle) {
      follower->cycle_state = arena_alloc(follower->arena, state_size(follower));
      memcpy(follower->cycle_state, follower->state, state_size(follower));
      follower->loop = follower->actions.len;
    }
    const guint transition = trail->transitions.items[i];
    guint position = 0;
    const bool fits = transition_find(table->d_steps, transition, &position)
                          ? pass(follower, follower->promela->d_step_tags.items[position])
                          : transition_find(table->all, transition, &position);
    if (!fits) {
      g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE,
                  "its move number %u is not possible in this model", i + 1);
      return false;
    }
  }
  return true;
}

static bool closes_cycle(const Follower *follower) {
  return follower->cycle_state && follower->loop < follower->actions.len &&
         memcmp(follower->cycle_state, follower->state, state_size(follower)) == 0;
}

static bool meets(const Follower *follower, const Goal *goal, Witness *witness) {
  const Observer *observer = follower->promela->query->observer;
  const bool is_at_rest = follower->outcome == OUTCOME_TAKEN && !follower->awaits_settling;
  *witness = (Witness){.actions = follower->actions, .loop = NO_LOOP};
  switch (goal->kind) {
  case GOAL_STATE: return is_at_rest && is_true(follower, goal->condition);
  case GOAL_FAILURE:
    return follower->outcome == OUTCOME_FAILED && follower->failure == goal->failure;
  case GOAL_HELD_BACK: return follower->outcome == OUTCOME_HELD_BACK;
  case GOAL_DISCARD:
    witness->actions.len = witness->actions.capacity = follower->until_discard;
    return follower->until_discard > 0;
  case GOAL_COVERAGE: return false;
  case GOAL_ACCEPT:
    if (!observer || follower->outcome != OUTCOME_TAKEN)
      return false;
    if (observer->states.items[follower->state[observer->state_variable]].is_accepting)
      return is_at_rest;
    witness->loop = follower->loop;
    return follower->has_recurred && closes_cycle(follower);
  }
  g_assert_not_reached();
}

bool retranslate(Arena *arena, const Promela *promela, const TransitionTable *table,
                 const char *trail_text, gsize length, Answer *answers, GError **error) {
  g_assert(table->d_steps.len == promela->d_step_tags.len);
  g_autoptr(Arena) scratch = arena_new();
  Trail trail;
  if (!trail_parse(scratch, trail_text, length, &trail, error))
    return false;

  const Query *query = promela->query;
  g_autoptr(Interpreter) interpreter = interpreter_new(query->system);
  Follower follower = {
      .arena = arena, .promela = promela, .interpreter = interpreter, .awaits_settling = true};
  follower.state = arena_alloc(scratch, state_size(&follower));
  interpreter_start(interpreter, follower.state);
  if (!follow(&follower, table, &trail, 0, error))
    return false;
  /* Spin leaves variables that nothing reads out of its states. They repeat a round later. */
  if (follower.has_recurred && !closes_cycle(&follower) &&
      !follow(&follower, table, &trail, trail.cycle, error))
    return false;

  bool meets_any = false;
  for (guint i = 0; i < query->goals.len; i++) {
    Witness witness;
    if (!meets(&follower, &query->goals.items[i], &witness))
      continue;
    meets_any = true;
    if (answers[i].finding == FINDING_UNKNOWN) {
      answers[i].finding = FINDING_FOUND;
      answers[i].witness = witness;
    }
  }
  if (!meets_any)
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE,
                "it ends before anything that these checks look for");
  return meets_any;
}
