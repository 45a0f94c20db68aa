/* Numbers the local states of each component, and the messages, from 0 as they are met. A
 * configuration is then an array of one Local per component.
 *
 * Functions that take a const Locals only look up, and any number of threads may call them while
 * no thread calls the others. */
#ifndef HUGOC_ENGINES_TABLES_LOCALS_H
#define HUGOC_ENGINES_TABLES_LOCALS_H

#include "src/engines/tables/partition.h"
#include "src/engines/tables/tuples.h"
#include "statemachines/system/interpreter.h"

typedef gint32 Local;

enum { LOCAL_UNKNOWN = -1, LOCAL_FULL = -2 };

/* What appending a message makes of a local state. */
typedef struct {
  Local from;
  guint32 message_plus_1;
  Local to;
} Appended;

typedef struct {
  /* The values of the component's variables. With a queue, then the count of deferred messages
   * and the number of each message. */
  Tuples states;
  Appended *appended; /* a hash table */
  gsize appended_count, appended_room;
} LocalTable;

typedef struct {
  Arena *arena;
  const Partition *partition;
  LocalTable *tables; /* by component */
  Tuples messages;    /* the fields of each */
  gint32 *scratch;
} Locals;

/* It lives in `arena`. */
Locals *locals_new(Arena *arena, const Partition *partition);
/* Takes time in proportion to the number of components. */
guint64 locals_bytes(const Locals *locals);

/* The local state that `component` has in a `state` of the interpreter. */
Local locals_save(Locals *locals, guint component, const Interpreter *interpreter,
                  const gint32 *state);
/* The other way round. The rest of `state`, which must be well formed, stays as it is. */
void locals_load(const Locals *locals, guint component, Local local, const Interpreter *interpreter,
                 gint32 *state);
/* The number of message `position` of a queue. */
guint32 locals_message(Locals *locals, QueueView queue, guint position);
/* Drops all messages of `process` in `state`. */
void empty_queue(const Interpreter *interpreter, guint process, gint32 *state);

/* What a message makes of a local state of `process`; LOCAL_FULL if there is no room. */
Local locals_append(Locals *locals, guint process, Local local, guint32 message);

static inline Appended *appended_slot(const LocalTable *table, Local local, guint32 message) {
  for (gsize at = hash_mix((guint64)message << 32, (guint32)local) >> 24;; at++) {
    Appended *slot = &table->appended[at & (table->appended_room - 1)];
    if ((slot->from == local && slot->message_plus_1 == message + 1) || slot->message_plus_1 == 0)
      return slot;
  }
}

/* LOCAL_UNKNOWN unless locals_append() has been asked. */
static inline Local locals_find_appended(const Locals *locals, guint process, Local local,
                                         guint32 message) {
  const Appended *slot = appended_slot(&locals->tables[process], local, message);
  return slot->message_plus_1 != 0 ? slot->to : LOCAL_UNKNOWN;
}

static inline guint32 locals_count(const Locals *locals, guint component) {
  return locals->tables[component].states.count;
}

/* As LocalTable.states describes them. Valid until the component gets a new local state. */
static inline Tuple locals_values(const Locals *locals, guint component, Local local) {
  return tuples_get(&locals->tables[component].states, (guint32)local);
}

#endif
