#include "src/play/log/circle.h"

enum {
  WORDS_PER_STATE = 100,  /* the room for each state that is allowed */
  STATES_AFTER_GAP = 500, /* once some are missing, speed counts for more */
  LONGEST_CHAIN = 4096,
  FIRST_DRAIN = 16,
  LONGEST_LAG = 64,
};

static const char too_many_states[] = "the objects could be in too many states";
static const char too_much_lag[] = "an object could be too far behind with its messages";

CircleWorker circle_worker_new(Desk *desk, guint max_states, const Budget *budget) {
  return (CircleWorker){.desk = desk,
                        .max_states = max_states,
                        .pacer.budget = budget,
                        .visited.arena = desk->arena,
                        .found.arena = desk->arena,
                        .drain_at = ARENA_ARRAY(desk->arena, guint, desk->system->processes.len)};
}

static guint state_limit(const CircleWorker *worker, const Circle *circle) {
  return circle->gap ? MIN(worker->max_states, (guint)STATES_AFTER_GAP) : worker->max_states;
}

static bool is_past(const StateSet *set, guint limit) {
  return state_set_count(set) > limit || set->words.len / WORDS_PER_STATE > MAX(limit, 1U << 16);
}

static bool keep(const CircleWorker *worker, const Circle *circle, StateSet *set, gint32 tag) {
  return state_set_add(set, desk_save(worker->desk, circle->members, tag));
}

void circle_adopt_found(CircleWorker *worker, Circle *circle) {
  const guint most = MAX(state_set_count(&circle->states), state_limit(worker, circle));
  if (state_set_count(&worker->found) > most && !circle->gap)
    circle->gap = too_many_states;
  state_set_empty(&circle->states);
  for (guint i = 0; i < MIN(state_set_count(&worker->found), most); i++)
    state_set_add(&circle->states, state_set_get(&worker->found, i));
}

/* ---- Hidden steps ----
 *
 * A private step that sends nothing can wait until just before its object's next other step. So
 * after one, only that object moves on: the state's tag says which. That is not so where time may
 * pass, which waits for all objects. */

typedef struct {
  CircleWorker *worker;
  Circle *circle;
  gint32 sender;
  bool seeks_offers;
  bool is_unseen; /* the log has not begun, so every step is hidden */
} Search;

static bool is_idle_work(const Wiring *wiring, guint action) {
  return wiring->is_private[action] && wiring->footprints[action].sends.len == 0;
}

/* A state from which there is only one way on need not be kept. False if that way fails. */
static bool follow_chain(CircleWorker *worker, guint member) {
  Desk *desk = worker->desk;
  for (guint i = 0; i < LONGEST_CHAIN && desk->wiring->has_own_guards[member]; i++) {
    desk_find_enabled(desk, member, &worker->further);
    if (worker->further.len != 1 || !is_idle_work(desk->wiring, worker->further.items[0]))
      break;
    if (!desk_run(desk, worker->further.items[0]))
      return false;
  }
  return true;
}

static void take_step(const Search *search, guint member, guint action) {
  CircleWorker *worker = search->worker;
  Desk *desk = worker->desk;
  if (!desk_run(desk, action))
    return;
  if (desk->posts.len == 0 && desk->wiring->is_private[action] && search->circle->slack == 0) {
    if (follow_chain(worker, member))
      keep(worker, search->circle, &worker->visited, (gint32)member);
    return;
  }
  desk_deliver_hidden(desk);
  /* A log may begin with any message of a step but the first, which a later search offers. */
  while (search->is_unseen && desk->posts.len > 0) {
    desk_deliver(desk, desk->posts.items);
    desk_drop_first_post(desk);
    desk_deliver_hidden(desk);
    if (desk->posts.len > 0)
      keep(worker, search->circle, &worker->found, ANYONE);
  }
  if (desk->posts.len == 0)
    keep(worker, search->circle, &worker->visited, ANYONE);
  else if (search->seeks_offers && (search->sender == ANYONE || search->sender == (gint32)member))
    keep(worker, search->circle, &worker->found, ANYONE);
}

/* What the log shows of the environment is taken from the log. */
static bool is_shown_stimulus(const Desk *desk, guint action) {
  return is_stimulus(desk->system, action) &&
         desk->wiring->is_shown[desk->wiring->footprints[action].sends.items[0]->event->signal];
}

static bool is_worth_moving(const Search *search, guint member) {
  return search->is_unseen || search->circle->slack > 0 ||
         search->worker->desk->wiring->can_interact[member] ||
         (search->seeks_offers && (search->sender == ANYONE || search->sender == (gint32)member));
}

static void expand(const Search *search, guint number) {
  CircleWorker *worker = search->worker;
  const IndexList members = search->circle->members;
  const gint32 mover = tag_of(state_set_get(&worker->visited, number));
  bool is_loaded = false;
  FOR_EACH (guint member, members) {
    if (mover == ANYONE ? !is_worth_moving(search, member) : mover != (gint32)member)
      continue;
    if (!is_loaded)
      desk_load(worker->desk, members, state_set_get(&worker->visited, number));
    is_loaded = true;
    desk_find_enabled(worker->desk, member, &worker->enabled);
    FOR_EACH (guint action, worker->enabled) {
      if (!search->is_unseen && is_shown_stimulus(worker->desk, action))
        continue;
      if (!is_loaded)
        desk_load(worker->desk, members, state_set_get(&worker->visited, number));
      is_loaded = false;
      take_step(search, member, action);
    }
  }
  if (search->circle->slack == 0)
    return;
  desk_load(worker->desk, members, state_set_get(&worker->visited, number));
  if (desk_wait(worker->desk, members, search->circle->slack))
    keep(worker, search->circle, &worker->visited, ANYONE);
}

/* The states in the middle of a step are found at once. */
static void begin_search(CircleWorker *worker, const Circle *circle) {
  state_set_empty(&worker->visited);
  state_set_empty(&worker->found);
  for (guint i = 0; i < state_set_count(&circle->states); i++) {
    const Words state = state_set_get(&circle->states, i);
    state_set_add(first_post_of(state) ? &worker->found : &worker->visited, state);
  }
}

static void run_search(const Search *search) {
  CircleWorker *worker = search->worker;
  Circle *circle = search->circle;
  begin_search(worker, circle);
  const guint limit =
      state_set_count(&circle->states) * (circle->gap ? 4 : 1) + state_limit(worker, circle);
  for (guint i = 0; i < state_set_count(&worker->visited); i++) {
    if (is_past(&worker->visited, limit) || is_past(&worker->found, limit) ||
        pacer_must_stop(&worker->pacer)) {
      circle->gap = worker->pacer.stopped ? worker->pacer.stopped : too_many_states;
      return;
    }
    expand(search, i);
  }
}

void circle_find_offers(CircleWorker *worker, Circle *circle, gint32 sender) {
  run_search(&(Search){.worker = worker, .circle = circle, .sender = sender, .seeks_offers = true});
}

static void take_hidden_steps(CircleWorker *worker, Circle *circle, bool is_unseen) {
  run_search(&(Search){.worker = worker, .circle = circle, .is_unseen = is_unseen});
  state_set_empty(&circle->states);
  for (guint i = 0; i < state_set_count(&worker->visited); i++) {
    if (tag_of(state_set_get(&worker->visited, i)) == ANYONE)
      state_set_add(&circle->states, state_set_get(&worker->visited, i));
  }
  for (guint i = 0; i < state_set_count(&worker->found); i++)
    state_set_add(&circle->states, state_set_get(&worker->found, i));
}

void circle_run_unseen(CircleWorker *worker, Circle *circle) {
  take_hidden_steps(worker, circle, true);
}

bool circle_wait(CircleWorker *worker, Circle *circle, gint64 duration) {
  circle->slack = duration;
  run_search(&(Search){.worker = worker, .circle = circle});
  state_set_empty(&worker->found);
  for (guint i = 0; i < state_set_count(&worker->visited); i++) {
    desk_load(worker->desk, circle->members, state_set_get(&worker->visited, i));
    if (clocks_stop_at(worker->desk->clocks, duration))
      keep(worker, circle, &worker->found, ANYONE);
  }
  if (state_set_count(&worker->found) == 0)
    return false;
  circle->slack = 0;
  circle_adopt_found(worker, circle);
  return true;
}

/* ---- Messages from outside the circle ---- */

void circle_receive(CircleWorker *worker, Circle *circle, const StateSet *posts) {
  /* A hidden message cannot be put off, since it may have come first. Nor can time. */
  if (circle->hides_messages || circle->slack > 0)
    take_hidden_steps(worker, circle, false);
  state_set_empty(&worker->found);
  for (guint i = 0; i < state_set_count(&circle->states); i++) {
    for (guint j = 0; j < state_set_count(posts); j++) {
      desk_load(worker->desk, circle->members, state_set_get(&circle->states, i));
      desk_deliver(worker->desk, state_set_get(posts, j).items);
      keep(worker, circle, &worker->found, ANYONE);
    }
  }
  circle_adopt_found(worker, circle);
  circle_drain(worker, circle, (guint)state_set_get(posts, 0).items[POST_RECEIVER]);
}

/* Visits what the member's private steps make of a state. Returns whether those stand for it: the
 * member can do nothing else, whatever comes later, and one of them is nearer to an end. */
static bool work_off(CircleWorker *worker, const Circle *circle, guint member, guint number) {
  Desk *desk = worker->desk;
  const DeskQueue *queue = &desk->queues[member];
  desk_load(desk, circle->members, state_set_get(&worker->visited, number));
  const guint length = queue->length;
  if (queue->deferred == length)
    return false;
  bool is_all_private = desk->wiring->has_own_guards[member];
  bool makes_progress = false;
  desk_find_enabled(desk, member, &worker->enabled);
  FOR_EACH (guint action, worker->enabled) {
    desk_load(desk, circle->members, state_set_get(&worker->visited, number));
    if (!desk_run(desk, action))
      continue;
    if (desk->posts.len > 0 || !desk->wiring->is_private[action])
      is_all_private = false;
    else
      makes_progress |= keep(worker, circle, &worker->visited, ANYONE) || queue->length < length;
  }
  return is_all_private && makes_progress;
}

static guint queue_length_in(CircleWorker *worker, const Circle *circle, guint member,
                             guint found) {
  desk_load(worker->desk, circle->members, state_set_get(&worker->found, found));
  return worker->desk->queues[member].length;
}

/* An object that can send at any time may have taken none of its messages yet. Remembering that
 * for ever would take the whole log. */
static void drop_laggards(CircleWorker *worker, Circle *circle, guint member) {
  guint shortest = G_MAXUINT;
  guint longest = 0;
  for (guint i = 0; i < state_set_count(&worker->found); i++) {
    const guint length = queue_length_in(worker, circle, member, i);
    shortest = MIN(shortest, length);
  }
  state_set_empty(&circle->states);
  for (guint i = 0; i < state_set_count(&worker->found); i++) {
    const guint length = queue_length_in(worker, circle, member, i);
    if (length > shortest + LONGEST_LAG) {
      circle->gap = circle->gap ? circle->gap : too_much_lag;
      continue;
    }
    longest = MAX(longest, length);
    state_set_add(&circle->states, state_set_get(&worker->found, i));
  }
  worker->drain_at[member] = longest + longest / 2;
}

void circle_drain(CircleWorker *worker, Circle *circle, guint member) {
  const guint length = worker->desk->queues[member].length;
  /* Time passes only once the queues are worked off. */
  if (worker->desk->clocks || length <= FIRST_DRAIN + worker->drain_at[member])
    return;
  worker->drain_at[member] = 2 * length;
  begin_search(worker, circle);
  for (guint i = 0; i < state_set_count(&worker->visited); i++) {
    if (is_past(&worker->visited, worker->max_states) || pacer_must_stop(&worker->pacer))
      return;
    if (!work_off(worker, circle, member, i))
      state_set_add(&worker->found, state_set_get(&worker->visited, i));
  }
  drop_laggards(worker, circle, member);
}

void circle_absorb(CircleWorker *worker, Circle *circle, const Circle *other) {
  const IndexList own = circle->members;
  circle->members = set_union(worker->desk->arena, own, other->members);
  circle->hides_messages |= other->hides_messages;
  circle->gap = circle->gap ? circle->gap : other->gap;
  state_set_empty(&worker->found);
  for (guint i = 0; i < state_set_count(&circle->states); i++) {
    for (guint j = 0; j < state_set_count(&other->states); j++) {
      if (is_past(&worker->found, worker->max_states)) {
        circle->gap = too_many_states;
        break;
      }
      desk_load(worker->desk, other->members, state_set_get(&other->states, j));
      desk_load(worker->desk, own, state_set_get(&circle->states, i));
      if (worker->desk->clocks)
        clocks_combine(worker->desk->clocks, own, other->members);
      keep(worker, circle, &worker->found, ANYONE);
    }
  }
  circle_adopt_found(worker, circle);
}
