/* The states that one circle of objects can be in after the lines read so far.
 *
 * Hidden steps are put off until a line needs them. That loses nothing, since a queue has no
 * capacity and a step reads only its head. So each state stands for all that hidden steps make of
 * it. A state with posts is in the middle of a step, whose other messages must be the next lines.
 */
#ifndef HUGOC_PLAY_LOG_CIRCLE_H
#define HUGOC_PLAY_LOG_CIRCLE_H

#include "base/budget.h"
#include "src/play/log/desk.h"

typedef struct {
  IndexList members;
  StateSet states;
  bool hides_messages;
  gint64 slack; /* the time that its next search may let pass; NO_END where the log has no times */
  const char *gap; /* why it may also be in other states; NULL if these are all */
} Circle;

/* What all circles share. Set it up with circle_worker_new(). */
typedef struct {
  Desk *desk;
  guint max_states;
  Pacer pacer;
  StateSet visited; /* by the last search */
  StateSet found;   /* its result */
  IndexList enabled, further;
  guint *drain_at; /* by process: the length of its queue at which to work that off */
} CircleWorker;

CircleWorker circle_worker_new(Desk *desk, guint max_states, const Budget *budget);

/* The tag of a state in which any member may move. */
enum { ANYONE = -1 };

/* Finds the states just after `sender`, which may be ANYONE, has begun a step that the log shows.
 * Those that are in the middle of a step already are among them. */
void circle_find_offers(CircleWorker *worker, Circle *circle, gint32 sender);

/* Lets just so much time pass, with hidden steps only. If it cannot, the circle stays as it is,
 * with `duration` as its slack. */
bool circle_wait(CircleWorker *worker, Circle *circle, gint64 duration);

/* The circle's states become those found. */
void circle_adopt_found(CircleWorker *worker, Circle *circle);
/* Adds all states that the design can reach, also in the middle of a step. */
void circle_run_unseen(CircleWorker *worker, Circle *circle);
/* Each state gets one of `posts`, which all go to the same member. */
void circle_receive(CircleWorker *worker, Circle *circle, const StateSet *posts);
/* Keeps the queue of a member that is seldom heard of from growing with the log. Call it after a
 * message was delivered to it, in the state that is on the desk. */
void circle_drain(CircleWorker *worker, Circle *circle, guint member);
/* `circle` gets the members of `other`, in every combination of their states. */
void circle_absorb(CircleWorker *worker, Circle *circle, const Circle *other);

#endif
