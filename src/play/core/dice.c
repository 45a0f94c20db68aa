#include "src/play/core/dice.h"

/* One object in three is slow, and takes one turn in sixteen. */
enum { SLOW_ONE_IN = 3, SLOWNESS = 16 };

struct Dice {
  Arena *arena;
  Player *player;
  GRand *random;
  const Footprint *footprints;
  IndexList *variable_readers, *queue_readers; /* actors */
  bool *is_slow, *is_awake;
  IndexList awake;   /* the actors that may have a step */
  IndexList drawn;   /* in this state: the actors that had a step */
  IndexList untried; /* of the last of those */
};

static void add_reader(Arena *arena, IndexList *readers, IndexSet read, guint actor) {
  FOR_EACH (guint index, read) {
    if (readers[index].len == 0 || LIST_LAST(readers[index]) != actor)
      LIST_PUSH(arena, readers[index], actor);
  }
}

Dice *dice_new(Arena *arena, Player *player, guint32 seed) {
  const System *system = player->system;
  Dice *dice = ARENA_NEW(arena, Dice);
  *dice =
      (Dice){.arena = arena,
             .player = player,
             .random = arena_adopt(arena, g_rand_new_with_seed(seed), (GDestroyNotify)g_rand_free),
             .footprints = find_footprints(arena, system),
             .variable_readers = ARENA_ARRAY(arena, IndexList, system->variables.len),
             .queue_readers = ARENA_ARRAY(arena, IndexList, actor_count(system)),
             .is_slow = ARENA_ARRAY(arena, bool, actor_count(system)),
             .is_awake = ARENA_ARRAY(arena, bool, actor_count(system))};
  for (guint i = 0; i < system->actions.len; i++) {
    const Footprint *footprint = &dice->footprints[i];
    add_reader(arena, dice->variable_readers, footprint->guard_reads, actor_of(system, i));
    add_reader(arena, dice->queue_readers, footprint->guard_queues, actor_of(system, i));
  }
  dice_reset(dice, false);
  return dice;
}

static guint roll(const Dice *dice, guint sides) {
  return sides == 1 ? 0 : (guint)((guint64)g_rand_int(dice->random) * sides >> 32);
}

static void wake(Dice *dice, guint actor) {
  if (!dice->is_awake[actor])
    LIST_PUSH(dice->arena, dice->awake, actor);
  dice->is_awake[actor] = true;
}

static void wake_all(Dice *dice, IndexList actors) {
  FOR_EACH (guint actor, actors)
    wake(dice, actor);
}

void dice_reset(Dice *dice, bool is_uneven) {
  dice->drawn.len = dice->untried.len = 0;
  for (guint i = 0; i < actor_count(dice->player->system); i++) {
    dice->is_slow[i] = is_uneven && roll(dice, SLOW_ONE_IN) == 0;
    wake(dice, i);
  }
}

static guint remove_at(IndexList *list, guint position) {
  const guint item = list->items[position];
  list->items[position] = list->items[--list->len];
  return item;
}

guint dice_draw(Dice *dice) {
  while (dice->untried.len == 0) {
    if (dice->awake.len == 0)
      return NO_ACTION;
    const guint position = roll(dice, dice->awake.len);
    if (dice->is_slow[dice->awake.items[position]] && roll(dice, SLOWNESS) != 0)
      continue;
    const guint actor = remove_at(&dice->awake, position);
    dice->is_awake[actor] = false;
    set_gather(dice->arena, &dice->untried, player_enabled_of(dice->player, actor));
    if (dice->untried.len > 0)
      LIST_PUSH(dice->arena, dice->drawn, actor);
  }
  return remove_at(&dice->untried, roll(dice, dice->untried.len));
}

void dice_note_step(Dice *dice, guint action) {
  const Player *player = dice->player;
  wake_all(dice, dice->drawn);
  dice->drawn.len = dice->untried.len = 0;
  wake_all(dice, dice->queue_readers[actor_of(player->system, action)]);
  FOR_EACH (guint receiver, player->receivers)
    wake_all(dice, dice->queue_readers[receiver]);
  FOR_EACH (guint variable, dice->footprints[action].writes) {
    if (player->state[variable] != player->previous[variable])
      wake_all(dice, dice->variable_readers[variable]);
  }
}

bool dice_step(Dice *dice) {
  for (guint action = dice_draw(dice); action != NO_ACTION; action = dice_draw(dice)) {
    if (player_take(dice->player, action) != OUTCOME_TAKEN)
      continue;
    dice_note_step(dice, action);
    if (!player_is_tick(dice->player, action))
      return true;
  }
  return false;
}
