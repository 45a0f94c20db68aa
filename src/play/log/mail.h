/* The messages that links which fail have not yet put into their receivers' queues.
 *
 * The design is lowered with perfect links, and a message waits as a letter in its receiver's
 * mailbox, in the order of sending. Whether it is lost, duplicated or overtaken is decided only
 * when the receiver needs its next input. So a sender's step has one outcome, and the fates of many
 * messages do not multiply. tests/play/log_oracle.c compares this with the lowered links.
 *
 * A letter is direct if its link does not delay: then it would be in the queue already, and is
 * ahead of every later letter. A letter is optional if any run without it is also one with it. */
#ifndef HUGOC_PLAY_LOG_MAIL_H
#define HUGOC_PLAY_LOG_MAIL_H

#include "src/play/log/clocks.h"
#include "src/play/log/wiring.h"

/* A letter: these, and then the fields that it has in a queue. Optional letters that are alike and
 * in a row are counted. */
enum { LETTER_SENDER, LETTER_FLAGS, LETTER_AXIS, LETTER_COUNT, LETTER_FIELDS };

#define NO_LETTER G_MAXUINT

typedef struct Link Link;

/* Only the mail changes these, but for `state` and `clocks`, which the desk sets. */
typedef struct {
  Arena *arena;
  const UmlModel *model;
  Link ***links;  /* by receiver, then by sender. Either is NULL where nothing can fail. */
  Words *boxes;   /* by receiver */
  guint width;    /* of a letter */
  guint *tallies; /* by sender; all 0 between calls */
  gint32 longest_delay;
  gint32 *state;
  Clocks *clocks;
} Mail;

/* With the links of `model`; NULL if none of them fails. It lives in `arena`, and adds the
 * variables that count losses to the system and to the wiring. */
Mail *mail_new(Arena *arena, const UmlModel *model, Design *design, const Wiring *wiring);

static inline guint mail_count(const Mail *mail, guint receiver) {
  return mail ? mail->boxes[receiver].len / mail->width : 0;
}

static inline gint32 *mail_letter(const Mail *mail, guint receiver, guint number) {
  return mail->boxes[receiver].items + (gsize)number * mail->width;
}

/* False if the message is no letter, and goes straight into the queue. */
bool mail_post(Mail *mail, guint sender, guint receiver, const gint32 *fields);

/* Replaces `numbers` by those of the letters that may be the next to arrive. */
void mail_find_next(Mail *mail, guint receiver, IndexList *numbers);
/* It arrives, and those that would have been ahead of it are lost. These two return false if that
 * cannot be, which leaves garbage. */
bool mail_take(Mail *mail, guint receiver, guint number);
/* It must be the first of its link. */
bool mail_lose(Mail *mail, guint receiver, guint number);
void mail_empty(Mail *mail, guint receiver);

bool mail_is_direct(const Mail *mail, guint receiver, guint number);
bool mail_is_optional(const Mail *mail, guint receiver, guint number);
/* Its link is in order, and has a later letter. */
bool mail_is_followed(const Mail *mail, guint receiver, guint number);
/* Some letter must arrive or be lost in bounded time. */
bool mail_is_pressing(const Mail *mail, guint receiver);
/* Some letter is one that no link can lose or delay. */
bool mail_has_certain(const Mail *mail, guint receiver);

/* Replaces `numbers` by those of the letters that may be lost when their time is up. */
void mail_find_expiring(Mail *mail, guint receiver, IndexList *numbers);
/* Narrows the zone to that time. */
bool mail_expire(Mail *mail, guint receiver, guint number);
/* Before time passes, the direct letters are lost. False if one cannot be. */
bool mail_prepare_wait(Mail *mail, guint receiver);
/* After time has passed. */
void mail_limit_wait(const Mail *mail, guint receiver);

/* The oldest letter that is ahead of, or is one of, a link's with more than `most`, or with more
 * than `most_optional` if they are optional. NO_LETTER if no link has so many. */
guint mail_find_surplus(Mail *mail, guint receiver, guint most, guint most_optional);

/* Appends the mailboxes of these processes, between the first and the last step of saving clocks.
 */
void mail_save(const Mail *mail, IndexList processes, Words *saved);
/* `shift` is that of the clocks. */
void mail_load(Mail *mail, IndexList processes, const gint32 *saved, guint shift);
/* Of two that were saved: whether `part` is `whole` without some optional letters. */
bool mail_covers(const Mail *mail, IndexList processes, const gint32 *whole, const gint32 *part);

#endif
