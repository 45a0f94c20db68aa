/* Where a state of some objects is laid out to take a step. The interpreter sees only the head of
 * each queue. The queues themselves are kept here and have no capacity, and what a step sends is
 * collected, for the caller to deliver. */
#ifndef HUGOC_PLAY_LOG_DESK_H
#define HUGOC_PLAY_LOG_DESK_H

#include "src/play/log/clocks.h"
#include "src/play/log/wiring.h"

/* A message on its way: these, and then the fields that it has in a queue. */
enum { POST_SENDER, POST_RECEIVER, POST_FIELDS };

typedef struct {
  Words fields;
  guint length, deferred;
} DeskQueue;

/* Only the desk changes these. */
typedef struct {
  Arena *arena;
  const System *system;
  const Wiring *wiring;
  Interpreter *interpreter;
  gint32 *state;
  guint field_count, post_width;
  guint first_head;       /* the variables that hold the first input message of each process */
  ConditionIndex *guards; /* by owner */
  DeskQueue *queues;
  Words posts; /* sent, and not yet delivered */
  Words saved;
  Clocks *clocks;   /* NULL unless the design is timed */
  ExprList urgency; /* by process: it lets no time pass */
} Desk;

/* At the start. It lives in `arena`, and rewrites the design's system. */
Desk *desk_new(Arena *arena, Design *design, const Wiring *wiring);

/* The state of these processes, with the posts, and with `tag` as its last word. It is valid until
 * the next call. */
Words desk_save(Desk *desk, IndexList processes, gint32 tag);
/* It may be of other processes than were loaded before, which then stay. */
void desk_load(Desk *desk, IndexList processes, Words state);

static inline gint32 tag_of(Words state) { return state.items[state.len - 1]; }

/* The first post of a saved state, or NULL. */
const gint32 *first_post_of(Words state);

void desk_find_enabled(Desk *desk, guint owner, IndexList *enabled);
/* As clocks_wait(). False if one of the processes has something to do first. */
bool desk_wait(Desk *desk, IndexList processes, gint64 end);
/* False if the step fails or its time has not come, which leaves garbage. */
bool desk_run(Desk *desk, guint action);

static inline guint post_signal(const gint32 *post) {
  return (guint)post[POST_FIELDS + FIELD_SIGNAL] - 1;
}

/* Appends it to its receiver's queue, if that has one. */
void desk_deliver(Desk *desk, const gint32 *post);
void desk_drop_first_post(Desk *desk);
/* Delivers the posts before the first that the log shows. */
void desk_deliver_hidden(Desk *desk);

#endif
