#include "src/review/binding.h"

#include <string.h>

enum { MOST_COMPARISONS = 100000 };

bool is_in_same_folder(const char *a, const char *b) {
  g_autofree char *first = g_path_get_dirname(a);
  g_autofree char *second = g_path_get_dirname(b);
  return g_str_equal(first, second);
}

/* The farther a machine lies, the more it must share. 0 if it does not bind. */
static guint64 strength_of(Binding binding, const UmlInteraction *interaction) {
  const Place machine = binding.protocol->place;
  const Place diagram = interaction->place;
  const guint shared = binding.messages + binding.notes;
  guint nearness = 1;
  bool binds = binding.is_named && shared >= 2;
  if (g_strcmp0(machine.file, diagram.file) == 0) {
    nearness = 3;
    binds = binding.messages > 0 || (binding.is_named && shared > 0);
  } else if (machine.file && diagram.file && is_in_same_folder(machine.file, diagram.file)) {
    nearness = 2;
    binds = binding.is_named
                ? shared > 0
                : binding.messages >= 2 && 2 * binding.messages >= binding.protocol->triggers.len;
  }
  const guint64 rank = 2 * nearness + binding.is_named;
  return binds ? rank << 32U | shared : 0;
}

/* Of two that are alike, as two versions of a machine are, the last one above the diagram wins. */
static Binding best_for(Arena *arena, const UmlInteraction *interaction,
                        const UmlLifeline *lifeline, ProtocolList protocols) {
  Binding best = {0};
  guint64 strongest = 0;
  FOR_EACH (const Protocol *protocol, protocols) {
    const Binding binding = binding_of(arena, protocol, interaction, lifeline);
    const guint64 strength = strength_of(binding, interaction);
    if (strength > strongest ||
        (strength > 0 && strength == strongest && protocol->place.line < interaction->place.line)) {
      best = binding;
      strongest = strength;
    }
  }
  return best;
}

BindingList bind_lifelines_to_protocols(Arena *arena, const UmlInteraction *interaction,
                                        ProtocolList protocols) {
  g_autoptr(Arena) scratch = arena_new();
  BindingList candidates = {0};
  FOR_EACH (const UmlLifeline *lifeline, interaction->lifelines) {
    const Binding best = best_for(scratch, interaction, lifeline, protocols);
    if (best.protocol)
      LIST_PUSH(scratch, candidates, best);
  }
  /* A lifeline that only passes some of the messages on does not run the machine too. */
  BindingList bindings = {0};
  FOR_EACH (Binding binding, candidates) {
    bool is_outdone = false;
    FOR_EACH (Binding other, candidates)
      is_outdone |=
          other.protocol == binding.protocol &&
          (other.is_named || other.messages + other.notes > binding.messages + binding.notes);
    if (binding.is_named || !is_outdone)
      LIST_PUSH(arena, bindings, binding);
  }
  return bindings;
}

/* ---- The nearest names ---- */

typedef struct {
  const char *of_machine, *of_diagram;
  double likeness;
  guint comparisons;
} Nearest;

/* By the pairs of letters that they share, so that the order of words does not matter. */
static void compare(Arena *arena, Nearest *nearest, const char *of_machine,
                    const char *of_diagram) {
  if (!of_diagram || nearest->comparisons++ > MOST_COMPARISONS)
    return;
  const char *a = name_key(arena, of_machine);
  const char *b = name_key(arena, of_diagram);
  guint shared = 0;
  for (const char *at = a; at[0] && at[1]; at++)
    shared += strstr(b, (char[]){at[0], at[1], '\0'}) != NULL;
  const double likeness = shared / (double)(MAX(strlen(a), strlen(b)) + 1);
  if (!nearest->of_machine || likeness > nearest->likeness)
    *nearest = (Nearest){of_machine, of_diagram, likeness, nearest->comparisons};
}

static const char *quoted(Arena *arena, const char *name) {
  return quote_some(arena, (StringList){.items = &name, .len = 1}, "");
}

ReviewNote note_unbound(Arena *arena, ProtocolList protocols, InteractionList interactions) {
  g_autoptr(Arena) scratch = arena_new();
  Nearest names = {0};
  Nearest messages = {0};
  FOR_EACH (const Protocol *protocol, protocols) {
    FOR_EACH (const UmlInteraction *interaction, interactions) {
      FOR_EACH (const UmlLifeline *lifeline, interaction->lifelines)
        compare(scratch, &names, protocol->name, lifeline->name);
      for (guint i = 0; i < interaction->messages.len; i++) {
        for (guint j = 0; j < protocol->triggers.len; j++)
          compare(scratch, &messages, protocol->triggers.items[j],
                  interaction->messages.items[i]->signature.name);
      }
    }
  }
  StringList pairs = {0};
  if (names.of_machine)
    LIST_PUSH(arena, pairs,
              arena_printf(arena, "the machine %s and the lifeline %s",
                           quoted(arena, names.of_machine), quoted(arena, names.of_diagram)));
  if (messages.of_machine)
    LIST_PUSH(arena, pairs,
              arena_printf(arena, "the trigger %s and the message %s",
                           quoted(arena, messages.of_machine), quoted(arena, messages.of_diagram)));
  return (ReviewNote){"unbound", protocols.items[0]->place,
                      arena_printf(arena,
                                   "no sequence diagram is checked against a machine, since no "
                                   "lifeline shares its messages or states with one%s%s",
                                   pairs.len > 0 ? "; nearest are " : "",
                                   string_list_join(arena, pairs, ", and "))};
}
