#include "src/play/core/seek.h"

/* The room for each state that is allowed. Larger states get fewer. */
enum { WORDS_PER_STATE = 100 };

typedef struct {
  guint parent, action;
} Arrival;
typedef LIST(Arrival) ArrivalList;

static void take_way(Arena *arena, Player *player, ArrivalList arrivals) {
  IndexList backwards = {0};
  for (guint i = arrivals.len - 1; i != 0; i = arrivals.items[i].parent)
    LIST_PUSH(arena, backwards, arrivals.items[i].action);
  while (backwards.len > 0)
    player_take(player, backwards.items[--backwards.len]);
}

Finding seek(Player *player, ArrivalFunction *has_arrived, void *data, guint max_states,
             const Budget *budget) {
  g_autoptr(Arena) arena = arena_new();
  StateSet states = {.arena = arena};
  ArrivalList arrivals = {0};
  Words saved = {0};
  Pacer pacer = {.budget = budget};
  player_save(player, arena, &saved);
  state_set_add(&states, saved);
  LIST_PUSH(arena, arrivals, (Arrival){0});
  Finding finding = FINDING_ABSENT;
  for (guint i = 0; i < state_set_count(&states) && finding == FINDING_ABSENT; i++) {
    player_load(player, state_set_get(&states, i));
    const IndexList enabled = player_enabled(player);
    for (guint j = 0; j < enabled.len && finding == FINDING_ABSENT; j++) {
      if (player_take(player, enabled.items[j]) != OUTCOME_TAKEN)
        continue;
      if (has_arrived(player, data))
        finding = FINDING_FOUND;
      else if (pacer_must_stop(&pacer) || state_set_count(&states) > max_states ||
               states.words.len / WORDS_PER_STATE > max_states)
        finding = FINDING_UNKNOWN;
      player_save(player, arena, &saved);
      if (state_set_add(&states, saved) || finding == FINDING_FOUND)
        LIST_PUSH(arena, arrivals, ((Arrival){i, enabled.items[j]}));
      player_undo(player);
    }
  }
  player_load(player, state_set_get(&states, 0));
  if (finding == FINDING_FOUND)
    take_way(arena, player, arrivals);
  return finding;
}
