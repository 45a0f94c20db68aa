/* The classes, objects and properties of a random design. All classes have the
 * same members, so that any text fits in any machine. */
#include "tests/random/generate.h"
#include "tests/random/machine.h"

/* The first machine is the large one, and the larger the fewer objects there are. */
enum { MAX_OBJECTS = 3, FIRST_MACHINE_SIZE = 11, OTHER_MACHINE_SIZE = 3 };

typedef struct {
  Feature needs[2];
  const char *text;
} Declaration;

static const Declaration types[] = {
    {{ALWAYS}, "class ping <<signal>>\nclass pong <<signal>>"},
    {{PARAMETERS}, "class data <<signal>> {\n  n : int\n}"},
    {{SIGNAL_FAMILIES}, "class loud <<signal>>\nping <|-- loud"},
    {{SIGNAL_FAMILIES, PARAMETERS}, "class pair <<signal>> {\n  also : bool\n}\ndata <|-- pair"},
    {{BASE_CLASS}, "class ask <<signal>> {\n  by : Node\n}"},
    {{ENUMERATIONS}, "enum Color { RED, GREEN, BLUE }"},
    {{OPEN}, "class knock <<signal>>\nclass memo <<signal>>\nclass Log"},
    {.text = NULL},
};

static const Declaration members[] = {
    {{ALWAYS}, "  x : int = 0\n  y : int = $digit\n  flag : bool = false"},
    {{ENUMERATIONS}, "  color : Color = $color"},
    {{ARRAYS}, "  cells : int[2] = {$digit, 0}"},
    {{STATICS}, "  {static} total : int = 0\n  const LIMIT : int = 2"},
    {{WRAPPING}, "  big : int = 0"},
    {{CALLS}, "  poke()\n  get(n : int) : int\n  next(n : int) : int { return (n + 1) % 3; }"},
    {.text = NULL},
};

static void declare(Grammar *grammar, const Declaration *declarations, GString *out) {
  for (const Declaration *each = declarations; each->text; each++)
    if (grammar_has(grammar, each->needs[0]) && grammar_has(grammar, each->needs[1]))
      g_string_append_printf(out, "%s\n", grammar_expand(grammar, each->text));
}

static void write_class(Grammar *grammar, const char *head, const char *peer, GString *out) {
  g_string_append_printf(out, "%s {\n  peer : %s\n", head, peer);
  declare(grammar, members, out);
  g_string_append(out, "}\n");
}

static void write_classes(Grammar *grammar, guint classes, GString *out) {
  g_string_append(out, "@startuml classes\n");
  declare(grammar, types, out);
  if (grammar_has(grammar, BASE_CLASS))
    write_class(grammar, "abstract class Node", "Node", out);
  for (guint i = 0; i < classes; i++) {
    if (grammar_has(grammar, BASE_CLASS))
      g_string_append_printf(out, "class K%u extends Node\n", i);
    else
      write_class(grammar, arena_printf(grammar->arena, "class K%u", i),
                  arena_printf(grammar->arena, "K%u", (i + 1) % classes), out);
  }
  g_string_append(out, "@enduml\n");
}

/* Object i is of class i modulo `classes`, and its peer of the class after that. */
static void write_objects(Grammar *grammar, guint objects, guint classes, GString *out) {
  g_string_append(out, "@startuml objects\n");
  for (guint i = 0; i < objects; i++) {
    guint peer = i + 1 < objects ? i + 1 : (i + 1) % classes;
    g_string_append_printf(out, "object o%u <<K%u>> {\n  peer = o%u\n%s}\n", i, i % classes, peer,
                           chance(grammar, 30) ? "  x = 1\n" : "");
  }
  if (grammar_has(grammar, OPEN))
    g_string_append(out, "object log <<Log>>\n");
  g_string_append(out, grammar_expand(grammar, "legend\n"
                                               "{invariant safe: !($fact && $fact && $fact)}\n"
                                               "{reachable far: $fact && $fact}\n"
                                               "{ltl live: $formula}\n"
                                               "{ltl steady: $formula}\n"
                                               "end legend\n"
                                               "@enduml\n"));
}

StringList generate_design(Grammar *grammar, GString *out) {
  Arena *arena = grammar->arena;
  guint objects = chance(grammar, 10) ? 1 : 2 + chance(grammar, 30);
  guint classes = chance(grammar, 70) ? objects : 1 + draw(grammar, objects);
  g_assert(classes > 0 && classes <= objects && objects <= MAX_OBJECTS);
  Machine *machines[MAX_OBJECTS] = {NULL};
  StringList names = {0};
  for (guint i = 0; i < objects; i++) {
    machines[i] =
        i < classes
            ? machine_new(grammar, arena_printf(arena, "K%u", i),
                          i == 0 ? FIRST_MACHINE_SIZE - 2 * objects : OTHER_MACHINE_SIZE, false)
            : machines[i % classes];
    const char *name = arena_printf(arena, "o%u", i);
    LIST_PUSH(arena, names, name);
    grammar_add(grammar, "object", name);
    FOR_EACH (const Vertex *state, machines[i]->states) {
      grammar_add(grammar, "in_state", arena_printf(arena, "%s.in(%s)", name, state->name));
    }
  }

  write_classes(grammar, classes, out);
  write_objects(grammar, objects, classes, out);
  for (guint i = 0; i < classes; i++)
    machine_write(machines[i], out);
  if (strstr(out->str, "include / Sub"))
    machine_write(machine_new(grammar, "Sub", 2, true), out);
  if (grammar_has(grammar, OPEN))
    LIST_PUSH(arena, names, "log");
  return names;
}
