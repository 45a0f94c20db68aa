/* Where a state of some objects is laid out to take a step. The interpreter sees only the head of
 * each queue. The queues themselves are kept here and have no capacity, and what a step sends is
 * collected, for the caller to deliver. */
#ifndef HUGOC_PLAY_LOG_DESK_H
#define HUGOC_PLAY_LOG_DESK_H

#include "src/play/log/mail.h"

/* A message on its way: these, and then the fields that it has in a queue. */
enum { POST_SENDER, POST_RECEIVER, POST_FIELDS };

typedef struct {
  Words fields;
  guint length, deferred;
} DeskQueue;

/* A letter arrives, unless that is NO_LETTER, and then the action is taken, unless that is
 * NO_ACTION. Or else the letter is lost, when its time is up. */
typedef struct {
  guint action, letter;
  bool is_loss;
} Move;
typedef LIST(Move) MoveList;

/* Only the desk changes these. */
typedef struct {
  Arena *arena;
  const Design *design;
  const System *system;
  const Wiring *wiring;
  Interpreter *interpreter;
  gint32 *state;
  guint field_count, post_width;
  guint first_head;       /* the variables that hold the first input message of each process */
  ConditionIndex *guards; /* by owner */
  DeskQueue *queues;
  Words posts; /* sent, and not yet delivered */
  Words saved, saved_mail;
  IndexList enabled, awakened, letters;
  Mail *mail;                      /* NULL unless some link fails */
  Clocks *clocks;                  /* NULL unless the design is timed */
  ExprList urgency;                /* by process: it lets no time pass */
  IndexList *reference_parameters; /* by process: those of the design */
  bool returns_references;         /* some operation does */
  /* Of the last move */
  bool was_private;
  const UmlClass *lacked_room; /* it could not create one of these; else NULL */
} Desk;

/* At the start. It lives in `arena`, and rewrites the system of `design`, which is `model` with
 * perfect links. */
Desk *desk_new(Arena *arena, const UmlModel *model, Design *design, const Wiring *wiring);

/* The state of these processes, with the posts, and with `tag` as its last word. It is valid until
 * the next call. */
Words desk_save(Desk *desk, IndexList processes, gint32 tag);
/* It may be of other processes than were loaded before, which then stay. */
void desk_load(Desk *desk, IndexList processes, Words state);
/* The same, to make one state of this and the one that was loaded before. */
void desk_load_beside(Desk *desk, IndexList processes, Words state);

static inline gint32 tag_of(Words state) { return state.items[state.len - 1]; }

/* The part of a saved state that comes before its mailboxes. */
static inline Words before_mail(Words state) {
  const guint length = state.len - 2 - (guint)state.items[state.len - 2];
  return (Words){state.items, length, length};
}

/* The first post of a saved state, or NULL. */
const gint32 *first_post_of(Words state);

static inline bool desk_has_input(const Desk *desk, guint process) {
  return desk->queues[process].deferred < desk->queues[process].length;
}

void desk_find_moves(Desk *desk, guint owner, MoveList *moves);
/* Whether these, its moves, are all that it has whatever it is sent later. */
bool desk_is_bound(const Desk *desk, guint owner, MoveList moves);
/* As clocks_wait(). False if one of the processes has something to do first. */
bool desk_wait(Desk *desk, IndexList processes, gint64 end);
/* False if the step fails or its time has not come, which leaves garbage. */
bool desk_run(Desk *desk, guint owner, Move move);
/* Drops all that was sent to it. */
void desk_empty_queue(Desk *desk, guint process);

static inline guint post_signal(const gint32 *post) {
  return (guint)post[POST_FIELDS + FIELD_SIGNAL] - 1;
}

/* Appends it to its receiver's queue or mailbox, if that has one. */
void desk_deliver(Desk *desk, const gint32 *post);
void desk_drop_first_post(Desk *desk);
/* Delivers the posts before the first that the log shows. */
void desk_deliver_hidden(Desk *desk);

#endif
