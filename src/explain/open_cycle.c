#include "src/explain/open_cycle.h"

typedef struct {
  Arena *arena;
  GHashTable *hidden; /* attributes and signals */
  StringList names;
} Hiding;

static void compare_messages(Hiding *hiding, RunMessageList first, RunMessageList last) {
  for (guint i = 0; i < MIN(first.len, last.len); i++) {
    const UmlSignal *signal = first.items[i]->signal;
    if (!g_str_equal(first.items[i]->text, last.items[i]->text) &&
        g_hash_table_add(hiding->hidden, (gpointer)signal))
      LIST_PUSH(hiding->arena, hiding->names,
                arena_printf(hiding->arena, "the arguments of '%s'", signal->name));
  }
}

static void compare_objects(Hiding *hiding, const RunObject *first, const RunObject *last) {
  for (guint i = 0; i < first->attributes.len; i++) {
    const RunValue *value = &first->attributes.items[i];
    if (!g_str_equal(value->text, last->attributes.items[i].text) &&
        g_hash_table_add(hiding->hidden, (gpointer)value->attribute))
      LIST_PUSH(hiding->arena, hiding->names,
                arena_printf(hiding->arena, "'%s'", value->attribute->name));
  }
  compare_messages(hiding, first->input, last->input);
  compare_messages(hiding, first->deferred, last->deferred);
  if (first->awaited_call && last->awaited_call)
    compare_messages(hiding, (RunMessageList){(const RunMessage *[]){first->awaited_call}, 1, 1},
                     (RunMessageList){(const RunMessage *[]){last->awaited_call}, 1, 1});
}

static void hide_attributes(const Hiding *hiding, RunConfiguration configuration) {
  FOR_EACH (const RunObject *shown, configuration) {
    RunObject *object = (RunObject *)shown;
    guint kept = 0;
    FOR_EACH (const RunValue value, object->attributes) {
      if (!g_hash_table_contains(hiding->hidden, value.attribute))
        object->attributes.items[kept++] = value;
    }
    object->attributes.len = kept;
  }
}

/* Every message is sent in some step, and all that mention it share it. */
static void hide_arguments(const Hiding *hiding, const RunStep *step) {
  FOR_EACH (const RunEvent event, step->events) {
    RunMessage *message = (RunMessage *)event.message;
    if (!message || message->arguments.len == 0 ||
        !g_hash_table_contains(hiding->hidden, message->signal))
      continue;
    message->arguments.len = 0;
    message->text = arena_printf(hiding->arena, "%s(_)", message->signal->name);
  }
}

void hide_open_data(Arena *arena, Result *result) {
  const Run *run = result->run;
  if (run->loop == NO_LOOP)
    return;
  g_autoptr(GHashTable) hidden = g_hash_table_new(NULL, NULL);
  Hiding hiding = {.arena = arena, .hidden = hidden};
  const RunConfiguration first =
      run->loop == 0 ? run->start : run->steps.items[run->loop - 1].after;
  const RunConfiguration last = run_final_configuration(run);
  for (guint i = 0; i < first.len; i++)
    compare_objects(&hiding, first.items[i], last.items[i]);
  if (hiding.names.len == 0)
    return;
  hide_attributes(&hiding, run->start);
  FOR_EACH (const RunStep step, run->steps) {
    hide_attributes(&hiding, step.after);
    hide_arguments(&hiding, &step);
  }
  LIST_PUSH(arena, result->hints,
            arena_printf(arena,
                         "the run leaves out what differs from one round of its cycle to the "
                         "next, and has no bearing on it: %s",
                         string_list_enumerate(arena, hiding.names, "and")));
}
