#include "src/play/log/mail.h"

#include "statemachines/lower/layout.h"
#include "uml/faults.h"

#include <string.h>

enum {
  FLAG_COPY = 1,
  FLAG_OVERTAKEN = 2, /* the next message of its link has arrived, which ends a row of losses */
};

struct Link {
  UmlFaults faults;
  guint lost; /* a variable: how many in a row; or NO_VARIABLE */
};

static const Link perfect_link = {.lost = NO_VARIABLE};
static const Link link_of_copies = {.faults.is_lossy = true, .lost = NO_VARIABLE};

/* ---- Set-up ---- */

static void add_link(Mail *mail, Design *design, const Wiring *wiring, const Event *send) {
  System *system = design->system;
  Link ***links = &mail->links[send->receiver];
  if (*links && (*links)[send->sender])
    return;
  const UmlObjectList objects = mail->model->objects;
  UmlFaults faults = uml_faults_between(mail->model, objects.items[send->sender],
                                        objects.items[send->receiver], system->is_timed);
  /* Without time, a delay shows only where another message can overtake. */
  faults.is_delayed =
      faults.is_unordered ||
      (faults.is_delayed && (system->is_timed || wiring->has_senders[send->receiver]));
  if (!faults.is_lossy && !faults.is_duplicating && !faults.is_delayed)
    return;
  Link *link = ARENA_NEW(mail->arena, Link);
  *link = (Link){faults, NO_VARIABLE};
  if (faults.most_lost > 0) {
    link->lost = system_add_variable(
        system, (Variable){.name = "lost", .process = NO_PROCESS, .range = RANGE_INT32});
    LIST_PUSH(mail->arena, wiring->variables[send->receiver], link->lost);
  }
  if (faults.has_interval)
    mail->longest_delay =
        MAX(mail->longest_delay,
            faults.interval.is_unbounded ? faults.interval.min : faults.interval.max);
  *links = *links ? *links : ARENA_ARRAY(mail->arena, Link *, objects.len);
  (*links)[send->sender] = link;
}

Mail *mail_new(Arena *arena, const UmlModel *model, Design *design, const Wiring *wiring) {
  if (!model->network && model->wires.len == 0)
    return NULL;
  const guint count = model->objects.len;
  Mail *mail = ARENA_NEW(arena, Mail);
  *mail = (Mail){.arena = arena,
                 .model = model,
                 .links = ARENA_ARRAY(arena, Link **, count),
                 .boxes = ARENA_ARRAY(arena, Words, count),
                 .width = LETTER_FIELDS + design->system->processes.items[0].fields.len,
                 .tallies = ARENA_ARRAY(arena, guint, count)};
  for (guint i = 0; i < design->system->actions.len; i++) {
    FOR_EACH (const Stmt *send, wiring->footprints[i].sends) {
      if (is_queued(send))
        add_link(mail, design, wiring, send->event);
    }
  }
  return mail;
}

/* ---- Letters ---- */

static const Link *link_between(const Mail *mail, guint sender, guint receiver) {
  const Link *link = mail->links[receiver] ? mail->links[receiver][sender] : NULL;
  return link ? link : &perfect_link;
}

static const Link *link_of(const Mail *mail, guint receiver, const gint32 *letter) {
  return letter[LETTER_FLAGS] & FLAG_COPY
             ? &link_of_copies
             : link_between(mail, (guint)letter[LETTER_SENDER], receiver);
}

static const Link *link_at(const Mail *mail, guint receiver, guint number) {
  return link_of(mail, receiver, mail_letter(mail, receiver, number));
}

static bool has_deadline(const Link *link) {
  return link->faults.has_interval && !link->faults.interval.is_unbounded;
}

/* On an unordered link, one that stays for ever is as good as lost. */
static bool is_optional(const Link *link, const gint32 *letter) {
  return letter[LETTER_AXIS] == NO_AXIS &&
         (link->faults.is_unordered || (link->faults.is_lossy && link->lost == NO_VARIABLE));
}

/* Whether a letter of the first link comes before a later one of the second. */
static bool is_ahead(const Link *earlier, const Link *later) {
  return !earlier->faults.is_delayed || (earlier == later && !earlier->faults.is_unordered);
}

static bool are_alike(const Mail *mail, const gint32 *a, const gint32 *b) {
  for (guint i = mail->width; i-- > 0;) {
    if (a[i] != b[i] && i != LETTER_COUNT)
      return false;
  }
  return true;
}

bool mail_is_direct(const Mail *mail, guint receiver, guint number) {
  return !link_at(mail, receiver, number)->faults.is_delayed;
}

bool mail_is_optional(const Mail *mail, guint receiver, guint number) {
  return is_optional(link_at(mail, receiver, number), mail_letter(mail, receiver, number));
}

bool mail_is_followed(const Mail *mail, guint receiver, guint number) {
  const Link *link = link_at(mail, receiver, number);
  bool has_later = mail_letter(mail, receiver, number)[LETTER_COUNT] > 1;
  for (guint i = number + 1; !has_later && i < mail_count(mail, receiver); i++)
    has_later = link_at(mail, receiver, i) == link;
  return has_later && !link->faults.is_unordered;
}

bool mail_is_pressing(const Mail *mail, guint receiver) {
  for (guint i = 0; i < mail_count(mail, receiver); i++) {
    if (mail_is_direct(mail, receiver, i) || has_deadline(link_at(mail, receiver, i)))
      return true;
  }
  return false;
}

bool mail_has_certain(const Mail *mail, guint receiver) {
  for (guint i = 0; i < mail_count(mail, receiver); i++) {
    if (link_at(mail, receiver, i) == &perfect_link)
      return true;
  }
  return false;
}

static void remove_letter(const Mail *mail, guint receiver, guint number) {
  words_remove(&mail->boxes[receiver], number * mail->width, mail->width);
}

/* ---- Sending ---- */

static void count_last_with_its_like(const Mail *mail, guint receiver) {
  const guint last = mail_count(mail, receiver) - 1;
  const gint32 *letter = mail_letter(mail, receiver, last);
  const Link *link = link_of(mail, receiver, letter);
  for (guint i = last; is_optional(link, letter) && i-- > 0;) {
    gint32 *earlier = mail_letter(mail, receiver, i);
    if (are_alike(mail, earlier, letter) && earlier[LETTER_COUNT] < G_MAXINT32) {
      earlier[LETTER_COUNT]++;
      remove_letter(mail, receiver, last);
      return;
    }
    if (!link->faults.is_delayed || is_ahead(link_of(mail, receiver, earlier), link))
      return;
  }
}

bool mail_post(Mail *mail, guint sender, guint receiver, const gint32 *fields) {
  const Link *link = link_between(mail, sender, receiver);
  Words *box = &mail->boxes[receiver];
  if (link == &perfect_link && box->len == 0)
    return false;
  const guint axis = link->faults.has_interval ? clocks_start_axis(mail->clocks) : NO_AXIS;
  words_append(mail->arena, box, (gint32[]){(gint32)sender, 0, (gint32)axis, 1}, LETTER_FIELDS);
  words_append(mail->arena, box, fields, mail->width - LETTER_FIELDS);
  count_last_with_its_like(mail, receiver);
  return true;
}

/* ---- Arriving ---- */

static void clear_tallies(const Mail *mail, guint receiver) {
  for (guint i = 0; i < mail_count(mail, receiver); i++)
    mail->tallies[mail_letter(mail, receiver, i)[LETTER_SENDER]] = 0;
}

static guint most_losses(const Mail *mail, const Link *link) {
  if (link->lost == NO_VARIABLE)
    return link->faults.is_lossy ? G_MAXUINT : 0;
  return link->faults.most_lost - (guint)mail->state[link->lost];
}

static bool has_like(const Mail *mail, guint receiver, IndexList numbers, guint first,
                     const gint32 *letter) {
  for (guint i = first; i < numbers.len; i++) {
    if (are_alike(mail, mail_letter(mail, receiver, numbers.items[i]), letter))
      return true;
  }
  return false;
}

/* Of optional letters that are alike, taking the first leaves the most. */
void mail_find_next(Mail *mail, guint receiver, IndexList *numbers) {
  guint first_comparable = numbers->len = 0;
  for (guint i = 0; i < mail_count(mail, receiver); i++) {
    const gint32 *letter = mail_letter(mail, receiver, i);
    const Link *link = link_of(mail, receiver, letter);
    const bool is_counted = link != &link_of_copies && !link->faults.is_unordered;
    const guint ahead = is_counted ? mail->tallies[letter[LETTER_SENDER]]++ : 0;
    if (ahead <= most_losses(mail, link) &&
        !(is_optional(link, letter) &&
          has_like(mail, receiver, *numbers, first_comparable, letter)))
      LIST_PUSH(mail->arena, *numbers, i);
    if (link->faults.is_delayed || is_optional(link, letter))
      continue;
    if (ahead >= most_losses(mail, link))
      break;
    first_comparable = numbers->len;
  }
  clear_tallies(mail, receiver);
}

static bool count_loss(const Mail *mail, const Link *link, const gint32 *letter) {
  if (most_losses(mail, link) == 0)
    return false;
  if (link->lost != NO_VARIABLE)
    mail->state[link->lost] =
        letter[LETTER_FLAGS] & FLAG_OVERTAKEN ? 0 : mail->state[link->lost] + 1;
  return true;
}

bool mail_lose(Mail *mail, guint receiver, guint number) {
  const gint32 *letter = mail_letter(mail, receiver, number);
  const Link *link = link_of(mail, receiver, letter);
  const bool is_lost = is_optional(link, letter) || count_loss(mail, link, letter);
  remove_letter(mail, receiver, number);
  return is_lost;
}

/* Loses those before `*number` that are ahead of a letter of `link`, and renumbers that one. */
static bool lose_those_ahead(const Mail *mail, guint receiver, const Link *link, guint *number) {
  guint kept = 0;
  for (guint i = 0; i < *number; i++) {
    const gint32 *letter = mail_letter(mail, receiver, i);
    const Link *own = link_of(mail, receiver, letter);
    if (!is_ahead(own, link))
      memmove(mail_letter(mail, receiver, kept++), letter, mail->width * sizeof *letter);
    else if (!count_loss(mail, own, letter))
      return false;
  }
  if (kept < *number)
    words_remove(&mail->boxes[receiver], kept * mail->width, (*number - kept) * mail->width);
  *number = kept;
  return true;
}

/* Losses count in the order of sending, also where a message overtakes. */
static void end_row_of_losses(const Mail *mail, guint receiver, const Link *link, guint number) {
  while (link->lost != NO_VARIABLE && has_deadline(link) && number-- > 0) {
    if (link_at(mail, receiver, number) == link) {
      mail_letter(mail, receiver, number)[LETTER_FLAGS] |= FLAG_OVERTAKEN;
      return;
    }
  }
  if (link->lost != NO_VARIABLE)
    mail->state[link->lost] = 0;
}

/* Returns the new number of the letter. */
static guint put_copy_first(const Mail *mail, guint receiver, guint number) {
  Words *box = &mail->boxes[receiver];
  const gsize bytes = mail->width * sizeof *box->items;
  for (guint i = 0; i < mail->width; i++)
    LIST_PUSH(mail->arena, *box, 0);
  memmove(box->items + mail->width, box->items, box->len * sizeof *box->items - bytes);
  memcpy(box->items, mail_letter(mail, receiver, number + 1), bytes);
  box->items[LETTER_FLAGS] = FLAG_COPY;
  box->items[LETTER_AXIS] = NO_AXIS;
  box->items[LETTER_COUNT] = 1;
  return number + 1;
}

bool mail_take(Mail *mail, guint receiver, guint number) {
  const gint32 *letter = mail_letter(mail, receiver, number);
  const Link *link = link_of(mail, receiver, letter);
  const UmlSignal *signal = mail->model->signals.items[letter[LETTER_FIELDS + FIELD_SIGNAL] - 1];
  if ((link->faults.has_interval &&
       !clocks_reach(mail->clocks, (guint)letter[LETTER_AXIS], link->faults.interval.min)) ||
      !lose_those_ahead(mail, receiver, link, &number))
    return false;
  end_row_of_losses(mail, receiver, link, number);
  if (link->faults.is_duplicating && !signal->is_operation)
    number = put_copy_first(mail, receiver, number);
  if (--mail_letter(mail, receiver, number)[LETTER_COUNT] == 0)
    remove_letter(mail, receiver, number);
  return true;
}

void mail_empty(Mail *mail, guint receiver) {
  mail->boxes[receiver].len = 0;
  for (guint other = 0; other < mail->model->objects.len; other++) {
    const guint counters[] = {link_between(mail, other, receiver)->lost,
                              link_between(mail, receiver, other)->lost};
    for (guint i = 0; i < G_N_ELEMENTS(counters); i++) {
      if (counters[i] != NO_VARIABLE)
        mail->state[counters[i]] = 0;
    }
  }
}

guint mail_find_surplus(Mail *mail, guint receiver, guint most, guint most_optional) {
  const Link *full = NULL;
  for (guint i = 0; !full && i < mail_count(mail, receiver); i++) {
    const gint32 *letter = mail_letter(mail, receiver, i);
    const Link *link = link_of(mail, receiver, letter);
    if (letter[LETTER_AXIS] == NO_AXIS &&
        ++mail->tallies[letter[LETTER_SENDER]] > (is_optional(link, letter) ? most_optional : most))
      full = link;
  }
  clear_tallies(mail, receiver);
  for (guint i = 0; full; i++) {
    if (link_at(mail, receiver, i) == full || mail_is_direct(mail, receiver, i))
      return i;
  }
  return NO_LETTER;
}

/* ---- Time ---- */

void mail_find_expiring(Mail *mail, guint receiver, IndexList *numbers) {
  numbers->len = 0;
  for (guint i = 0; i < mail_count(mail, receiver); i++) {
    const gint32 *letter = mail_letter(mail, receiver, i);
    const Link *link = link_of(mail, receiver, letter);
    if (has_deadline(link) && link->faults.is_lossy && mail->tallies[letter[LETTER_SENDER]]++ == 0)
      LIST_PUSH(mail->arena, *numbers, i);
  }
  clear_tallies(mail, receiver);
}

bool mail_expire(Mail *mail, guint receiver, guint number) {
  return clocks_reach(mail->clocks, (guint)mail_letter(mail, receiver, number)[LETTER_AXIS],
                      link_at(mail, receiver, number)->faults.interval.max) &&
         mail_lose(mail, receiver, number);
}

bool mail_prepare_wait(Mail *mail, guint receiver) {
  guint end = mail_count(mail, receiver);
  return lose_those_ahead(mail, receiver, &perfect_link, &end);
}

void mail_limit_wait(const Mail *mail, guint receiver) {
  for (guint i = 0; i < mail_count(mail, receiver); i++) {
    const Link *link = link_at(mail, receiver, i);
    if (has_deadline(link))
      clocks_limit(mail->clocks, (guint)mail_letter(mail, receiver, i)[LETTER_AXIS],
                   link->faults.interval.max);
  }
}

/* ---- Saved states: for each mailbox, the number of its words, and those ---- */

static void renumber_axis(const Mail *mail, guint receiver, gint32 *letter) {
  const Link *link = link_of(mail, receiver, letter);
  const guint axis = (guint)letter[LETTER_AXIS];
  if (axis == NO_AXIS)
    return;
  const bool matters =
      has_deadline(link) || !clocks_have_reached(mail->clocks, axis, link->faults.interval.min);
  letter[LETTER_AXIS] = matters ? (gint32)clocks_keep_axis(mail->clocks, axis) : NO_AXIS;
}

void mail_save(const Mail *mail, IndexList processes, Words *saved) {
  FOR_EACH (guint receiver, processes) {
    const Words box = mail->boxes[receiver];
    if (!mail->links[receiver])
      continue;
    LIST_PUSH(mail->arena, *saved, (gint32)box.len);
    words_append(mail->arena, saved, box.items, box.len);
    for (guint i = saved->len - box.len; mail->clocks && i < saved->len; i += mail->width)
      renumber_axis(mail, receiver, saved->items + i);
  }
}

void mail_load(Mail *mail, IndexList processes, const gint32 *saved, guint shift) {
  FOR_EACH (guint receiver, processes) {
    Words *box = &mail->boxes[receiver];
    if (!mail->links[receiver])
      continue;
    box->len = 0;
    words_append(mail->arena, box, saved + 1, (guint)*saved);
    saved += 1 + box->len;
    for (guint i = LETTER_AXIS; shift > 0 && i < box->len; i += mail->width)
      box->items[i] += box->items[i] == NO_AXIS ? 0 : (gint32)shift;
  }
}

bool mail_covers(const Mail *mail, IndexList processes, const gint32 *whole, const gint32 *part) {
  FOR_EACH (guint receiver, processes) {
    if (!mail->links[receiver])
      continue;
    if (*part > *whole)
      return false;
    const gint32 *whole_end = whole + 1 + *whole;
    const gint32 *part_end = part + 1 + *part;
    for (whole++, part++; whole < whole_end; whole += mail->width) {
      if (part < part_end && are_alike(mail, whole, part) &&
          part[LETTER_COUNT] <= whole[LETTER_COUNT])
        part += mail->width;
      else if (!is_optional(link_of(mail, receiver, whole), whole))
        return false;
    }
    if (part < part_end)
      return false;
  }
  return true;
}
