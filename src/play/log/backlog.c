#include "src/play/log/backlog.h"

#include "src/play/log/created.h"

enum { FIRST_DRAIN = 16, LONGEST_LAG = 64, LONGEST_ERRAND = 2000 };
/* The letters that one link may have waiting. Each that is not optional makes for more states. */
enum { MOST_LETTERS = 32, MOST_OPTIONAL_LETTERS = 256, FEWER_AFTER_GAP = 4 };

static const char too_much_lag[] = "an object could be too far behind with its messages";

/* ---- Queues ---- */

/* Visits what the member's private steps make of a state. Returns whether those stand for it: the
 * member can do nothing else, whatever comes later, and one of them is nearer to an end. */
static bool work_off_state(CircleWorker *worker, const Circle *circle, guint member, guint number) {
  Desk *desk = worker->desk;
  const DeskQueue *queue = &desk->queues[member];
  desk_load(desk, circle->members, state_set_get(&worker->visited.states, number));
  const guint length = queue->length;
  desk_find_moves(desk, member, &worker->moves);
  const bool is_bound = desk_is_bound(desk, member, worker->moves);
  bool is_all_private = desk->wiring->has_own_guards[member];
  bool makes_progress = false;
  for (guint i = 0; is_bound && i < worker->moves.len; i++) {
    desk_load(desk, circle->members, state_set_get(&worker->visited.states, number));
    if (!desk_run(desk, member, worker->moves.items[i]))
      is_all_private &= !desk->lacked_room;
    else if (desk->posts.len > 0 || !desk->was_private)
      is_all_private = false;
    else
      makes_progress |=
          circle_keep(worker, circle, &worker->visited, ANYONE) || queue->length < length;
  }
  return is_all_private && makes_progress;
}

/* Leaves the result among those found. False if that takes too long. */
static bool work_off(CircleWorker *worker, const Circle *circle, guint member) {
  const StateSet *visited = &worker->visited.states;
  circle_begin_search(worker, circle);
  for (guint i = 0; i < state_set_count(visited); i++) {
    if (is_past(visited, worker->max_states) || pacer_must_stop(&worker->pacer))
      return false;
    if (!work_off_state(worker, circle, member, i))
      cover_add(&worker->found, worker->desk->mail, circle->members, state_set_get(visited, i));
  }
  return true;
}

void backlog_settle(CircleWorker *worker, Circle *circle) {
  FOR_EACH (guint member, circle->members) {
    if (work_off(worker, circle, member))
      circle_adopt_found(worker, circle);
  }
}

static guint queue_length_in(CircleWorker *worker, const Circle *circle, guint member,
                             guint found) {
  desk_load(worker->desk, circle->members, state_set_get(&worker->found.states, found));
  return worker->desk->queues[member].length;
}

/* An object that can send at any time may have taken none of its messages yet. Remembering that
 * for ever would take the whole log. */
static void drop_laggards(CircleWorker *worker, Circle *circle, guint member) {
  const StateSet *found = &worker->found.states;
  guint shortest = G_MAXUINT;
  guint longest = 0;
  for (guint i = 0; i < state_set_count(found); i++) {
    const guint length = queue_length_in(worker, circle, member, i);
    shortest = MIN(shortest, length);
  }
  state_set_empty(&circle->states);
  for (guint i = 0; i < state_set_count(found); i++) {
    const guint length = queue_length_in(worker, circle, member, i);
    if (length > shortest + LONGEST_LAG) {
      circle_note_gap(circle, too_much_lag);
      continue;
    }
    longest = MAX(longest, length);
    state_set_add(&circle->states, state_set_get(found, i));
  }
  worker->drain_at[member] = longest + longest / 2;
}

static void drain(CircleWorker *worker, Circle *circle, guint member) {
  const guint length = worker->desk->queues[member].length;
  /* Time passes only once the queues are worked off. */
  if (worker->desk->clocks || length <= FIRST_DRAIN + worker->drain_at[member])
    return;
  worker->drain_at[member] = 2 * length;
  if (work_off(worker, circle, member))
    drop_laggards(worker, circle, member);
}

/* ---- Errands: one member takes hidden steps until something is so ---- */

typedef struct {
  CircleWorker *worker;
  Circle *circle;
  guint member;
  /* It is to take this letter and no other. With NO_LETTER it is to be rid of `object`: to end, if
   * it is that, and else to refer to it no more. */
  guint letter, object;
  bool is_only_way; /* the member could have done nothing else of any consequence */
} Errand;

static bool is_rid(const Errand *errand) {
  Desk *desk = errand->worker->desk;
  if (errand->member == errand->object)
    return created_has_ended(desk, errand->object);
  drop_letters_about(desk, errand->member, errand->object);
  return !created_has_ended(desk, errand->object) ||
         !refers_to(desk, errand->member, errand->object);
}

/* Returns whether the move has done the errand. */
static bool try_move(Errand *errand, Move move) {
  CircleWorker *worker = errand->worker;
  Desk *desk = worker->desk;
  const bool is_taken = desk_run(desk, errand->member, move);
  errand->is_only_way &= is_taken ? desk->was_private && desk->posts.len == 0 : !desk->lacked_room;
  if (is_taken)
    desk_deliver_hidden(desk);
  if (!is_taken || desk->posts.len > 0)
    return false;
  const bool is_done = errand->letter == NO_LETTER ? is_rid(errand) : move.letter == errand->letter;
  circle_keep(worker, errand->circle, is_done ? &worker->found : &worker->visited, ANYONE);
  return is_done;
}

/* From the state on the desk. Adds those in which it is done to the found; false if there are none.
 */
static bool run_errand(Errand *errand) {
  CircleWorker *worker = errand->worker;
  const IndexList members = errand->circle->members;
  StateSet *visited = &worker->visited.states;
  state_set_empty(visited);
  circle_keep(worker, errand->circle, &worker->visited, ANYONE);
  bool is_done = false;
  for (guint i = 0; i < MIN(state_set_count(visited), (guint)LONGEST_ERRAND); i++) {
    desk_load(worker->desk, members, state_set_get(visited, i));
    desk_find_moves(worker->desk, errand->member, &worker->moves);
    FOR_EACH (Move move, worker->moves) {
      if (errand->letter != NO_LETTER && move.letter != NO_LETTER && move.letter != errand->letter)
        continue;
      if (move.action != NO_ACTION && is_stimulus(worker->desk->system, move.action))
        continue;
      desk_load(worker->desk, members, state_set_get(visited, i));
      is_done |= try_move(errand, move);
    }
  }
  errand->is_only_way &= state_set_count(visited) <= LONGEST_ERRAND;
  return is_done;
}

static void keep_as_it_is(CircleWorker *worker, const Circle *circle, guint number) {
  cover_add(&worker->found, worker->desk->mail, circle->members,
            state_set_get(&circle->states, number));
}

/* ---- Mailboxes ---- */

static guint find_surplus(const Desk *desk, const Circle *circle, guint member, bool is_strict) {
  const guint share = circle->gap ? FEWER_AFTER_GAP : 1;
  return mail_count(desk->mail, member) <= MOST_LETTERS / share
             ? NO_LETTER
             : mail_find_surplus(desk->mail, member,
                                 is_strict ? MOST_LETTERS / share : MOST_OPTIONAL_LETTERS,
                                 MOST_OPTIONAL_LETTERS / share);
}

/* The letter is taken or lost now. It stays if only a later line can show it taken, unless very
 * many wait and it can be lost. */
static bool force_letter(CircleWorker *worker, Circle *circle, guint member, guint number) {
  Desk *desk = worker->desk;
  const Words state = state_set_get(&circle->states, number);
  desk_load(desk, circle->members, state);
  const guint letter = find_surplus(desk, circle, member, true);
  if (letter == NO_LETTER || first_post_of(state))
    return false;
  const bool is_overdue = find_surplus(desk, circle, member, false) != NO_LETTER;
  gint32 *count = &mail_letter(desk->mail, member, letter)[LETTER_COUNT];
  Errand errand = {worker, circle, member, letter,
                   .is_only_way = mail_is_direct(desk->mail, member, letter) && *count == 1 &&
                                  desk->wiring->has_own_guards[member]};
  *count = 1;
  bool is_gone = run_errand(&errand);
  desk_load(desk, circle->members, state);
  if ((is_gone || is_overdue) && mail_lose(desk->mail, member, letter)) {
    circle_keep(worker, circle, &worker->found, ANYONE);
    is_gone = true;
  }
  if (is_gone && !errand.is_only_way)
    circle_note_gap(circle, too_much_lag);
  return is_gone;
}

static bool may_have_surplus(const Desk *desk, const Circle *circle) {
  for (guint i = 0; desk->mail && i < state_set_count(&circle->states); i++) {
    const Words state = state_set_get(&circle->states, i);
    if ((state.len - before_mail(state).len) / desk->mail->width >
        MOST_LETTERS / (circle->gap ? FEWER_AFTER_GAP : 1))
      return true;
  }
  return false;
}

static void trim_mailbox(CircleWorker *worker, Circle *circle, guint member) {
  bool has_changed = true;
  while (has_changed && may_have_surplus(worker->desk, circle) &&
         !pacer_must_stop(&worker->pacer)) {
    has_changed = false;
    state_set_empty(&worker->found.states);
    for (guint i = 0; i < state_set_count(&circle->states); i++) {
      if (force_letter(worker, circle, member, i))
        has_changed = true;
      else
        keep_as_it_is(worker, circle, i);
    }
    circle_adopt_found(worker, circle);
  }
}

void backlog_trim(CircleWorker *worker, Circle *circle, guint member) {
  drain(worker, circle, member);
  if (!circle->hides_messages)
    trim_mailbox(worker, circle, member);
  for (guint i = 0; circle->hides_messages && i < circle->members.len; i++)
    trim_mailbox(worker, circle, circle->members.items[i]);
}

/* ---- Created objects ---- */

/* Returns whether some state has changed. */
static bool get_rid(CircleWorker *worker, Circle *circle, guint member, guint object,
                    bool keeps_all) {
  bool has_changed = false;
  state_set_empty(&worker->found.states);
  for (guint i = 0; i < state_set_count(&circle->states); i++) {
    Errand errand = {worker, circle, member, NO_LETTER, object, false};
    if (keeps_all)
      keep_as_it_is(worker, circle, i);
    desk_load(worker->desk, circle->members, state_set_get(&circle->states, i));
    const guint letters = mail_count(worker->desk->mail, member);
    if (worker->desk->posts.len == 0 && is_rid(&errand)) {
      has_changed |= mail_count(worker->desk->mail, member) < letters;
      circle_keep(worker, circle, &worker->found, ANYONE);
    } else if (worker->desk->posts.len == 0 && run_errand(&errand)) {
      has_changed = true;
    } else {
      keep_as_it_is(worker, circle, i);
    }
  }
  circle_adopt_found(worker, circle);
  return has_changed;
}

void backlog_allow_end(CircleWorker *worker, Circle *circle, guint object) {
  get_rid(worker, circle, object, object, true);
}

/* In the first state: the object that is least in use, of those that are not in `tried`. */
static const UmlObject *choose_victim(Desk *desk, const Circle *circle, const GivenNames *names,
                                      const UmlClass *class, const bool *tried) {
  desk_load(desk, circle->members, state_set_get(&circle->states, 0));
  const UmlObject *victim = NULL;
  FOR_EACH (const UmlObject *object, class->pool) {
    if (!tried[object->position] &&
        (!victim || given_name_last_use(names, created_name(desk, object->index)) <
                        given_name_last_use(names, created_name(desk, victim->index))))
      victim = object;
  }
  return victim;
}

bool backlog_evict(CircleWorker *worker, Circle *circle, const GivenNames *names,
                   const UmlClass *class) {
  g_autofree bool *tried = g_new0(bool, class->pool.len);
  const UmlObject *victim = NULL;
  bool has_changed = false;
  while (!has_changed && (victim = choose_victim(worker->desk, circle, names, class, tried))) {
    tried[victim->position] = true;
    has_changed = get_rid(worker, circle, victim->index, victim->index, false);
    FOR_EACH (guint member, circle->members)
      has_changed |=
          member != victim->index && get_rid(worker, circle, member, victim->index, false);
  }
  return has_changed;
}
