/* Looks at a run that fills a queue: whose queue that is, and which cycle feeds it. */
#ifndef HUGOC_CHECK_PUMP_H
#define HUGOC_CHECK_PUMP_H

#include "statemachines/run.h"

/* Steps after which every variable is as before, no queue is shorter, and one is longer. */
typedef struct {
  Witness witness; /* the way there, and from `loop` on one round */
  guint process;   /* whose queue gains most */
  guint gain;      /* in each round */
} Pump;

/* The process that holds the last step back; NO_PROCESS if none does. */
guint find_full_queue(const System *system, const Witness *witness);

/* Looks for one among the steps of `witness`, and tries it with longer queues for some dozens of
 * messages. That is no proof that it goes on for ever. Only the first `objects` processes count,
 * and the system is not timed. The pump shares the witness's list. */
bool find_pump(const System *system, guint objects, const Witness *witness, Pump *pump);

#endif
