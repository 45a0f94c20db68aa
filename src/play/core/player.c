#include "src/play/core/player.h"

#include "statemachines/system/ticks.h"

#include <string.h>

enum { MOST_TICKS_AT_ONCE = 4000000 };

static void free_player(gpointer data) {
  Player *player = data;
  interpreter_free(player->interpreter);
  g_free(player->state);
  g_free(player->previous);
  g_free(player);
}

static void lay_out(Player *player) {
  interpreter_free(player->interpreter);
  player->interpreter = interpreter_new(player->system);
  player->width = interpreter_width(player->interpreter);
  player->state = g_renew(gint32, player->state, player->width);
  player->previous = g_renew(gint32, player->previous, player->width);
}

Player *player_new_on(Arena *arena, Design *design, const System *system) {
  Player *player = g_new(Player, 1);
  *player = (Player){.arena = arena,
                     .design = design,
                     .system = system_copy(system),
                     .guards = index_guards_by_actor(arena, system)};
  lay_out(player);
  player_restart(player);
  return arena_adopt(arena, player, free_player);
}

Player *player_new(Arena *arena, Design *design) {
  const System *system = design->system;
  if (!system->is_timed)
    return player_new_on(arena, design, system);
  const gint32 tick = system_tick_length(system, 0);
  Player *player = player_new_on(arena, design, system_in_ticks(system, tick, false));
  player->tick = tick;
  return player;
}

void player_restart(Player *player) {
  interpreter_start(player->interpreter, player->state);
  player->run.len = 0;
}

/* ---- States ---- */

static QueueView queue_of(const Player *player, guint process) {
  return interpreter_queue(player->interpreter, player->state, process);
}

/* The variables come first. Each queue begins where the places of the one before it end. */
static guint end_of_queue(const Player *player, guint process, guint messages) {
  const QueueView queue = queue_of(player, process);
  return (guint)(queue.fields - player->state) + messages * queue.width;
}

void player_save(const Player *player, Arena *arena, Words *saved) {
  const System *system = player->system;
  guint start = system->variables.len;
  saved->len = 0;
  words_append(arena, saved, player->state, start);
  for (guint i = 0; i < system->processes.len; i++) {
    const guint used = end_of_queue(player, i, queue_of(player, i).length) - start;
    LIST_PUSH(arena, *saved, (gint32)used);
    words_append(arena, saved, player->state + start, used);
    start = end_of_queue(player, i, system->processes.items[i].capacity);
  }
}

void player_load(Player *player, Words saved) {
  const System *system = player->system;
  guint start = system->variables.len;
  memset(player->state, 0, player->width * sizeof *player->state);
  memcpy(player->state, saved.items, start * sizeof *saved.items);
  const gint32 *next = saved.items + start;
  for (guint i = 0; i < system->processes.len; i++) {
    const guint used = (guint)*next++;
    memcpy(player->state + start, next, used * sizeof *next);
    next += used;
    start = end_of_queue(player, i, system->processes.items[i].capacity);
  }
}

void player_return(Player *player, Words saved, guint length) {
  player_load(player, saved);
  player->run.len = length;
}

guint player_longest_queue(const Player *player) {
  guint longest = 0;
  for (guint i = 0; i < player->system->processes.len; i++)
    longest = MAX(longest, queue_of(player, i).length);
  return longest;
}

static void grow_queue(Player *player, guint process) {
  g_autoptr(Arena) scratch = arena_new();
  Words saved = {0};
  player_save(player, scratch, &saved);
  Design *design = player->design;
  const guint capacity = design->system->processes.items[process].capacity *= 2;
  player->system->processes.items[process].capacity = capacity;
  design->options.queue_size = MAX(design->options.queue_size, capacity);
  lay_out(player);
  player_load(player, saved);
}

/* ---- Steps ---- */

IndexList player_enabled(Player *player) {
  const IndexList enabled = interpreter_enabled(player->interpreter, player->state);
  player->enabled.len = 0;
  set_gather(player->arena, &player->enabled, enabled);
  return player->enabled;
}

IndexList player_enabled_of(Player *player, guint actor) {
  find_enabled(player->arena, player->system, player->interpreter, &player->guards[actor],
               player->state, &player->enabled);
  return player->enabled;
}

bool player_holds(const Player *player, const Expr *condition) {
  return interpreter_evaluate(player->interpreter, condition, player->state) != 0;
}

bool player_can_try(const Player *player, guint action) {
  return player_holds(player, player->system->actions.items[action].guard);
}

static void swap_states(Player *player) {
  gint32 *state = player->state;
  player->state = player->previous;
  player->previous = state;
}

Outcome player_take(Player *player, guint action) {
  memcpy(player->previous, player->state, player->width * sizeof *player->state);
  const Outcome outcome = interpreter_run(
      player->interpreter, player->system->actions.items[action].body, player->state);
  if (outcome == OUTCOME_TAKEN) {
    LIST_PUSH(player->arena, player->run, action);
    player->receivers.len = 0;
    set_gather(player->arena, &player->receivers,
               interpreter_effects(player->interpreter)->receivers);
    return outcome;
  }
  swap_states(player);
  if (outcome == OUTCOME_FAILED || !player->design->options.queues_grow)
    return outcome;
  grow_queue(player, interpreter_effects(player->interpreter)->full_queue);
  return player_take(player, action);
}

void player_undo(Player *player) {
  swap_states(player);
  player->run.len--;
}

void player_follow(Player *player, IndexList actions) {
  player_restart(player);
  FOR_EACH (guint action, actions) {
    const Outcome outcome = player_take(player, action);
    g_assert(outcome == OUTCOME_TAKEN);
  }
}

/* ---- Time ---- */

bool player_is_tick(const Player *player, guint action) {
  return player->design->system->is_timed && action == player->design->system->wait;
}

guint player_count_steps(const Player *player) {
  guint count = 0;
  FOR_EACH (guint action, player->run)
    count += !player_is_tick(player, action);
  return count;
}

/* Ticks only ever add to the steps that are possible, until there can be no further one. */
Outcome player_take_choice(Player *player, guint action) {
  if (!player_is_tick(player, action))
    return player_take(player, action);
  const guint choices = interpreter_enabled(player->interpreter, player->state).len;
  guint ticks = 0;
  do
    player_take(player, action);
  while (++ticks < MOST_TICKS_AT_ONCE && player_can_try(player, action) &&
         interpreter_enabled(player->interpreter, player->state).len == choices);
  return OUTCOME_TAKEN;
}

void player_wait_until(Player *player, gint64 time, gint64 parts) {
  if (player->tick == 0)
    return;
  const guint wait = player->design->system->wait;
  const gint64 ticks = time / parts / player->tick;
  /* There is no tick where it would change nothing. */
  for (gint64 now = player->run.len - player_count_steps(player);
       now < ticks && player_can_try(player, wait); now++)
    player_take(player, wait);
}

/* ---- Runs ---- */

/* Of ticks in a row, the last tells all. */
static void give_times(Arena *arena, const Player *player, Witness *witness) {
  IndexList *actions = &witness->actions;
  witness_count_ticks(arena, player->design->system, player->tick, witness);
  gint64 *times = ARENA_ARRAY(arena, gint64, actions->len);
  guint kept = 0;
  for (guint i = 0; i < actions->len; i++) {
    const guint action = actions->items[i];
    kept -= kept > 0 && player_is_tick(player, action) && actions->items[kept - 1] == action;
    times[kept] = witness->times[i];
    actions->items[kept++] = action;
  }
  actions->len = kept;
  witness->times = times;
}

const Run *player_replay(Arena *arena, Player *player, guint last) {
  Witness witness = {.loop = NO_LOOP};
  set_gather(arena, &witness.actions, player->run);
  if (last != NO_ACTION) {
    LIST_PUSH(arena, witness.actions, last);
    /* The queues must have room for it. */
    if (player_take(player, last) == OUTCOME_TAKEN)
      player_undo(player);
  }
  if (player->tick > 0)
    give_times(arena, player, &witness);
  const Run *run = run_replay(arena, player->design, &witness);
  g_assert(run);
  return run;
}

const Run *player_replay_choice(Arena *arena, Player *player, guint last) {
  if (!player_is_tick(player, last))
    return player_replay(arena, player, last);
  Words here = {0};
  player_save(player, arena, &here);
  const guint length = player->run.len;
  player_take_choice(player, last);
  const Run *run = player_replay(arena, player, NO_ACTION);
  player_return(player, here, length);
  return run;
}
