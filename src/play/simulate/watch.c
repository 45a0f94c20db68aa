#include "src/play/simulate/watch.h"

/* Any that are dropped only make a run less likely to be accepted. */
enum { MOST_COURSES = 4096 };

Watch watch_new(Arena *arena, Player *player, const Query *query) {
  Watch watch = {.arena = arena,
                 .player = player,
                 .query = query,
                 .courses.arena = arena,
                 .coming.arena = arena};
  if (query->observer)
    watch.follower = follower_new(arena, query->observer, player->interpreter);
  return watch;
}

static void save_course(Watch *watch, guint letters_read) {
  watch->course.len = 0;
  LIST_PUSH(watch->arena, watch->course, (gint32)letters_read);
  FOR_EACH (guint variable, watch->follower.variables)
    LIST_PUSH(watch->arena, watch->course, watch->player->state[variable]);
}

static void load_course(const Watch *watch, Words course) {
  for (guint i = 0; i < watch->follower.variables.len; i++)
    watch->player->state[watch->follower.variables.items[i]] = course.items[i + 1];
}

static void add_coming(Watch *watch, guint letters_read, guint recurred) {
  save_course(watch, letters_read);
  if (state_set_count(&watch->coming) < MOST_COURSES &&
      state_set_add(&watch->coming, watch->course))
    LIST_PUSH(watch->arena, watch->coming_recurred, recurred);
}

static void extend_coming(Watch *watch, guint number) {
  gint32 *state = watch->player->state;
  const guint read = (guint)state_set_get(&watch->coming, number).items[0];
  load_course(watch, state_set_get(&watch->coming, number));
  const ObserverMoveList moves = follower_outgoing(&watch->follower, state);
  FOR_EACH (const ObserverMove *move, moves) {
    if (!follower_try(&watch->follower, move, watch->letters, read, state))
      continue;
    add_coming(watch, read + (move->letters.len > 0),
               watch->query->observer->states.items[move->to].is_recurrent
                   ? watch->player->run.len
                   : watch->coming_recurred.items[number]);
    load_course(watch, state_set_get(&watch->coming, number));
  }
}

/* The courses that have read all of the step's letters replace the old ones, if there are any. */
static bool keep_finished(Watch *watch) {
  const Observer *observer = watch->query->observer;
  bool has_any = false;
  for (guint i = 0; i < state_set_count(&watch->coming); i++) {
    const Words course = state_set_get(&watch->coming, i);
    if ((guint)course.items[0] != watch->letters.len)
      continue;
    if (!has_any) {
      state_set_empty(&watch->courses);
      watch->recurred.len = 0;
      watch->accepts = false;
    }
    has_any = true;
    load_course(watch, course);
    save_course(watch, 0);
    state_set_add(&watch->courses, watch->course);
    LIST_PUSH(watch->arena, watch->recurred, watch->coming_recurred.items[i]);
    watch->accepts |=
        observer->states.items[watch->player->state[observer->state_variable]].is_accepting;
  }
  return has_any;
}

/* Between steps, the observer's variables are 0 in the player's state. */
static bool read_letters(Watch *watch) {
  watch->follower.interpreter = watch->player->interpreter;
  state_set_empty(&watch->coming);
  watch->coming_recurred.len = 0;
  for (guint i = 0; i < state_set_count(&watch->courses); i++) {
    load_course(watch, state_set_get(&watch->courses, i));
    add_coming(watch, 0, watch->recurred.items[i]);
  }
  for (guint i = 0; i < state_set_count(&watch->coming); i++)
    extend_coming(watch, i);
  const bool follows = keep_finished(watch);
  FOR_EACH (guint variable, watch->follower.variables)
    watch->player->state[variable] = 0;
  return follows;
}

void watch_restart(Watch *watch) {
  player_restart(watch->player);
  if (!watch->query->observer)
    return;
  state_set_empty(&watch->courses);
  watch->recurred.len = watch->letters.len = 0;
  save_course(watch, 0);
  state_set_add(&watch->courses, watch->course);
  LIST_PUSH(watch->arena, watch->recurred, 0);
  read_letters(watch);
}

Attempt watch_try(Watch *watch, guint action) {
  Attempt attempt = {.outcome = player_take(watch->player, action)};
  const Effects *effects = interpreter_effects(watch->player->interpreter);
  if (attempt.outcome == OUTCOME_FAILED)
    attempt.failure = effects->failure->failure;
  else if (attempt.outcome == OUTCOME_TAKEN)
    attempt.marks = effects->marks;
  return attempt;
}

bool watch_follow(Watch *watch) {
  if (!watch->query->observer)
    return true;
  watch->letters.len = 0;
  set_gather(watch->arena, &watch->letters,
             interpreter_effects(watch->player->interpreter)->letters);
  if (read_letters(watch))
    return true;
  player_undo(watch->player);
  return false;
}

bool attempt_meets(const Attempt *attempt, const Goal *goal) {
  if (goal->kind == GOAL_FAILURE)
    return attempt->outcome == OUTCOME_FAILED && attempt->failure == goal->failure;
  for (guint i = 0; goal->kind == GOAL_DISCARD && i < attempt->marks.len; i++) {
    if (attempt->marks.items[i] == MARK_DISCARD)
      return true;
  }
  return goal->kind == GOAL_HELD_BACK && attempt->outcome == OUTCOME_HELD_BACK;
}

bool watch_meets(const Watch *watch, const Goal *goal) {
  if (goal->kind == GOAL_STATE)
    return player_holds(watch->player, goal->condition);
  return goal->kind == GOAL_ACCEPT && watch->accepts;
}
