/* Random scenarios and finite runs, on which the observers must agree with the plain matcher. */
#include "tests/observers/maker.h"
#include "tests/observers/suites.h"
#include "tests/support/support.h"

enum { RUNS = 12, QUEUE_SIZE = 2 };

static void drive(Driver *driver, const PlainRun *run) {
  set_truths(driver, run->truths[0]);
  driver_start(driver);
  for (guint i = 0; i < run->length; i++) {
    set_truths(driver, run->truths[i + 1]);
    driver_show(driver, letter_of(driver, run->events[i]));
  }
  driver_show(driver, driver_letter(driver, (Event){.kind = EVENT_STEP, .sender = NO_PROCESS}, 0));
}

/* `root` is strict(first, second), where `second` may be an `assert`. */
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
  const guint plain = WITH_REPEATS | WITH_BREAKS;
  const guint sort = below(maker, 6);
  Tree *first = make_operand(maker, 3, plain | WITH_CONDITIONS | (sort < 2 ? WITH_NEG : 0));
  Tree *last = make_message(maker);
  maker->leaves = 2;
  if (sort == 1)
    last = holding(maker, UML_NEG, make_operand(maker, 2, plain | WITH_CONDITIONS));
  if (sort == 2)
    last = holding(maker, UML_ASSERT, make_operand(maker, 2, plain));
  return one_then_other(maker, first, holding(maker, UML_REF, last));
}

typedef struct {
  guint accepted, rejected, unknown, refused;
} Tally;

static void compare(guint seed, Tally *tally) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  Maker maker = {arena, random, 1 + seed % 4};
  const Tree *root = make_scenario(&maker);
  g_autofree char *text = write_model(root);
  g_autoptr(TestModel) model = test_valid_model(text);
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
        report(seed, root, &run,
               arena_printf(arena, "with phases %d and anywhere %d, it should %s",
                            options[form].phases, options[form].anywhere,
                            expected ? "accept" : "reject"));
        return;
      } else {
        *(expected ? &tally->accepted : &tally->rejected) += 1;
      }
    }
  }
}

static void test_agreement(void) {
  const guint scenarios = test_is_thorough() ? 20000 : 300;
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
