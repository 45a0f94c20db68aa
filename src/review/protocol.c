#include "src/review/protocol.h"

#include "src/review/findings.h"
#include "src/review/sketch.h"

#include <string.h>

/* The key of `text` without these words, which have a blank on each side. */
static const char *key_without(Arena *arena, const char *text, const char *words) {
  g_auto(GStrv) parts = g_strsplit_set(text ? text : "", " _-:=\n", -1);
  g_autoptr(GString) rest = g_string_new(NULL);
  for (char **part = parts; *part; part++) {
    if (!strcasestr(words, arena_printf(arena, " %s ", *part)))
      g_string_append(rest, *part);
  }
  return name_key(arena, rest->str);
}

/* "ACK/NACK" is named by either. */
static void add_signal(Arena *arena, Protocol *protocol, UmlSignal *signal) {
  if (!signal || !signal->name || is_some_event(signal))
    return;
  string_list_add_once(arena, &protocol->triggers, signal->name);
  names_add(protocol->signals, NULL, name_key(arena, signal->name), signal);
  g_auto(GStrv) parts = g_strsplit(signal->name, "/", -1);
  for (char **part = parts; *part; part++)
    names_add(protocol->signals, protocol, name_key(arena, *part), signal);
}

Protocol *protocol_of(Arena *arena, const Space *space, const UmlMachine *drawn) {
  const UmlObject *only = NULL;
  FOR_EACH (const UmlObject *object, space->design->model->objects) {
    if (uml_running_machine(object) && only && only->type.referent != object->type.referent)
      return NULL;
    only = uml_running_machine(object) && !only ? object : only;
  }
  if (!only || space->has_sends)
    return NULL;
  Protocol *protocol = ARENA_NEW(arena, Protocol);
  *protocol = (Protocol){.space = space,
                         .object = only,
                         .name = drawn->name ? drawn->name : only->name,
                         .place = drawn->place,
                         .signals = names_new(arena),
                         .states = names_new(arena)};
  LIST_PUSH(arena, protocol->keys, name_key(arena, protocol->name));
  LIST_PUSH(arena, protocol->keys, name_key(arena, only->type.referent->name));
  LIST_PUSH(
      arena, protocol->keys,
      key_without(arena, protocol->name,
                  " state states status machine diagram fsm lifecycle protocol of the a an "));
  const UmlMachine *machine = uml_running_machine(only);
  FOR_EACH (const UmlTransition *transition, machine->transitions) {
    FOR_EACH (const UmlTrigger *trigger, transition->triggers)
      add_signal(arena, protocol, trigger->message.signal);
  }
  FOR_EACH (UmlVertex *vertex, machine->vertices) {
    if (vertex->kind != UML_STATE && vertex->kind != UML_FINAL)
      continue;
    if (*name_key(arena, vertex->name))
      names_add(protocol->states, NULL, name_key(arena, vertex->name), vertex);
    if (*name_key(arena, vertex->alias))
      names_add(protocol->states, NULL, name_key(arena, vertex->alias), vertex);
  }
  return protocol;
}

const ElementList *protocol_signals(Arena *arena, const Protocol *protocol,
                                    const UmlMessage *message) {
  const UmlSignalRef *signature = &message->signature;
  const char *label = signature->signal ? signature->signal->name : signature->name;
  const char *numbered = label ? label + strspn(label, "0123456789.") : NULL;
  if (numbered != label && (*numbered == ':' || numbered[-1] == '.'))
    label = numbered;
  const char *key = message->is_reply || !label ? NULL : name_key(arena, label);
  const ElementList *whole = names_all(protocol->signals, NULL, key);
  return whole->len > 0 ? whole : names_all(protocol->signals, protocol, key);
}

const ElementList *protocol_states(Arena *arena, const Protocol *protocol, const char *note) {
  const char *test = note ? strstr(note, ".in(") : NULL;
  if (test && !strpbrk(note, "!&| "))
    note = test + strlen(".in");
  const ElementList *named = names_all(protocol->states, NULL, name_key(arena, note));
  if (named->len > 0)
    return named;
  return names_all(protocol->states, NULL, key_without(arena, note, " state status is in now "));
}

static void count_shared(Arena *arena, Binding *binding, const UmlOperand *operand,
                         GHashTable *seen) {
  FOR_EACH (const UmlFragment *fragment, operand->fragments) {
    bool is_on_it = false;
    FOR_EACH (const UmlLifeline *covered, fragment->covered)
      is_on_it |= covered == binding->lifeline;
    if (is_on_it && fragment->kind == UML_RECEIVE) {
      const ElementList *signals = protocol_signals(arena, binding->protocol, fragment->message);
      binding->messages += signals->len > 0 && g_hash_table_add(seen, signals->items[0]);
    } else if (is_on_it && fragment->kind == UML_INVARIANT) {
      binding->notes +=
          protocol_states(arena, binding->protocol, fragment->condition.text)->len > 0;
    }
    FOR_EACH (const UmlOperand *inner, fragment->operands)
      count_shared(arena, binding, inner, seen);
  }
}

Binding binding_of(Arena *arena, const Protocol *protocol, const UmlInteraction *interaction,
                   const UmlLifeline *lifeline) {
  Binding binding = {.protocol = protocol, .lifeline = lifeline};
  const char *name = name_key(arena, lifeline->name);
  const char *type = name_key(arena, lifeline->type.name);
  FOR_EACH (const char *key, protocol->keys)
    binding.is_named |= *key && (g_str_equal(key, name) || g_str_equal(key, type));
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  count_shared(arena, &binding, &interaction->body, seen);
  return binding;
}
