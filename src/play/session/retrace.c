#include "src/play/session/retrace.h"

#include <string.h>

static bool is_same_message(const RunMessage *a, const RunMessage *b) {
  return a && b ? a->receiver == b->receiver && g_str_equal(a->text, b->text) : a == b;
}

static bool is_same_object(const RunObject *a, const RunObject *b) {
  bool is_same = a->active.len == b->active.len;
  for (guint i = 0; is_same && i < a->active.len; i++)
    is_same = a->active.items[i] == b->active.items[i];
  for (guint i = 0; is_same && i < a->attributes.len; i++)
    is_same = g_str_equal(a->attributes.items[i].text, b->attributes.items[i].text);
  return is_same;
}

static bool is_same_step(const RunStep *a, const RunStep *b) {
  bool is_same = a->events.len == b->events.len && a->traces.len == b->traces.len &&
                 !a->failure == !b->failure;
  for (guint i = 0; is_same && i < a->events.len; i++)
    is_same = is_same_message(a->events.items[i].message, b->events.items[i].message);
  for (guint i = 0; is_same && i < a->after.len; i++)
    is_same = is_same_object(a->after.items[i], b->after.items[i]);
  return is_same;
}

static bool would_be(Player *player, guint action, const RunStep *step) {
  g_autoptr(Arena) arena = arena_new();
  const Run *run = player_replay(arena, player, action);
  return is_same_step(&LIST_LAST(run->steps), step);
}

static bool is_trouble(const RunStep *step) { return step->failure || step->full_queue; }

static bool retrace_from(Player *player, const Run *run, guint first) {
  g_autoptr(Arena) arena = arena_new();
  for (guint i = first; i < run->steps.len; i++) {
    const RunStep *step = &run->steps.items[i];
    if (step->origin->kind == STEP_STAY || step->origin->kind == STEP_WAIT)
      continue;
    player_wait_until(player, step->time, run->parts);
    IndexList fitting = {0};
    const IndexList enabled = player_enabled(player);
    FOR_EACH (guint action, enabled) {
      if (player->system->actions.items[action].origin == step->origin)
        LIST_PUSH(arena, fitting, action);
    }
    if (fitting.len == 0 || is_trouble(step))
      return fitting.len > 0;
    if (fitting.len == 1 && player_take(player, fitting.items[0]) == OUTCOME_TAKEN)
      continue;
    Words here = {0};
    player_save(player, arena, &here);
    const guint length = player->run.len;
    FOR_EACH (guint action, fitting) {
      if (would_be(player, action, step) && player_take(player, action) == OUTCOME_TAKEN &&
          retrace_from(player, run, i + 1))
        return true;
      player_return(player, here, length);
    }
    return false;
  }
  return true;
}

bool retrace_run(Player *player, const Run *run) {
  player_restart(player);
  return retrace_from(player, run, 0);
}
