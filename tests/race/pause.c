/* Work that is paused stands still, and goes on from there. */
#include "tests/support/support.h"

#include "base/subprocess.h"

#include <string.h>

typedef struct {
  Turnstile turnstile;
  gint pid; /* atomic */
  char *flag;
  CommandResult result;
} Paused;

static bool pause_at_first_line(const char *line, void *data) {
  Paused *paused = data;
  if (g_atomic_int_get(&paused->pid) == 0) {
    turnstile_set(&paused->turnstile, false);
    g_atomic_int_set(&paused->pid, (gint)g_ascii_strtoll(line, NULL, 10));
  }
  return true;
}

static gpointer run_program(gpointer data) {
  Paused *paused = data;
  const char *script = "echo $$; until [ -f \"$0\" ]; do :; done; echo done";
  const Command command = {.argv = STRINGS("sh", "-c", script, paused->flag),
                           .on_line = pause_at_first_line,
                           .data = paused};
  command_run(&command, &(Budget){.turnstile = &paused->turnstile}, &paused->result, NULL);
  return NULL;
}

static bool is_stopped(gint pid) {
  g_autofree char *path = g_strdup_printf("/proc/%d/status", pid);
  g_autofree char *status = NULL;
  return g_file_get_contents(path, &status, NULL, NULL) && strstr(status, "(stopped)");
}

static void test_program(void) {
  enum { TRIES = 30000, NAP = 1000 };
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *flag = scratch_path(scratch, "flag");
  Paused paused = {.flag = flag};
  GThread *thread = g_thread_new("program", run_program, &paused);
  for (guint i = 0; i < TRIES && !is_stopped(g_atomic_int_get(&paused.pid)); i++)
    g_usleep(NAP);
  g_assert_true(is_stopped(g_atomic_int_get(&paused.pid)));
  g_assert_true(g_file_set_contents(flag, "", 0, NULL));
  turnstile_set(&paused.turnstile, true);
  g_thread_join(thread);
  g_assert_cmpint(paused.result.status, ==, 0);
  g_assert_true(g_str_has_suffix(paused.result.output, "done\n"));
  command_result_clear(&paused.result);
  turnstile_clear(&paused.turnstile);
}

static gpointer ask_budget(gpointer budget) { return (gpointer)budget_exhausted(budget); }

/* The thread sees a cancellation that comes long after it has asked. */
static void test_thread(void) {
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  Turnstile turnstile = {0};
  Budget budget = {.cancellable = cancellable, .turnstile = &turnstile};
  turnstile_set(&turnstile, false);
  GThread *thread = g_thread_new("asker", ask_budget, &budget);
  g_usleep(G_USEC_PER_SEC / 50);
  g_cancellable_cancel(cancellable);
  turnstile_set(&turnstile, true);
  g_assert_nonnull(g_thread_join(thread));
  turnstile_clear(&turnstile);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/pause/program", test_program);
  g_test_add_func("/pause/thread", test_thread);
  return g_test_run();
}
