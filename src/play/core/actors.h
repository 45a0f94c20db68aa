/* The actions of a system by the object that takes them, and what each action touches. */
#ifndef HUGOC_PLAY_CORE_ACTORS_H
#define HUGOC_PLAY_CORE_ACTORS_H

#include "base/index_set.h"
#include "statemachines/system/condition_index.h"
#include "statemachines/system/interpreter.h"

/* An actor is a process, or one more that takes the actions of none. */
static inline guint actor_count(const System *system) { return system->processes.len + 1; }

static inline guint actor_of(const System *system, guint action) {
  return MIN(system->actions.items[action].process, system->processes.len);
}

/* The guards of each actor. */
ConditionIndex *index_guards_by_actor(Arena *arena, const System *system);
/* Replaces the contents of `enabled` by the actions among `guards` that are enabled. */
void find_enabled(Arena *arena, const System *system, Interpreter *interpreter,
                  const ConditionIndex *guards, const gint32 *state, IndexList *enabled);

/* Sets of variables, but for the queues. */
typedef struct {
  IndexSet guard_reads, guard_queues;
  IndexSet body_reads, writes;
  StmtList sends; /* each STMT_SEND, and each STMT_EVENT that sends */
} Footprint;

/* By action. Temporaries are left out. */
Footprint *find_footprints(Arena *arena, const System *system);

#endif
