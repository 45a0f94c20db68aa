/* Local tables: what each group of actions does in the local states of its key, and what the
 * observer does in those that it reads. The interpreter works each entry out once.
 *
 * Functions that take a const Tables only look up, and any number of threads may call them while
 * no thread calls the others. Entries last as long as the tables. */
#ifndef HUGOC_ENGINES_TABLES_TABLES_H
#define HUGOC_ENGINES_TABLES_TABLES_H

#include "base/budget.h"
#include "src/engines/tables/locals.h"

typedef struct {
  guint receiver;
  guint32 message;
} Send;

typedef enum {
  EAGER_NO,
  EAGER_YES,
  EAGER_DEPENDS, /* on more than the key */
} Eagerness;

/* An action whose guard is true. One that is taken here is still held back if locals_append() has
 * no room for one of its sends. Unless it is taken, its lists are empty. */
typedef struct {
  guint action;
  Outcome outcome;
  Eagerness eagerness;
  const Stmt *failure;
  IndexSet key;                        /* of its group */
  const Local *next;                   /* for each component of the key */
  LIST(Send) sends;                    /* to those outside the key; in order for each receiver */
  IndexList letters, marks, receivers; /* as in Effects */
} LocalStep;

typedef LIST(LocalStep) LocalSteps;

/* Where the observer can be after a step. */
typedef struct {
  Local next;
  bool is_recurrent; /* it has entered a recurrent state on the way */
} Reaction;

typedef LIST(Reaction) Reactions;

typedef struct Tables Tables;

/* They live in `arena`. `observer` may be NULL. */
Tables *tables_new(Arena *arena, const System *system, const Observer *observer);
/* And through these, the partition. */
Locals *tables_locals(const Tables *tables);
/* With those of the locals. Takes time in proportion to the number of components and groups. */
guint64 tables_bytes(const Tables *tables);

/* The initial configuration, before any eager step and any move of the observer. */
void tables_start(Tables *tables, Local *configuration);

/* In the order of their actions. Of `configuration` only the group's key is read. */
const LocalSteps *tables_steps(Tables *tables, guint group, const Local *configuration);
/* NULL unless tables_steps() has been asked. */
const LocalSteps *tables_find_steps(const Tables *tables, guint group, const Local *configuration);

/* To a step that has shown `letters` and led to `configuration`, of which only
 * Partition.observer_reads is read. NULL if `pacer` says stop. */
const Reactions *tables_reactions(Tables *tables, IndexList letters, const Local *configuration,
                                  Pacer *pacer);
/* NULL unless tables_reactions() has been asked. */
const Reactions *tables_find_reactions(const Tables *tables, IndexList letters,
                                       const Local *configuration);

#endif
