/* The processes that may have an eager step, since something has happened to them. */
#ifndef HUGOC_ENGINES_EXPLORE_AGENDA_H
#define HUGOC_ENGINES_EXPLORE_AGENDA_H

#include "statemachines/system/system.h"

typedef struct {
  guint processes;
  bool is_used;          /* some action can be eager */
  bool *may_be_eager;    /* by process */
  IndexList *dependents; /* by process: those whose eager steps a step of it may enable */
  IndexList awake;
  bool *is_awake;
} Agenda;

/* What it points to lives in `arena`. Zeroes are one that stays empty. */
Agenda agenda_new(Arena *arena, const System *system);

/* How many eager steps to try at the start, where each object may have a message for each other.
 * If they do not end by then, take only EAGER_LIMIT, which keeps runs short. */
guint agenda_opening_limit(const System *system);

void agenda_wake_all(Agenda *agenda);
/* After a step of `process` that has sent to `receivers`. */
void agenda_wake_after(Agenda *agenda, guint process, IndexList receivers);

/* Takes one off, or gives NO_PROCESS. */
static inline guint agenda_next(Agenda *agenda) {
  if (agenda->awake.len == 0)
    return NO_PROCESS;
  const guint process = agenda->awake.items[--agenda->awake.len];
  agenda->is_awake[process] = false;
  return process;
}

#endif
