#include "src/play/log/circle.h"

#include "src/play/log/created.h"

enum {
  WORDS_PER_STATE = 100,  /* the room for each state that is allowed */
  STATES_AFTER_GAP = 500, /* once some are missing, speed counts for more */
  FEWEST_STATES = 8,
  LONGEST_CHAIN = 4096,
  LONGEST_HASTE = 8,
  TURNS_PER_PLAIN = 8,
  /* The words of states that searches may visit: each, and all together for each state that is
     allowed. */
  WORDS_PER_SEARCH = 20000,
  CREDIT_PER_STATE = 300,
};

static const char too_many_states[] = "the objects could be in too many states";

CircleWorker circle_worker_new(Desk *desk, guint max_states, const Budget *budget) {
  return (CircleWorker){.desk = desk,
                        .max_states = max_states,
                        .pacer.budget = budget,
                        .visited = cover_new(desk->arena),
                        .found = cover_new(desk->arena),
                        .drain_at = ARENA_ARRAY(desk->arena, guint, desk->system->processes.len)};
}

static guint state_limit(const CircleWorker *worker, const Circle *circle) {
  return circle->gap ? MIN(worker->max_states, (guint)STATES_AFTER_GAP) : worker->max_states;
}

bool is_past(const StateSet *set, guint limit) {
  return state_set_count(set) > limit || set->words.len / WORDS_PER_STATE > MAX(limit, 1U << 16);
}

void circle_note_gap(Circle *circle, const char *gap) {
  circle->gap = circle->gap ? circle->gap : gap;
}

bool circle_keep(const CircleWorker *worker, const Circle *circle, Cover *cover, gint32 tag) {
  Desk *desk = worker->desk;
  if (circle->has_created)
    created_free_room(desk, circle->members);
  return cover_add(cover, desk->mail, circle->members, desk_save(desk, circle->members, tag));
}

static void adopt(CircleWorker *worker, Circle *circle, guint most) {
  if (state_set_count(&worker->found.states) > most && !circle->gap)
    circle->gap = too_many_states;
  state_set_empty(&circle->states);
  for (guint i = 0; i < MIN(state_set_count(&worker->found.states), most); i++)
    state_set_add(&circle->states, state_set_get(&worker->found.states, i));
}

void circle_adopt_found(CircleWorker *worker, Circle *circle) {
  adopt(worker, circle, MAX(state_set_count(&circle->states), state_limit(worker, circle)));
}

void circle_adopt_matches(CircleWorker *worker, Circle *circle) {
  if (circle->ration > 0)
    adopt(worker, circle, circle->ration);
  else
    circle_adopt_found(worker, circle);
}

/* ---- Hidden steps ----
 *
 * A private step that sends nothing can wait until just before its object's next other step. So
 * after one, only that object moves on: the state's tag says which. That is not so where time may
 * pass, which waits for all objects. */

typedef struct {
  CircleWorker *worker;
  Circle *circle;
  Sender sender;
  bool seeks_offers;
  bool is_unseen; /* the log has not begun, so every step is hidden */
} Search;

static bool is_idle_work(const Wiring *wiring, Move move) {
  return move.letter == NO_LETTER && wiring->is_private[move.action] &&
         wiring->footprints[move.action].sends.len == 0;
}

/* A state from which there is only one way on need not be kept. False if that way fails. */
static bool follow_chain(CircleWorker *worker, guint member) {
  Desk *desk = worker->desk;
  for (guint i = 0; i < LONGEST_CHAIN && desk->wiring->has_own_guards[member] && desk->was_private;
       i++) {
    desk_find_moves(desk, member, &worker->further);
    if (worker->further.len != 1 || !is_idle_work(desk->wiring, worker->further.items[0]))
      break;
    if (!desk_run(desk, member, worker->further.items[0]))
      return false;
  }
  return true;
}

/* Where messages to created objects are hidden, those that are only waiting to end would pile up.
 * So each takes at once a step that is its only one, and that no other can see. */
static void hasten(const Search *search, guint member) {
  CircleWorker *worker = search->worker;
  Desk *desk = worker->desk;
  if (created_name(desk, member) == ROOM_FREE || !desk->wiring->has_own_guards[member] ||
      desk->wiring->is_watched[member])
    return;
  for (guint i = 0; i < LONGEST_HASTE; i++) {
    desk_find_moves(desk, member, &worker->further);
    if (worker->further.len != 1 || !desk_is_bound(desk, member, worker->further) ||
        !is_idle_work(desk->wiring, worker->further.items[0]))
      return;
    const Words before = desk_save(desk, search->circle->members, ANYONE);
    if (!desk_run(desk, member, worker->further.items[0])) {
      desk_load(desk, search->circle->members, before);
      return;
    }
  }
}

static void visit(const Search *search) {
  const Circle *circle = search->circle;
  const bool hastens = circle->has_created && (search->is_unseen || circle->hides_messages);
  for (guint i = 0; hastens && i < circle->members.len; i++)
    hasten(search, circle->members.items[i]);
  circle_keep(search->worker, circle, &search->worker->visited, ANYONE);
}

/* A named sender is looked for in the state on the desk. */
static bool may_offer(const Search *search, guint member) {
  const Sender sender = search->sender;
  if (!search->seeks_offers || sender.name == 0)
    return search->seeks_offers && (sender.object == ANYONE || sender.object == (gint32)member);
  const gint32 name = created_name(search->worker->desk, member);
  return name == sender.name || name == NAMELESS;
}

static void take_step(const Search *search, guint member, Move move) {
  CircleWorker *worker = search->worker;
  Desk *desk = worker->desk;
  const bool is_offer = may_offer(search, member);
  worker->work += desk->saved.len;
  if (!desk_run(desk, member, move)) {
    if (desk->lacked_room)
      desk_deliver_hidden(desk);
    if (desk->lacked_room && (is_offer || search->is_unseen || desk->posts.len == 0))
      worker->lacked_room = desk->lacked_room;
    return;
  }
  if (desk->posts.len == 0 && desk->was_private && search->circle->slack == 0) {
    if (follow_chain(worker, member))
      circle_keep(worker, search->circle, &worker->visited,
                  desk->was_private ? (gint32)member : ANYONE);
    return;
  }
  desk_deliver_hidden(desk);
  /* A log may begin with any message of a step but the first, which a later search offers. */
  while (search->is_unseen && desk->posts.len > 0) {
    desk_deliver(desk, desk->posts.items);
    desk_drop_first_post(desk);
    desk_deliver_hidden(desk);
    if (desk->posts.len > 0)
      circle_keep(worker, search->circle, &worker->found, ANYONE);
  }
  if (desk->posts.len == 0)
    visit(search);
  else if (is_offer)
    circle_keep(worker, search->circle, &worker->found, ANYONE);
}

/* What the log shows of the environment is taken from the log. */
static bool is_shown_stimulus(const Desk *desk, guint action) {
  return action != NO_ACTION && is_stimulus(desk->system, action) &&
         desk->wiring->is_shown[desk->wiring->footprints[action].sends.items[0]->event->signal];
}

static bool is_worth_moving(const Search *search, guint member) {
  return search->is_unseen || search->circle->slack > 0 ||
         search->worker->desk->wiring->can_interact[member] || may_offer(search, member);
}

static void expand(const Search *search, guint number) {
  CircleWorker *worker = search->worker;
  const IndexList members = search->circle->members;
  const gint32 mover = tag_of(state_set_get(&worker->visited.states, number));
  bool is_loaded = false;
  FOR_EACH (guint member, members) {
    if (mover != ANYONE && mover != (gint32)member)
      continue;
    if (!is_loaded && search->sender.name == 0 && mover == ANYONE &&
        !is_worth_moving(search, member))
      continue;
    if (!is_loaded)
      desk_load(worker->desk, members, state_set_get(&worker->visited.states, number));
    is_loaded = true;
    if (mover == ANYONE && !is_worth_moving(search, member))
      continue;
    desk_find_moves(worker->desk, member, &worker->moves);
    FOR_EACH (Move move, worker->moves) {
      if (!search->is_unseen && is_shown_stimulus(worker->desk, move.action))
        continue;
      if (!is_loaded)
        desk_load(worker->desk, members, state_set_get(&worker->visited.states, number));
      is_loaded = false;
      take_step(search, member, move);
    }
  }
  if (search->circle->slack == 0)
    return;
  desk_load(worker->desk, members, state_set_get(&worker->visited.states, number));
  if (desk_wait(worker->desk, members, search->circle->slack))
    circle_keep(worker, search->circle, &worker->visited, ANYONE);
}

void circle_begin_search(CircleWorker *worker, const Circle *circle) {
  state_set_empty(&worker->visited.states);
  state_set_empty(&worker->found.states);
  for (guint i = 0; i < state_set_count(&circle->states); i++) {
    const Words state = state_set_get(&circle->states, i);
    cover_add(first_post_of(state) ? &worker->found : &worker->visited, worker->desk->mail,
              circle->members, state);
  }
}

/* With many letters, most moves lead to states that are not kept. */
static bool is_overworked(const CircleWorker *worker, const Circle *circle, guint limit) {
  const guint64 most = circle->gap ? (guint64)limit * WORDS_PER_STATE * 4
                                   : (guint64)MAX(limit, 1U << 18) * WORDS_PER_STATE / 4;
  return worker->desk->mail && worker->work > most;
}

/* The first state from `number` on that has a tag, or that has none. */
static guint next_state(const StateSet *states, guint number, bool is_tagged) {
  while (number < state_set_count(states) &&
         (tag_of(state_set_get(states, number)) != ANYONE) != is_tagged)
    number++;
  return number;
}

/* An object that has begun to move mostly goes first. So a search that is cut short has found the
 * offers of some states, and not just the first steps of all. */
static void run_search(const Search *search) {
  CircleWorker *worker = search->worker;
  Circle *circle = search->circle;
  const StateSet *visited = &worker->visited.states;
  circle_begin_search(worker, circle);
  worker->work = 0;
  /* Large states count for several. */
  const guint known =
      MAX(state_set_count(&circle->states), circle->states.words.len / WORDS_PER_STATE);
  const guint limit = known * (circle->gap ? 4 : 1) + state_limit(worker, circle);
  for (guint plain = 0, tagged = 0, turn = 0;; turn++) {
    plain = next_state(visited, plain, false);
    tagged = next_state(visited, tagged, true);
    const guint count = state_set_count(visited);
    if (plain == count && tagged == count)
      return;
    if (is_past(visited, limit) || is_past(&worker->found.states, limit) ||
        is_overworked(worker, circle, limit) || pacer_must_stop(&worker->pacer)) {
      circle->gap = worker->pacer.stopped ? worker->pacer.stopped : too_many_states;
      return;
    }
    const bool is_plain_next = tagged == count || (plain < count && turn % TURNS_PER_PLAIN == 0);
    expand(search, is_plain_next ? plain++ : tagged++);
  }
}

/* Links that fail and objects that may have ended can keep very many states possible for good. A
 * circle whose lines have long been costly keeps ever fewer. */
static void charge_search(const CircleWorker *worker, Circle *circle) {
  circle->debt = MAX(circle->debt + worker->work, (guint64)WORDS_PER_SEARCH) - WORDS_PER_SEARCH;
  if (circle->debt <= (guint64)worker->max_states * CREDIT_PER_STATE)
    return;
  circle->debt -= circle->debt / 8;
  circle->ration =
      circle->ration > 0 ? MAX(circle->ration / 2, (guint)FEWEST_STATES) : STATES_AFTER_GAP;
}

void circle_find_offers(CircleWorker *worker, Circle *circle, Sender sender) {
  run_search(&(Search){.worker = worker, .circle = circle, .sender = sender, .seeks_offers = true});
  if (worker->desk->mail || circle->has_created)
    charge_search(worker, circle);
}

static void take_hidden_steps(CircleWorker *worker, Circle *circle, bool is_unseen) {
  run_search(&(Search){.worker = worker, .circle = circle, .is_unseen = is_unseen});
  state_set_empty(&circle->states);
  for (guint i = 0; i < state_set_count(&worker->visited.states); i++) {
    if (tag_of(state_set_get(&worker->visited.states, i)) == ANYONE)
      state_set_add(&circle->states, state_set_get(&worker->visited.states, i));
  }
  for (guint i = 0; i < state_set_count(&worker->found.states); i++)
    state_set_add(&circle->states, state_set_get(&worker->found.states, i));
}

void circle_run_unseen(CircleWorker *worker, Circle *circle) {
  take_hidden_steps(worker, circle, true);
}

void circle_take_hidden_steps(CircleWorker *worker, Circle *circle) {
  take_hidden_steps(worker, circle, false);
}

bool circle_wait(CircleWorker *worker, Circle *circle, gint64 duration) {
  circle->slack = duration;
  run_search(&(Search){.worker = worker, .circle = circle});
  state_set_empty(&worker->found.states);
  for (guint i = 0; i < state_set_count(&worker->visited.states); i++) {
    desk_load(worker->desk, circle->members, state_set_get(&worker->visited.states, i));
    if (clocks_stop_at(worker->desk->clocks, duration))
      circle_keep(worker, circle, &worker->found, ANYONE);
  }
  if (state_set_count(&worker->found.states) == 0)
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
  state_set_empty(&worker->found.states);
  for (guint i = 0; i < state_set_count(&circle->states); i++) {
    for (guint j = 0; j < state_set_count(posts); j++) {
      desk_load(worker->desk, circle->members, state_set_get(&circle->states, i));
      desk_deliver(worker->desk, state_set_get(posts, j).items);
      circle_keep(worker, circle, &worker->found, ANYONE);
    }
  }
  circle_adopt_found(worker, circle);
}

void circle_absorb(CircleWorker *worker, Circle *circle, const Circle *other) {
  const IndexList own = circle->members;
  circle->members = set_union(worker->desk->arena, own, other->members);
  circle->hides_messages |= other->hides_messages;
  circle->has_created |= other->has_created;
  circle_note_gap(circle, other->gap);
  state_set_empty(&worker->found.states);
  for (guint i = 0; i < state_set_count(&circle->states); i++) {
    for (guint j = 0; j < state_set_count(&other->states); j++) {
      if (is_past(&worker->found.states, worker->max_states)) {
        circle->gap = too_many_states;
        break;
      }
      desk_load(worker->desk, other->members, state_set_get(&other->states, j));
      desk_load_beside(worker->desk, own, state_set_get(&circle->states, i));
      circle_keep(worker, circle, &worker->found, ANYONE);
    }
  }
  circle_adopt_found(worker, circle);
}
