/* A search that meets a full queue is left for one with longer queues, and no verdict is lost by
 * that. The checks here have no grace, so the clock has no part in it. */
#include "tests/support/support.h"

#include "src/check/check.h"

#include <string.h>

/* The long prelude hides the full queue from the brief search that chooses the first size. Then
 * seven clients each call once, in any order, which takes 7! states if all fit in the queue. */
#define CALLERS(done)                                                                              \
  "@startuml\nclass Hub {\n clients : Client[7]\n n : int = 0\n calls : int = 0\n"                 \
  " <<signal>> call(id : int)\n}\nclass Client {\n hub : Hub\n id : int\n}\n@enduml\n"             \
  "@startuml objects\nobject \"h : Hub\" as h {\n clients = c\n}\n"                                \
  "object \"c[7] : Client\" as c {\n hub = h\n id = index\n}\n@enduml\n"                           \
  "@startuml Hub\n[*] --> Asleep\nAsleep --> Counting : when(forall(x : Client | x.in(Idle)))\n"   \
  "Counting --> Counting : [n < 3000] / n++\n"                                                     \
  "Counting --> Open : [n == 3000] / clients.go()\n"                                               \
  "Open : call(id) / calls++; assert(" done ")\n@enduml\n"                                         \
  "@startuml Client\n[*] --> Idle\nIdle --> Done : go / hub.call(id)\n@enduml\n"

enum { TOO_FEW_STATES = 12000 };

static void explain_nothing(G_GNUC_UNUSED Arena *arena, G_GNUC_UNUSED const Plan *plan,
                            G_GNUC_UNUSED Check check, G_GNUC_UNUSED const Budget *budget,
                            G_GNUC_UNUSED DiagnosticList raised,
                            G_GNUC_UNUSED Diagnostics *diagnostics) {}

static const Result *check_asserts(Arena *arena, const char *text, Engine engine,
                                   guint64 max_states) {
  TestModel *model = arena_adopt(arena, test_valid_model(text), (GDestroyNotify)test_model_free);
  const CheckOptions options = {.kinds = 1U << CHECK_ASSERT,
                                .engine = engine,
                                .engine_options = {.jobs = 1, .max_states = max_states}};
  const Plan *plan = plan_checks(arena, model->model, &options, model->diagnostics, NULL);
  g_assert_true(check_all(arena, plan, explain_nothing, model->diagnostics, NULL));
  return plan->results.items[0];
}

static void test_proof(void) {
  g_autoptr(Arena) arena = arena_new();
  for (Engine engine = ENGINE_AUTOMATIC; engine <= ENGINE_EXPLORE; engine++) {
    const Result *result = check_asserts(arena, CALLERS("calls <= 7"), engine, 0);
    g_assert_cmpint(result->verdict, ==, VERDICT_HOLDS);
    if (engine == ENGINE_EXPLORE)
      g_assert_cmpuint(result->queue_size, >=, 7);
  }
}

static void test_run_with_short_queues(void) {
  g_autoptr(Arena) arena = arena_new();
  const Result *result = check_asserts(arena, CALLERS("calls < 7"), ENGINE_EXPLORE, TOO_FEW_STATES);
  g_assert_cmpint(result->verdict, ==, VERDICT_VIOLATED);
  g_assert_cmpuint(result->queue_size, ==, 2);
}

static void test_verdict_so_far(void) {
  g_autoptr(Arena) arena = arena_new();
  const Result *result =
      check_asserts(arena, CALLERS("calls <= 7"), ENGINE_EXPLORE, TOO_FEW_STATES);
  g_assert_cmpint(result->verdict, ==, VERDICT_UNKNOWN);
  g_assert_nonnull(strstr(result->reason, "limit on states"));
  g_assert_cmpint(result->verdict_so_far, ==, VERDICT_HOLDS);
  g_assert_cmpuint(result->size_so_far, ==, 2);
}

static void test_endless_growth(void) {
  g_autoptr(Arena) arena = arena_new();
  const char *text = "@startuml sender\n[*] --> On\nOn --> On : after(1 s) / receiver.word()\n"
                     "@enduml\n@startuml receiver\n[*] --> On\nOn : word / assert(true)\n@enduml\n";
  const Result *result = check_asserts(arena, text, ENGINE_EXPLORE, 0);
  g_assert_cmpint(result->verdict, ==, VERDICT_UNKNOWN);
  g_assert_cmpint(result->verdict_so_far, ==, VERDICT_HOLDS);
  g_assert_nonnull(result->cycle);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/abandon/proof", test_proof);
  g_test_add_func("/abandon/run-with-short-queues", test_run_with_short_queues);
  g_test_add_func("/abandon/verdict-so-far", test_verdict_so_far);
  g_test_add_func("/abandon/endless-growth", test_endless_growth);
  return g_test_run();
}
