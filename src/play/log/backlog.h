/* Takes hidden steps that a circle has put off, so that its queues, its mailboxes and its created
 * objects do not grow with the log. Where that drops a possibility, the circle gets a gap. */
#ifndef HUGOC_PLAY_LOG_BACKLOG_H
#define HUGOC_PLAY_LOG_BACKLOG_H

#include "src/play/log/names.h"

/* Call it after a message was delivered to `member`, in the state that is on the desk. */
void backlog_trim(CircleWorker *worker, Circle *circle, guint member);
/* Takes the steps that its members are bound to take, whatever comes later. */
void backlog_settle(CircleWorker *worker, Circle *circle);
/* Adds the states in which the object has ended unseen. */
void backlog_allow_end(CircleWorker *worker, Circle *circle, guint object);
/* Has the object of that class end whose name was used longest ago, of those that can end unseen.
 * False if none can. */
bool backlog_evict(CircleWorker *worker, Circle *circle, const GivenNames *names,
                   const UmlClass *class);

#endif
