/* The progress meter, on a clock that the test sets. */
#include "src/report/progress.h"

#include "tests/report/report_tests.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#define ERASE "\r\033[K"

static void show(ProgressMeter *meter, Progress progress, gint64 milliseconds) {
  progress_meter_show_at(meter, &progress, milliseconds * 1000);
}

static void test_log(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *path = scratch_path(scratch, "log");
  FILE *log = fopen(path, "w");
  ProgressMeter *meter = progress_meter_new(log);
  show(meter, (Progress){.engine = "early"}, 4999);
  show(meter, (Progress){"explore", 1234567, 1200, 2048}, 5000);
  show(meter, (Progress){.engine = "too soon"}, 19999);
  show(meter, (Progress){0}, 20000);
  progress_meter_free(meter);
  g_autofree char *text = test_read_file(path);
  g_assert_cmpstr(text, ==,
                  "hugoc: explore: 1,234,567 states, depth 1,200, 2,048 MB, 5 s\n"
                  "hugoc: searching: 20 s\n");
  g_assert_cmpint(fclose(log), ==, 0);
}

/* All that was written to the terminal, which is then closed. */
static char *read_screen(int screen, FILE *terminal) {
  g_assert_cmpint(fputc('$', terminal), ==, '$');
  g_assert_cmpint(fflush(terminal), ==, 0);
  GString *text = g_string_new(NULL);
  for (char byte; read(screen, &byte, 1) == 1 && byte != '$';)
    g_string_append_c(text, byte);
  g_assert_cmpint(fclose(terminal), ==, 0);
  close(screen);
  return g_string_free(text, FALSE);
}

static void test_terminal(void) {
  const int screen = posix_openpt(O_RDWR | O_NOCTTY);
  if (screen < 0 || grantpt(screen) != 0 || unlockpt(screen) != 0) {
    g_test_skip("there is no pseudoterminal");
    return;
  }
  FILE *terminal = fdopen(open(ptsname(screen), O_WRONLY | O_NOCTTY), "w");
  g_setenv("TERM", "xterm", true);
  g_setenv("COLUMNS", "24", true);
  ProgressMeter *silent = progress_meter_new(terminal);
  show(silent, (Progress){.engine = "early"}, 999);
  progress_meter_free(silent);

  ProgressMeter *meter = progress_meter_new(terminal);
  show(meter, (Progress){.engine = "spin", .states = 1}, 1000);
  show(meter, (Progress){.engine = "too soon"}, 1249);
  show(meter, (Progress){"spin", 1000000, 30, 512}, 1250);
  progress_meter_free(meter);
  g_unsetenv("COLUMNS");
  g_autofree char *text = read_screen(screen, terminal);
  g_assert_cmpstr(text, ==, ERASE "spin: 1 state, 1 s" ERASE "spin: 1,000,000 stat..." ERASE);
}

void add_progress_tests(void) {
  g_test_add_func("/progress/log", test_log);
  g_test_add_func("/progress/terminal", test_terminal);
}
