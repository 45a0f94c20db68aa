/* Random loops that never end, on runs that repeat a few events for ever. */
#include "tests/observers/maker.h"
#include "tests/observers/suites.h"
#include "tests/support/support.h"

enum { RUNS = 12, MOST_MESSAGES = MOST_EVENTS / 2 };

/* After its last event it goes on with event `loop`. */
typedef struct {
  PlainRun run;
  guint loop;
} Lasso;

static guint after(const Lasso *lasso, guint position) {
  return position + 1 < lasso->run.length ? position + 1 : lasso->loop;
}

/* False if it would be empty or too long. */
static bool make_lasso(const Maker *maker, const Tree *start, const Tree *round, Lasso *lasso) {
  PlainRun *run = &lasso->run;
  *run = make_run(maker, start);
  const PlainRun cycle = make_run(maker, round);
  lasso->loop = run->length;
  const guint length = cycle.length - (cycle.length > 0 && below(maker, 8) == 0);
  if (length == 0 || run->length + length > MOST_EVENTS)
    return false;
  for (guint i = 0; i < length; i++, run->length++) {
    run->events[run->length] = cycle.events[i];
    run->truths[run->length] = cycle.truths[i];
  }
  return true;
}

/* ---- By the plain matcher. Sets of positions are bits. ---- */

/* Where a trace of `tree` can end that begins at `position` and has at least `least` events. */
static guint ends_of(const Tree *tree, const Lasso *lasso, guint position, guint least) {
  PlainRun unrolled = {.length = MOST_EVENTS};
  guint positions[MOST_EVENTS + 1];
  for (guint i = 0; i <= MOST_EVENTS; i++, position = after(lasso, position)) {
    positions[i] = position;
    unrolled.truths[i] = lasso->run.truths[position];
    if (i < MOST_EVENTS)
      unrolled.events[i] = lasso->run.events[position];
  }
  const guint lengths = plain_matches(tree, &unrolled, 0);
  guint ends = 0;
  for (guint length = least; length <= MOST_EVENTS; length++)
    ends |= (lengths >> length & 1U) << positions[length];
  return ends;
}

/* More rounds than there are positions have gone round a cycle. */
static bool repeats_strictly(const Tree *start, const Tree *round, const Lasso *lasso) {
  guint next[MOST_EVENTS] = {0};
  for (guint i = 0; i < lasso->run.length; i++)
    next[i] = ends_of(round, lasso, i, 1);
  guint reached = ends_of(start, lasso, 0, 0);
  for (guint rounds = 0; rounds <= lasso->run.length; rounds++) {
    const guint before = reached;
    reached = 0;
    for (guint i = 0; i < lasso->run.length; i++)
      reached |= before >> i & 1U ? next[i] : 0;
  }
  return reached != 0;
}

/* Unless the cycle receives what it sends, some lifeline falls ever further behind. */
static bool is_balanced(const Lasso *lasso) {
  int open[LIFELINES][LIFELINES][SIGNALS] = {0};
  guint unbalanced = 0;
  for (guint i = lasso->loop; i < lasso->run.length; i++) {
    const PlainEvent event = lasso->run.events[i];
    int *count = &open[event.from][event.to][event.signal];
    unbalanced -= *count != 0;
    *count += event.is_send ? 1 : -1;
    unbalanced += *count != 0;
  }
  return unbalanced == 0;
}

/* ---- By the observer ---- */

/* A node is the values of the observer's variables, then a position, then how many letters of
 * that position have been read. Where steps are shown, each object makes one after each event. */
typedef struct {
  Driver *driver;
  const Lasso *lasso;
  guint steps; /* after each event */
  Catalogue nodes;
  LIST(IndexList) edges;
} Product;

static guint node_at(Product *product, guint position, guint read) {
  IndexList code = {0};
  set_gather(product->nodes.arena, &code, driver_values(product->driver));
  LIST_PUSH(product->nodes.arena, code, position);
  LIST_PUSH(product->nodes.arena, code, read);
  return catalogue_number(&product->nodes, code);
}

static IndexList successors_of(Product *product, IndexList code) {
  Driver *driver = product->driver;
  const guint read = code.items[--code.len];
  const guint position = code.items[--code.len];
  const guint letter =
      read == 0 ? letter_of(driver, product->lasso->run.events[position])
                : driver_letter(driver, (Event){.kind = EVENT_STEP, .sender = read - 1}, 0);
  IndexList successors = {0};
  FOR_EACH (const ObserverMove *move, driver->follower.outgoing[code.items[0]]) {
    const bool is_silent = move->letters.len == 0;
    const guint next = is_silent || read > 0 ? position : after(product->lasso, position);
    set_truths(driver, product->lasso->run.truths[next]);
    if (driver_try(driver, code, move, is_silent ? 0 : letter))
      LIST_PUSH(product->nodes.arena, successors,
                node_at(product, next, (read + !is_silent) % (product->steps + 1)));
  }
  return successors;
}

static bool lies_on_cycle(const Product *product, guint node) {
  Arena *arena = product->nodes.arena;
  bool *is_reached = ARENA_ARRAY(arena, bool, product->edges.len);
  IndexList reached = {0};
  set_gather(arena, &reached, product->edges.items[node]);
  FOR_EACH (const guint other, reached) {
    if (!is_reached[other])
      set_gather(arena, &reached, product->edges.items[other]);
    is_reached[other] = true;
  }
  return is_reached[node];
}

typedef enum { REJECTS, ACCEPTS, GIVES_UP } Judgement;

static Judgement judge(Driver *driver, const Lasso *lasso, guint steps) {
  g_autoptr(Arena) arena = arena_new();
  Product product = {
      .driver = driver, .lasso = lasso, .steps = steps, .nodes = catalogue_new(arena)};
  driver_reset(driver);
  node_at(&product, 0, 0);
  for (guint i = 0; i < product.nodes.lists.len; i++) {
    const IndexList successors = successors_of(&product, product.nodes.lists.items[i]);
    LIST_PUSH(arena, product.edges, successors);
  }
  Judgement judgement = REJECTS;
  for (guint i = 0; i < product.nodes.lists.len; i++) {
    const ObserverState *state =
        &driver->observer->states.items[product.nodes.lists.items[i].items[0]];
    if (state->is_accepting || (state->is_recurrent && lies_on_cycle(&product, i)))
      return ACCEPTS;
    judgement = state->gives_up ? GIVES_UP : judgement;
  }
  return judgement;
}

/* ---- The comparison ---- */

static guint count_messages(const Tree *tree) {
  guint count = tree->kind == UML_SEND;
  FOR_EACH (const Tree *part, tree->parts) {
    count += count_messages(part);
  }
  return count;
}

/* The plain matcher decides a `sloop`. A `loop` accepts at least as much, but only what is
 * balanced. */
static void compare(guint seed, guint *counts) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  Maker maker = {arena, random, 1};
  Tree *start = make_operand(&maker, 1, WITH_CONDITIONS);
  maker.leaves = 1 + seed % 3;
  Tree *round = make_operand(&maker, 2, WITH_CONDITIONS);
  if (MAX(count_messages(start), count_messages(round)) > MOST_MESSAGES)
    return;
  Tree *loop = holding(&maker, below(&maker, 2) ? UML_LOOP : UML_SLOOP, round);
  loop->min = loop->max = UML_UNBOUNDED;
  const Tree *root = one_then_other(&maker, start, holding(&maker, UML_REF, loop));
  g_autofree char *text = write_model(root);
  g_autoptr(TestModel) model = test_valid_model(text);
  g_autoptr(Driver) driver =
      driver_new(model->model, (ScenarioOptions){.phases = seed % 2 == 0}, 2);
  for (guint i = 0; i < RUNS && driver->observer; i++) {
    Lasso lasso;
    if (!make_lasso(&maker, start, round, &lasso))
      continue;
    const bool must = repeats_strictly(start, round, &lasso);
    const bool may = loop->kind == UML_SLOOP ? must : is_balanced(&lasso);
    const Judgement judgement = judge(driver, &lasso, 0);
    counts[judgement]++;
    if (judgement == ACCEPTS ? !may : must) {
      report(seed, root, &lasso.run,
             arena_printf(arena, "repeating from event %u, it should %s", lasso.loop,
                          must ? "accept" : "reject"));
      return;
    }
  }
}

/* An `assert` round a scenario is violated by just the runs that the scenario does not match. */
static void compare_with_assert(guint seed, guint *counts) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  Maker maker = {arena, random, 1 + seed % 2};
  Tree *round = make_operand(&maker, 2, seed % 3 == 0 ? WITH_CONDITIONS : 0);
  maker.leaves = 1;
  Tree *other = make_operand(&maker, 1, 0);
  Tree *either = holding(&maker, UML_ALT, round);
  LIST_PUSH(arena, either->parts, other);
  Tree *any_round = holding(&maker, UML_REF, either);
  /* The rounds before the endless loop may look like its own, so it is a guess where it begins. */
  Tree *prelude = holding(&maker, UML_SLOOP, any_round);
  prelude->max = UML_UNBOUNDED;
  Tree *loop = holding(&maker, below(&maker, 2) ? UML_LOOP : UML_SLOOP, round);
  loop->min = loop->max = UML_UNBOUNDED;
  Tree *root =
      one_then_other(&maker, holding(&maker, UML_REF, prelude), holding(&maker, UML_REF, loop));
  const Tree *asserted = holding(&maker, UML_ASSERT, holding(&maker, UML_REF, root));
  g_autofree char *plain_text = write_model(root);
  g_autofree char *asserted_text = write_model(asserted);
  g_autoptr(TestModel) plain_model = test_valid_model(plain_text);
  g_autoptr(TestModel) asserted_model = test_valid_model(asserted_text);
  g_autoptr(Driver) matcher = driver_new(plain_model->model, (ScenarioOptions){0}, 1);
  g_autoptr(Driver) monitor = driver_new(asserted_model->model, (ScenarioOptions){0}, 1);
  const Tree *cycles[] = {round, one_then_other(&maker, round, other), any_round};
  for (guint i = 0; i < RUNS && matcher->observer && monitor->observer; i++) {
    Lasso lasso;
    if (!make_lasso(&maker, any_round, cycles[i % G_N_ELEMENTS(cycles)], &lasso))
      continue;
    const Judgement matches = judge(matcher, &lasso, 0);
    const Judgement violates = judge(monitor, &lasso, LIFELINES);
    const bool is_known = matches != GIVES_UP && violates != GIVES_UP;
    counts[is_known ? violates : GIVES_UP]++;
    if (is_known && matches == violates) {
      report(seed, asserted, &lasso.run,
             arena_printf(arena, "repeating from event %u, it should %s", lasso.loop,
                          matches == ACCEPTS ? "hold" : "be violated"));
      return;
    }
  }
}

typedef void Comparison(guint seed, guint *counts);

static void compare_many(Comparison *comparison, guint scenarios) {
  guint counts[GIVES_UP + 1] = {0};
  for (guint seed = 1; seed <= scenarios; seed++)
    comparison(seed, counts);
  g_test_message("%u accepted, %u rejected, %u unknown", counts[ACCEPTS], counts[REJECTS],
                 counts[GIVES_UP]);
  g_assert_cmpuint(counts[ACCEPTS], >, scenarios);
  g_assert_cmpuint(counts[REJECTS], >, scenarios);
}

static void test_lassos(void) { compare_many(compare, test_is_thorough() ? 10000 : 100); }
static void test_asserts(void) {
  compare_many(compare_with_assert, test_is_thorough() ? 1000 : 30);
}

void add_endless_tests(void) {
  g_test_add_func("/endless/lassos", test_lassos);
  g_test_add_func("/endless/asserts", test_asserts);
}
