/* The states that one circle of objects can be in after the lines read so far.
 *
 * Hidden steps are put off until a line needs them. That loses nothing, since a queue has no
 * capacity and a step reads only its head. So each state stands for all that hidden steps make of
 * it. A state with posts is in the middle of a step, whose other messages must be the next lines.
 */
#ifndef HUGOC_PLAY_LOG_CIRCLE_H
#define HUGOC_PLAY_LOG_CIRCLE_H

#include "base/budget.h"
#include "src/play/log/cover.h"

typedef struct {
  IndexList members;
  StateSet states;
  bool hides_messages;
  bool has_created; /* objects */
  gint64 slack; /* the time that its next search may let pass; NO_END where the log has no times */
  const char *gap; /* why it may also be in other states; NULL if these are all */
  guint64 debt;    /* the work that its searches have done beyond their share */
  guint ration;    /* unless 0, the most states that it keeps */
} Circle;

/* What all circles share. Set it up with circle_worker_new(). */
typedef struct {
  Desk *desk;
  guint max_states;
  Pacer pacer;
  Cover visited;               /* by the last search */
  Cover found;                 /* its result */
  const UmlClass *lacked_room; /* in that search, a step could not create one of these; or NULL */
  guint64 work; /* of that search: the words of the states from which it has tried a move */
  MoveList moves, further;
  guint *drain_at; /* by process: the length of its queue at which to work that off */
} CircleWorker;

CircleWorker circle_worker_new(Desk *desk, guint max_states, const Budget *budget);

bool is_past(const StateSet *set, guint limit);
/* Unless it has one already. */
void circle_note_gap(Circle *circle, const char *gap);
/* Adds the state that is on the desk. False if it is not needed. */
bool circle_keep(const CircleWorker *worker, const Circle *circle, Cover *cover, gint32 tag);
/* The circle's states become the visited, but those in the middle of a step the found. */
void circle_begin_search(CircleWorker *worker, const Circle *circle);

/* An object, ANYONE, or whichever created object has or may take a name. */
typedef struct {
  gint32 object;
  gint32 name; /* or 0 */
} Sender;

/* Finds the states just after `sender` has begun a step that the log shows.
 * Those that are in the middle of a step already are among them. */
void circle_find_offers(CircleWorker *worker, Circle *circle, Sender sender);

/* Lets just so much time pass, with hidden steps only. If it cannot, the circle stays as it is,
 * with `duration` as its slack. */
bool circle_wait(CircleWorker *worker, Circle *circle, gint64 duration);

/* The circle's states become those found. */
void circle_adopt_found(CircleWorker *worker, Circle *circle);
/* The same for those that have just sent a line, of which it keeps no more than its ration. */
void circle_adopt_matches(CircleWorker *worker, Circle *circle);
/* Adds all states that the design can reach, also in the middle of a step. */
void circle_run_unseen(CircleWorker *worker, Circle *circle);
/* Each state gets one of `posts`, which all go to the same member. */
void circle_receive(CircleWorker *worker, Circle *circle, const StateSet *posts);
/* Adds all states that hidden steps can lead to, and that differ for another member. */
void circle_take_hidden_steps(CircleWorker *worker, Circle *circle);
/* `circle` gets the members of `other`, in every combination of their states. */
void circle_absorb(CircleWorker *worker, Circle *circle, const Circle *other);

#endif
