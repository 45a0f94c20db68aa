#include "tests/observers/maker.h"

#include "src/export/plantuml/writer.h"

#include <string.h>

static const char design[] = "@startuml\nclass Peer {\n  p : bool\n  <<signal>> m0(x : int)\n"
                             "  <<signal>> m1(x : int)\n  <<signal>> m2(x : int)\n}\n@enduml\n"
                             "@startuml objects\nobject o0 <<Peer>>\nobject o1 <<Peer>>\n"
                             "object o2 <<Peer>>\n@enduml\n"
                             "@startuml Peer\n[*] --> S\nS --> S : after(1) / p = !p\n@enduml\n"
                             "@startuml random\nparticipant o0\nparticipant o1\nparticipant o2\n";

guint below(const Maker *maker, guint limit) {
  return (guint)g_rand_int_range(maker->random, 0, (gint32)limit);
}

/* ---- Scenarios ---- */

static Tree *new_tree(const Maker *maker, Tree shape) {
  Tree *tree = ARENA_NEW(maker->arena, Tree);
  *tree = shape;
  return tree;
}

Tree *holding(const Maker *maker, UmlFragmentKind kind, Tree *part) {
  Tree *tree = new_tree(maker, (Tree){.kind = kind});
  LIST_PUSH(maker->arena, tree->parts, part);
  return tree;
}

static guint some_lifelines(const Maker *maker) {
  const guint one = 1U << below(maker, LIFELINES);
  return below(maker, 4) == 0 ? one | 1U << below(maker, LIFELINES) : one;
}

Tree *make_message(const Maker *maker) {
  Tree *message = new_tree(maker, (Tree){.kind = UML_SEND, .argument = ANY_ARGUMENT});
  message->from = below(maker, LIFELINES);
  message->to = (message->from + (below(maker, 8) == 0 ? 0 : 1 + below(maker, 2))) % LIFELINES;
  message->signal = below(maker, SIGNALS);
  if (below(maker, 4) == 0)
    message->argument = below(maker, ANY_ARGUMENT);
  return message;
}

static UmlFragmentKind some_kind(const Maker *maker, guint features) {
  static const struct {
    UmlFragmentKind kind;
    guint needs;
  } kinds[] = {{UML_SEQ, 0},
               {UML_STRICT, 0},
               {UML_PAR, 0},
               {UML_ALT, 0},
               {UML_ALT, 0},
               {UML_OPT, 0},
               {UML_CRITICAL, 0},
               {UML_LOOP, WITH_REPEATS},
               {UML_LOOP, WITH_REPEATS},
               {UML_LOOP, WITH_REPEATS},
               {UML_SLOOP, WITH_REPEATS},
               {UML_IGNORE, WITH_REPEATS},
               {UML_CONSIDER, WITH_REPEATS},
               {UML_NOT, WITH_REPEATS},
               {UML_BREAK, WITH_BREAKS}};
  if (features & WITH_NEG && below(maker, 3) == 0)
    return UML_NEG;
  guint position = 0;
  do
    position = below(maker, G_N_ELEMENTS(kinds));
  while (kinds[position].needs & ~features);
  return kinds[position].kind;
}

static Tree *make_fragment(Maker *maker, guint depth, guint features) {
  const bool has_conditions = features & WITH_CONDITIONS;
  if (depth == 0 || maker->leaves == 0 || below(maker, 3) == 0) {
    maker->leaves -= maker->leaves > 0;
    return has_conditions && below(maker, 6) == 0
               ? new_tree(maker, (Tree){.kind = UML_INVARIANT, .lifelines = some_lifelines(maker)})
               : make_message(maker);
  }
  const UmlFragmentKind kind = some_kind(maker, features);
  Tree *tree = new_tree(maker, (Tree){.kind = kind, .min = below(maker, 3)});
  tree->max = below(maker, 2) ? UML_UNBOUNDED : tree->min + below(maker, 3);
  tree->signals = (kind == UML_IGNORE ? 0 : 7U) ^ 1U << below(maker, SIGNALS);
  const bool is_binary =
      kind == UML_SEQ || kind == UML_STRICT || kind == UML_PAR || kind == UML_ALT;
  const bool takes_guards = kind == UML_ALT || kind == UML_OPT || kind == UML_BREAK ||
                            kind == UML_LOOP || kind == UML_SLOOP || kind == UML_NEG;
  /* The plain matcher has no beginnings of traces, which a `neg` inside `par` would need. */
  if (kind == UML_NOT || kind == UML_PAR)
    features &= ~(kind == UML_NOT ? (guint)WITH_CONDITIONS | WITH_NEG : WITH_NEG);
  for (guint i = 0; i <= is_binary; i++) {
    Tree *operand = make_operand(maker, depth - 1, features);
    if (has_conditions && takes_guards && below(maker, 3) == 0)
      operand->guard = (int)some_lifelines(maker);
    else if (i > 0 && tree->parts.items[0]->guard != NO_GUARD)
      operand->guard = ELSE;
    LIST_PUSH(maker->arena, tree->parts, operand);
  }
  return tree;
}

Tree *make_operand(Maker *maker, guint depth, guint features) {
  Tree *operand = new_tree(maker, (Tree){.kind = UML_REF});
  do {
    Tree *fragment = make_fragment(maker, depth, features);
    LIST_PUSH(maker->arena, operand->parts, fragment);
  } while (maker->leaves > 0 && below(maker, 5) < 2);
  return operand;
}

Tree *one_then_other(const Maker *maker, Tree *first, Tree *second) {
  /* Inside a fragment of its own, so that no `break` skips what follows. */
  Tree *root = holding(maker, UML_STRICT, holding(maker, UML_REF, holding(maker, UML_SEQ, first)));
  LIST_PUSH(maker->arena, root->parts, second);
  return root;
}

/* ---- Their text ---- */

static void write_members(GString *out, guint bits, const char *before, const char *after,
                          const char *between) {
  for (guint i = 0; bits >> i; i++) {
    if (bits >> i & 1U)
      g_string_append_printf(out, "%s%u%s%s", before, i, after, bits >> (i + 1) ? between : "");
  }
}

static void write_opening(GString *out, const Tree *tree) {
  g_string_append(out, plantuml_operator(tree->kind));
  if (tree->kind == UML_LOOP || tree->kind == UML_SLOOP) {
    g_string_append_printf(out, tree->min == UML_UNBOUNDED ? " *.." : " %u..", tree->min);
    g_string_append_printf(out, tree->max == UML_UNBOUNDED ? "*" : "%u", tree->max);
  } else if (tree->kind == UML_IGNORE || tree->kind == UML_CONSIDER) {
    g_string_append(out, " {");
    write_members(out, tree->signals, "m", "", ", ");
    g_string_append(out, "}");
  }
}

static void write_tree(GString *out, const Tree *tree) {
  if (tree->kind == UML_SEND) {
    g_string_append_printf(out, "o%u -> o%u : m%u(%c)\n", tree->from, tree->to, tree->signal,
                           "01_"[tree->argument]);
  } else if (tree->kind == UML_INVARIANT) {
    g_string_append(out, "hnote over ");
    write_members(out, tree->lifelines, "o", "", ", ");
    g_string_append(out, " : {");
    write_members(out, tree->lifelines, "o", ".p", " && ");
    g_string_append(out, "}\n");
  }
  const bool is_fragment = tree->kind != UML_REF && tree->parts.len > 0;
  for (guint i = 0; i < tree->parts.len; i++) {
    const Tree *part = tree->parts.items[i];
    if (is_fragment) {
      if (i == 0)
        write_opening(out, tree);
      g_string_append_printf(out, "%s%s", i > 0 ? "else" : "", part->guard != NO_GUARD ? " [" : "");
      write_members(out, (guint)MAX(part->guard, 0), "o", ".p", " && ");
      g_string_append_printf(out, "%s%s\n", part->guard == ELSE ? "else" : "",
                             part->guard != NO_GUARD ? "]" : "");
    }
    write_tree(out, part);
  }
  g_string_append(out, is_fragment ? "end\n" : "");
}

char *write_model(const Tree *scenario) {
  GString *text = g_string_new(design);
  write_tree(text, scenario);
  return g_string_free(g_string_append(text, "@enduml\n"), FALSE);
}

/* ---- Runs: something like a trace, then disturbed ---- */

static void add_event(const Maker *maker, PlainRun *run, const Tree *message, bool is_send) {
  const guint argument =
      message->argument == ANY_ARGUMENT ? below(maker, ANY_ARGUMENT) : message->argument;
  if (run->length < MOST_EVENTS)
    run->events[run->length++] =
        (PlainEvent){is_send, message->from, message->to, message->signal, argument};
}

static void sample(const Maker *maker, const Tree *tree, PlainRun *run) {
  guint times = 1;
  if (tree->kind == UML_SEND) {
    add_event(maker, run, tree, true);
    add_event(maker, run, tree, false);
  } else if (tree->kind == UML_ALT) {
    sample(maker, tree->parts.items[below(maker, tree->parts.len)], run);
    return;
  } else if (tree->kind == UML_LOOP || tree->kind == UML_SLOOP) {
    times = tree->min + below(maker, 3);
    times = MIN(times, tree->max);
  } else if (tree->kind == UML_OPT || tree->kind == UML_BREAK || tree->kind == UML_NOT ||
             tree->kind == UML_NEG) {
    times = below(maker, 2);
  } else if (tree->kind == UML_IGNORE || tree->kind == UML_CONSIDER) {
    add_event(maker, run, make_message(maker), below(maker, 2));
  }
  for (guint i = 0; i < times * tree->parts.len; i++)
    sample(maker, tree->parts.items[i % tree->parts.len], run);
}

PlainRun make_run(const Maker *maker, const Tree *tree) {
  PlainRun run = {0};
  if (below(maker, 8) == 0)
    add_event(maker, &run, make_message(maker), below(maker, 2));
  sample(maker, tree, &run);
  for (guint swaps = below(maker, 8); swaps > 0 && run.length > 1; swaps--) {
    PlainEvent *pair = &run.events[below(maker, run.length - 1)];
    const PlainEvent first = pair[0];
    if (first.is_send && !pair[1].is_send && below(maker, 4) > 0)
      continue;
    pair[0] = pair[1];
    pair[1] = first;
  }
  for (guint i = 0; i <= run.length; i++)
    run.truths[i] = below(maker, 1U << LIFELINES);
  return run;
}

void report(guint seed, const Tree *scenario, const PlainRun *run, const char *complaint) {
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_printf(text, "{%u}", run->truths[0]);
  for (guint i = 0; i < run->length; i++) {
    const PlainEvent event = run->events[i];
    g_string_append_printf(text, " o%u%co%u:m%u(%u) {%u}", event.is_send ? event.from : event.to,
                           event.is_send ? '!' : '?', event.is_send ? event.to : event.from,
                           event.signal, event.argument, run->truths[i + 1]);
  }
  write_tree(g_string_append_c(text, '\n'), scenario);
  g_test_message("seed %u: %s %s", seed, complaint, text->str);
  g_test_fail();
}

/* ---- Showing them to an observer ---- */

void set_truths(Driver *driver, guint truths) {
  const System *system = driver->design->system;
  for (guint i = 0; i < system->variables.len; i++) {
    const Variable *variable = &system->variables.items[i];
    if (strcmp(variable->name, "p") == 0)
      driver->state[i] = (gint32)(truths >> variable->process & 1U);
  }
}

guint letter_of(Driver *driver, PlainEvent event) {
  return driver_letter(driver,
                       (Event){.kind = event.is_send ? EVENT_SEND : EVENT_RECEIVE,
                               .sender = event.from,
                               .receiver = event.to,
                               .signal = event.signal},
                       (gint32)event.argument);
}
