#include "src/engines/tables/locals.h"

#include <string.h>

enum { FIRST_ROOM = 8 };

/* Where the interpreter keeps a queue's counts, from its first message. */
enum { QUEUE_LENGTH = -2, QUEUE_DEFERRED = -1 };

static void free_tables(void *data) {
  Locals *locals = data;
  for (guint i = 0; i < locals->partition->components.len; i++) {
    tuples_clear(&locals->tables[i].states);
    g_free(locals->tables[i].appended);
  }
  tuples_clear(&locals->messages);
}

Locals *locals_new(Arena *arena, const Partition *partition) {
  Locals *locals = ARENA_NEW(arena, Locals);
  *locals = (Locals){.arena = arena,
                     .partition = partition,
                     .tables = ARENA_ARRAY(arena, LocalTable, partition->components.len)};
  guint longest = 0;
  for (guint i = 0; i < partition->components.len; i++) {
    const Component *component = &partition->components.items[i];
    longest = MAX(longest, component->variables.len + 1 + component->capacity);
    locals->tables[i].appended = g_new0(Appended, FIRST_ROOM);
    locals->tables[i].appended_room = FIRST_ROOM;
  }
  locals->scratch = ARENA_ARRAY(arena, gint32, longest);
  return arena_adopt(arena, locals, free_tables);
}

guint64 locals_bytes(const Locals *locals) {
  guint64 bytes = tuples_bytes(&locals->messages);
  for (guint i = 0; i < locals->partition->components.len; i++) {
    const LocalTable *table = &locals->tables[i];
    bytes += tuples_bytes(&table->states) + table->appended_room * sizeof(Appended);
  }
  return bytes;
}

/* ---- To and from the interpreter's states ---- */

guint32 locals_message(Locals *locals, QueueView queue, guint position) {
  return tuples_number(&locals->messages,
                       (Tuple){queue.fields + (gsize)position * queue.width, queue.width});
}

Local locals_save(Locals *locals, guint component, const Interpreter *interpreter,
                  const gint32 *state) {
  const Component *shape = &locals->partition->components.items[component];
  guint len = 0;
  FOR_EACH (guint variable, shape->variables) {
    locals->scratch[len++] = state[variable];
  }
  if (shape->capacity > 0) {
    const QueueView queue = interpreter_queue(interpreter, state, component);
    locals->scratch[len++] = (gint32)queue.deferred;
    for (guint i = 0; i < queue.length; i++)
      locals->scratch[len++] = (gint32)locals_message(locals, queue, i);
  }
  return (Local)tuples_number(&locals->tables[component].states, (Tuple){locals->scratch, len});
}

/* Returns the place of its first message. */
static gint32 *resize_queue(QueueView queue, guint length, gint32 deferred, gint32 *state) {
  gint32 *fields = state + (queue.fields - state);
  g_assert((guint)fields[QUEUE_LENGTH] == queue.length &&
           (guint)fields[QUEUE_DEFERRED] == queue.deferred);
  if (length < queue.length)
    memset(fields + (gsize)length * queue.width, 0,
           (gsize)(queue.length - length) * queue.width * sizeof *fields);
  fields[QUEUE_LENGTH] = (gint32)length;
  fields[QUEUE_DEFERRED] = deferred;
  return fields;
}

void empty_queue(const Interpreter *interpreter, guint process, gint32 *state) {
  resize_queue(interpreter_queue(interpreter, state, process), 0, 0, state);
}

void locals_load(const Locals *locals, guint component, Local local, const Interpreter *interpreter,
                 gint32 *state) {
  const Component *shape = &locals->partition->components.items[component];
  const Tuple values = locals_values(locals, component, local);
  const guint count = shape->variables.len;
  for (guint i = 0; i < count; i++)
    state[shape->variables.items[i]] = values.items[i];
  if (shape->capacity == 0)
    return;
  gint32 *field = resize_queue(interpreter_queue(interpreter, state, component),
                               values.len - count - 1, values.items[count], state);
  for (guint i = count + 1; i < values.len; i++) {
    const Tuple message = tuples_get(&locals->messages, (guint32)values.items[i]);
    for (guint j = 0; j < message.len; j++)
      *field++ = message.items[j];
  }
}

/* ---- Appending ---- */

static void grow_appended(LocalTable *table) {
  g_autofree Appended *old = table->appended;
  const gsize old_room = table->appended_room;
  table->appended_room *= 2;
  table->appended = g_new0(Appended, table->appended_room);
  for (gsize i = 0; i < old_room; i++) {
    if (old[i].message_plus_1 != 0)
      *appended_slot(table, old[i].from, old[i].message_plus_1 - 1) = old[i];
  }
}

Local locals_append(Locals *locals, guint process, Local local, guint32 message) {
  Local result = locals_find_appended(locals, process, local, message);
  if (result != LOCAL_UNKNOWN)
    return result;
  LocalTable *table = &locals->tables[process];
  const Component *shape = &locals->partition->components.items[process];
  const Tuple values = locals_values(locals, process, local);
  result = LOCAL_FULL;
  if (shape->capacity > 0 && values.len - shape->variables.len - 1 < shape->capacity) {
    memcpy(locals->scratch, values.items, values.len * sizeof(gint32));
    locals->scratch[values.len] = (gint32)message;
    result = (Local)tuples_number(&table->states, (Tuple){locals->scratch, values.len + 1});
  }
  if (++table->appended_count > table->appended_room / 2)
    grow_appended(table);
  *appended_slot(table, local, message) = (Appended){local, message + 1, result};
  return result;
}
