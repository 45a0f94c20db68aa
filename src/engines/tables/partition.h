/* Splits the state of a step system into components, and its actions into groups by the components
 * that they touch. Component i is process i: its variables and its queue. Then comes one for each
 * variable of no process, and last one for all the variables of the observer. */
#ifndef HUGOC_ENGINES_TABLES_PARTITION_H
#define HUGOC_ENGINES_TABLES_PARTITION_H

#include "base/index_set.h"
#include "observers/automaton/automaton.h"

#define NO_COMPONENT G_MAXUINT

typedef struct {
  IndexSet variables;
  guint capacity;   /* 0 if it has no queue */
  IndexList groups; /* of the process */
} Component;

/* The actions of one process that have the same key. Those whose guard is false are in none. */
typedef struct {
  guint process;
  IndexSet actions;
  /* Of components: the process, and all that its steps may read or assign. Their local states
   * decide what a step does, but for whether a receiver's queue is full. */
  IndexSet key;
  IndexSet writes;    /* the part of the key that a step may change */
  IndexSet receivers; /* outside the key: a step may append messages to these */
} Group;

/* Where a variable lies. Constants and temporaries lie in NO_COMPONENT. */
typedef struct {
  guint component, position;
} Home;

typedef struct {
  const System *system;
  LIST(Component) components;
  Home *homes;             /* by variable */
  LIST(Group) groups;      /* in the order of their first actions */
  guint observer;          /* its component; NO_COMPONENT without one */
  IndexSet observer_reads; /* the components that its moves depend on, its own too */
} Partition;

/* It lives in `arena`. `observer` may be NULL. */
const Partition *partition_new(Arena *arena, const System *system, const Observer *observer);

/* The components that `expr` reads. It lives in `arena`. */
IndexSet partition_reads(Arena *arena, const Partition *partition, const Expr *expr);

#endif
