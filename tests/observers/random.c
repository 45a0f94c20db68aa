/* Random scenarios and runs, on which the observers must agree with the plain matcher. */
#include "tests/observers/driver.h"
#include "tests/observers/plain.h"
#include "tests/observers/suites.h"
#include "tests/support/support.h"

#include <string.h>

enum { RUNS = 12, QUEUE_SIZE = 2 };

static const char design[] = "@startuml\nclass Peer {\n  p : bool\n  <<signal>> m0(x : int)\n"
                             "  <<signal>> m1(x : int)\n  <<signal>> m2(x : int)\n}\n@enduml\n"
                             "@startuml objects\nobject o0 <<Peer>>\nobject o1 <<Peer>>\n"
                             "object o2 <<Peer>>\n@enduml\n"
                             "@startuml Peer\n[*] --> S\nS --> S : after(1) / p = !p\n@enduml\n"
                             "@startuml random\nparticipant o0\nparticipant o1\nparticipant o2\n";

typedef struct {
  Arena *arena;
  GRand *random;
  guint leaves; /* that may still be made */
} Maker;

static guint below(const Maker *maker, guint limit) {
  return (guint)g_rand_int_range(maker->random, 0, (gint32)limit);
}

/* ---- Scenarios ---- */

static Tree *new_tree(const Maker *maker, Tree shape) {
  Tree *tree = ARENA_NEW(maker->arena, Tree);
  *tree = shape;
  return tree;
}

static Tree *holding(const Maker *maker, UmlFragmentKind kind, Tree *part) {
  Tree *tree = new_tree(maker, (Tree){.kind = kind});
  LIST_PUSH(maker->arena, tree->parts, part);
  return tree;
}

static guint some_lifelines(const Maker *maker) {
  const guint one = 1U << below(maker, LIFELINES);
  return below(maker, 4) == 0 ? one | 1U << below(maker, LIFELINES) : one;
}

static Tree *make_message(const Maker *maker) {
  Tree *message = new_tree(maker, (Tree){.kind = UML_SEND, .argument = ANY_ARGUMENT});
  message->from = below(maker, LIFELINES);
  message->to = (message->from + (below(maker, 8) == 0 ? 0 : 1 + below(maker, 2))) % LIFELINES;
  message->signal = below(maker, SIGNALS);
  if (below(maker, 4) == 0)
    message->argument = below(maker, ANY_ARGUMENT);
  return message;
}

static Tree *make_operand(Maker *maker, guint depth, bool has_conditions);

static Tree *make_fragment(Maker *maker, guint depth, bool has_conditions) {
  static const UmlFragmentKind kinds[] = {
      UML_SEQ,  UML_STRICT, UML_PAR,   UML_ALT,      UML_ALT,    UML_OPT,      UML_LOOP, UML_LOOP,
      UML_LOOP, UML_SLOOP,  UML_BREAK, UML_CRITICAL, UML_IGNORE, UML_CONSIDER, UML_NOT};
  if (depth == 0 || maker->leaves == 0 || below(maker, 3) == 0) {
    maker->leaves -= maker->leaves > 0;
    return has_conditions && below(maker, 6) == 0
               ? new_tree(maker, (Tree){.kind = UML_INVARIANT, .lifelines = some_lifelines(maker)})
               : make_message(maker);
  }
  const UmlFragmentKind kind = kinds[below(maker, G_N_ELEMENTS(kinds))];
  Tree *tree = new_tree(maker, (Tree){.kind = kind, .min = below(maker, 3)});
  tree->max = below(maker, 2) ? UML_UNBOUNDED : tree->min + below(maker, 3);
  tree->signals = (kind == UML_IGNORE ? 0 : 7U) ^ 1U << below(maker, SIGNALS);
  const bool is_binary =
      kind == UML_SEQ || kind == UML_STRICT || kind == UML_PAR || kind == UML_ALT;
  const bool takes_guards = kind == UML_ALT || kind == UML_OPT || kind == UML_BREAK ||
                            kind == UML_LOOP || kind == UML_SLOOP;
  for (guint i = 0; i <= is_binary; i++) {
    Tree *operand = make_operand(maker, depth - 1, has_conditions && kind != UML_NOT);
    if (has_conditions && takes_guards && below(maker, 3) == 0)
      operand->guard = (int)some_lifelines(maker);
    else if (i > 0 && tree->parts.items[0]->guard != NO_GUARD)
      operand->guard = ELSE;
    LIST_PUSH(maker->arena, tree->parts, operand);
  }
  return tree;
}

static Tree *make_operand(Maker *maker, guint depth, bool has_conditions) {
  Tree *operand = new_tree(maker, (Tree){.kind = UML_REF});
  do {
    Tree *fragment = make_fragment(maker, depth, has_conditions);
    LIST_PUSH(maker->arena, operand->parts, fragment);
  } while (maker->leaves > 0 && below(maker, 5) < 2);
  return operand;
}

static void write_members(GString *out, guint bits, const char *before, const char *after,
                          const char *between) {
  for (guint i = 0; bits >> i; i++) {
    if (bits >> i & 1U)
      g_string_append_printf(out, "%s%u%s%s", before, i, after, bits >> (i + 1) ? between : "");
  }
}

static void write_opening(GString *out, const Tree *tree) {
  static const char *const words[] = {[UML_SEQ] = "group seq",
                                      [UML_STRICT] = "group strict",
                                      [UML_PAR] = "par",
                                      [UML_ALT] = "alt",
                                      [UML_OPT] = "opt",
                                      [UML_LOOP] = "loop",
                                      [UML_SLOOP] = "group sloop",
                                      [UML_BREAK] = "break",
                                      [UML_CRITICAL] = "critical",
                                      [UML_IGNORE] = "group ignore",
                                      [UML_CONSIDER] = "group consider",
                                      [UML_NOT] = "group not",
                                      [UML_NEG] = "group neg",
                                      [UML_ASSERT] = "group assert"};
  g_string_append(out, words[tree->kind]);
  if (tree->kind == UML_LOOP || tree->kind == UML_SLOOP) {
    g_string_append_printf(out, " %u..", tree->min);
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
  } else if (tree->kind == UML_OPT || tree->kind == UML_BREAK || tree->kind == UML_NOT) {
    times = below(maker, 2);
  } else if (tree->kind == UML_IGNORE || tree->kind == UML_CONSIDER) {
    add_event(maker, run, make_message(maker), below(maker, 2));
  }
  for (guint i = 0; i < times * tree->parts.len; i++)
    sample(maker, tree->parts.items[i % tree->parts.len], run);
}

static PlainRun make_run(const Maker *maker, const Tree *tree) {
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

/* ---- The comparison ---- */

static void set_truths(Driver *driver, guint truths) {
  const System *system = driver->design->system;
  for (guint i = 0; i < system->variables.len; i++) {
    const Variable *variable = &system->variables.items[i];
    if (strcmp(variable->name, "p") == 0)
      driver->state[i] = (gint32)(truths >> variable->process & 1U);
  }
}

static void drive(Driver *driver, const PlainRun *run) {
  set_truths(driver, run->truths[0]);
  driver_start(driver);
  for (guint i = 0; i < run->length; i++) {
    const PlainEvent event = run->events[i];
    set_truths(driver, run->truths[i + 1]);
    driver_show(driver,
                (Event){.kind = event.is_send ? EVENT_SEND : EVENT_RECEIVE,
                        .sender = event.from,
                        .receiver = event.to,
                        .signal = event.signal},
                (gint32)event.argument);
  }
  driver_show(driver, (Event){.kind = EVENT_STEP, .sender = NO_PROCESS}, 0);
}

/* `root` is strict(first, second), where `second` may be a `neg` or an `assert`. */
static bool is_accepted(const Tree *root, const PlainRun *run, bool anywhere) {
  const Tree *second = root->parts.items[1]->parts.items[0];
  for (guint start = 0; start <= (anywhere ? run->length : 0); start++) {
    const guint ends =
        plain_matches(second->kind == UML_ASSERT ? root->parts.items[0] : root, run, start);
    for (guint end = start; end <= run->length; end++) {
      if ((ends >> end & 1U) &&
          (second->kind != UML_ASSERT || plain_matches(second, run, end) == 0))
        return true;
    }
  }
  return false;
}

static Tree *make_scenario(Maker *maker) {
  /* Inside a fragment of its own, so that no `break` skips what follows. */
  Tree *first = holding(maker, UML_REF, holding(maker, UML_SEQ, make_operand(maker, 3, true)));
  Tree *last = make_message(maker);
  if (below(maker, 4) == 0) {
    const UmlFragmentKind kind = below(maker, 3) == 0 ? UML_NEG : UML_ASSERT;
    maker->leaves = 2;
    last = holding(maker, kind, make_operand(maker, 2, kind == UML_NEG));
  }
  Tree *root = holding(maker, UML_STRICT, first);
  LIST_PUSH(maker->arena, root->parts, holding(maker, UML_REF, last));
  return root;
}

static void report(guint seed, const char *text, const PlainRun *run, ScenarioOptions options,
                   bool expected) {
  g_autoptr(GString) events = g_string_new(NULL);
  g_string_printf(events, "{%u}", run->truths[0]);
  for (guint i = 0; i < run->length; i++) {
    const PlainEvent event = run->events[i];
    g_string_append_printf(events, " o%u%co%u:m%u(%u) {%u}", event.is_send ? event.from : event.to,
                           event.is_send ? '!' : '?', event.is_send ? event.to : event.from,
                           event.signal, event.argument, run->truths[i + 1]);
  }
  g_test_message("seed %u, phases %d, anywhere %d: should %s %s\n%s", seed, options.phases,
                 options.anywhere, expected ? "accept" : "reject", events->str,
                 text + strlen(design));
  g_test_fail();
}

typedef struct {
  guint accepted, rejected, unknown, refused;
} Tally;

static void compare(guint seed, Tally *tally) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  Maker maker = {arena, random, 1 + seed % 4};
  const Tree *root = make_scenario(&maker);
  g_autoptr(GString) text = g_string_new(design);
  write_tree(text, root);
  g_string_append(text, "@enduml\n");
  g_autoptr(TestModel) model = test_valid_model(text->str);
  const ScenarioOptions options[] = {{.anywhere = seed % 7 == 0},
                                     {.anywhere = seed % 7 == 0, .phases = true}};
  g_autoptr(Driver) folded = driver_new(model->model, options[0], QUEUE_SIZE);
  g_autoptr(Driver) unfolded = driver_new(model->model, options[1], QUEUE_SIZE);
  Driver *const drivers[] = {folded, unfolded};
  tally->refused += !unfolded->observer;
  for (guint i = 0; i < RUNS; i++) {
    const PlainRun run = make_run(&maker, root);
    const bool expected = is_accepted(root, &run, options[0].anywhere);
    for (guint form = 0; form < G_N_ELEMENTS(drivers) && drivers[form]->observer; form++) {
      Driver *driver = drivers[form];
      drive(driver, &run);
      if (driver->has_given_up && !driver->has_accepted) {
        tally->unknown++;
      } else if (driver->has_accepted != expected) {
        report(seed, text->str, &run, options[form], expected);
        return;
      } else {
        *(expected ? &tally->accepted : &tally->rejected) += 1;
      }
    }
  }
}

static void test_agreement(void) {
  const guint scenarios = test_is_thorough() ? 20000 : 400;
  Tally tally = {0};
  for (guint seed = 1; seed <= scenarios; seed++)
    compare(seed, &tally);
  g_test_message("%u accepted, %u rejected, %u unknown; %u scenarios too large", tally.accepted,
                 tally.rejected, tally.unknown, tally.refused);
  const guint total = 2 * RUNS * scenarios;
  g_assert_cmpuint(tally.accepted, >, total / 5);
  g_assert_cmpuint(tally.rejected, >, total / 5);
  g_assert_cmpuint(tally.unknown, <, total / 25);
  g_assert_cmpuint(tally.refused, <, scenarios / 25);
}

void add_random_tests(void) { g_test_add_func("/random/agreement", test_agreement); }
