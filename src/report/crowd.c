#include "src/report/crowd.h"

#include "src/export/words.h"

/* Fewer are read more easily one by one. */
enum { SMALLEST_CROWD = 4 };

typedef LIST(const RunObject *) Members;

static void add_queue(Arena *arena, StringList *parts, const char *name, RunMessageList queue) {
  StringList messages = {0};
  FOR_EACH (const RunMessage *message, queue)
    LIST_PUSH(arena, messages, words_for_message(arena, message));
  if (messages.len > 0)
    LIST_PUSH(arena, *parts,
              arena_printf(arena, "%s: %s", name, string_list_join(arena, messages, ", ")));
}

void add_words_for_queues(Arena *arena, StringList *parts, const RunObject *object) {
  add_queue(arena, parts, "queued", object->input);
  add_queue(arena, parts, "deferred", object->deferred);
}

/* The same for those that are alike. */
static const char *likeness(Arena *arena, const RunObject *object, const RunObject *start) {
  StringList parts = {0};
  LIST_PUSH(arena, parts, arena_printf(arena, "%p", (const void *)object->object->population));
  LIST_PUSH(arena, parts, words_for_status(arena, object));
  for (guint i = 0; i < object->attributes.len; i++) {
    const char *value = object->attributes.items[i].text;
    LIST_PUSH(arena, parts, g_str_equal(value, start->attributes.items[i].text) ? "" : value);
  }
  add_words_for_queues(arena, &parts, object);
  return string_list_join(arena, parts, "\n");
}

static const char *name_members(Arena *arena, Members members) {
  StringList ranges = {0};
  for (guint first = 0, last = 0; first < members.len; first = ++last) {
    const UmlObject *object = members.items[first]->object;
    while (last + 1 < members.len &&
           members.items[last + 1]->object->position == object->position + last + 1 - first)
      last++;
    LIST_PUSH(arena, ranges,
              last == first ? object->name
                            : arena_printf(arena, "%s[%u..%u]", object->population->name,
                                           object->position, object->position + last - first));
  }
  return string_list_join(arena, ranges, ", ");
}

static Crowd crowd_of(Arena *arena, Members members) {
  RunObject *shared = ARENA_NEW(arena, RunObject);
  *shared = *members.items[0];
  shared->attributes.items = NULL;
  shared->attributes.len = shared->attributes.capacity = 0;
  for (guint i = 0; i < members.items[0]->attributes.len; i++) {
    const RunValue value = members.items[0]->attributes.items[i];
    bool is_shared = true;
    FOR_EACH (const RunObject *member, members)
      is_shared &= g_str_equal(member->attributes.items[i].text, value.text);
    if (is_shared)
      LIST_PUSH(arena, shared->attributes, value);
  }
  return (Crowd){name_members(arena, members), members.len, shared};
}

CrowdList find_crowds(Arena *arena, RunConfiguration now, RunConfiguration start,
                      RunConfiguration before) {
  GHashTable *groups = arena_string_table(arena);
  Members **group_of = ARENA_ARRAY(arena, Members *, now.len);
  for (guint i = 0; i < now.len; i++) {
    const RunObject *object = now.items[i];
    if (!object->object->population || (before.len > 0 && object != before.items[i]))
      continue;
    const char *key = likeness(arena, object, start.items[i]);
    if (!g_hash_table_contains(groups, key))
      g_hash_table_insert(groups, (gpointer)key, ARENA_NEW(arena, Members));
    group_of[i] = g_hash_table_lookup(groups, key);
    LIST_PUSH(arena, *group_of[i], object);
  }
  CrowdList crowds = {0};
  for (guint i = 0; i < now.len; i++) {
    const RunObject *object = now.items[i];
    if (!uml_running_machine(object->object) || object->is_unborn)
      continue;
    if (!group_of[i] || group_of[i]->len < SMALLEST_CROWD)
      LIST_PUSH(arena, crowds, ((Crowd){object->object->name, 1, object}));
    else if (group_of[i]->items[0] == object)
      LIST_PUSH(arena, crowds, crowd_of(arena, *group_of[i]));
  }
  return crowds;
}
