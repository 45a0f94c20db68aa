/* Collects the names of a design that decide how a sequence diagram is read. */
#include "src/read/plantuml/scenario.h"

#include <string.h>

/* The words of `text` that come before '(' or after "send". */
static void collect_sent(Arena *arena, GHashTable *names, const char *text) {
  bool follows_send = false;
  while (text && *text) {
    const char *start = text;
    while (is_name_char(*text))
      text++;
    if (text == start) {
      text++;
      continue;
    }
    if (follows_send || *text == '(')
      g_hash_table_add(names, (gpointer)arena_strndup(arena, start, (gsize)(text - start)));
    follows_send = scan_keyword(&start, "send");
  }
}

static void collect_triggers(Arena *arena, GHashTable *names, UmlTriggerList triggers) {
  FOR_EACH (const UmlTrigger *trigger, triggers) {
    const char *name = trigger->message.name;
    if (name)
      g_hash_table_add(names, (gpointer)arena_strndup(arena, name, strcspn(name, "(")));
  }
}

/* A state's behaviours are read once, however many transitions it has. */
static void collect_machine(Arena *arena, GHashTable *names, const UmlMachine *machine) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    collect_triggers(arena, names, transition->triggers);
    collect_sent(arena, names, transition->effect.text);
    UmlVertex *ends[] = {transition->source, transition->target};
    for (guint i = 0; i < G_N_ELEMENTS(ends); i++) {
      if (!ends[i] || !g_hash_table_add(seen, ends[i]))
        continue;
      collect_sent(arena, names, ends[i]->entry.text);
      collect_sent(arena, names, ends[i]->activity.text);
      collect_sent(arena, names, ends[i]->exit.text);
    }
  }
}

Vocabulary collect_vocabulary(const Reader *reader) {
  Arena *arena = reader->arena;
  Vocabulary vocabulary = {arena_string_table(arena), arena_string_table(arena), names_new(arena),
                           names_new(arena)};
  FOR_EACH (const UmlClass *class, reader->model->classes) {
    FOR_EACH (const UmlAttribute *attribute, class->attributes) {
      if (attribute->name)
        g_hash_table_add(vocabulary.attributes, (gpointer)attribute->name);
    }
  }
  FOR_EACH (const UmlSignal *signal, reader->model->signals) {
    if (signal->name)
      g_hash_table_add(vocabulary.signals, (gpointer)signal->name);
  }
  FOR_EACH (UmlMachine *machine, reader->model->machines) {
    collect_machine(arena, vocabulary.signals, machine);
    names_add(vocabulary.types, NULL, machine->owner ? machine->owner->name : machine->name,
              machine);
    if (!machine->owner && !machine->owner_name)
      names_add(vocabulary.unowned, NULL, likeness(arena, machine->name), machine);
  }
  return vocabulary;
}
