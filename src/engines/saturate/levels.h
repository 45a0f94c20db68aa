/* Cuts a configuration into the levels of a diagram, and numbers the local states of each.
 *
 * A level is a component of the local tables' partition. The observer has a queue here, which holds
 * the letters of the last step until it has read them. A queue that many objects fill may hold
 * their messages in any order, so it is spread: its object keeps the first message, and each
 * further place is a level of its own, a cell. The cells lie right above the object. */
#ifndef HUGOC_ENGINES_SATURATE_LEVELS_H
#define HUGOC_ENGINES_SATURATE_LEVELS_H

#include "src/engines/engine.h"
#include "src/engines/saturate/lookup.h"

/* A local state is a row: the variables, how many messages are deferred, then the messages. */
typedef struct {
  IndexList variables;
  guint width, capacity; /* of a message, and of the queue in messages */
  guint cells;
  bool is_observed;  /* the observer reads it */
  IndexList actions; /* that it takes */
  Rows *locals;      /* 0 is the initial one */
  IndexList reached; /* the local states that are known to be in some configuration */
} Level;

typedef struct {
  guint level; /* 0 for a constant or a temporary */
  guint slot;
} Site;

typedef struct {
  const System *system;
  Level *at; /* from 1 */
  guint top;
  Site *sites;       /* by variable */
  guint *of_process; /* its level */
  guint of_observer; /* 0 if there is none */
} Levels;

/* They live in the room's arena. */
Levels *levels_new(Room *room, const Query *query);

/* What can be read of a local state. The fields of the first input message and the variables are
 * told apart by their lowest bit. */
enum { READ_LENGTH, READ_INPUT, READ_FIRST_OTHER };

static inline guint read_of_slot(guint slot) { return READ_FIRST_OTHER + 2 * slot; }
static inline guint read_of_field(guint field) { return READ_FIRST_OTHER + 2 * field + 1; }

gint32 level_read(const Level *level, Row local, guint what);

#endif
