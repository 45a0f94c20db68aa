/* Durations as they are written, and the intervals that they become. */
#include "tests/uml/tests.h"
#include "uml/duration.h"

#include <string.h>

/* `expected` is the first trigger's interval, or a part of the first problem. */
static const struct {
  const char *first, *second, *expected;
} rows[] = {
    {"after(2..4 s)", "after(1 s)", "2 s..4 s"},
    {"after(0.5 s)", "after(2 days)", "0.5 s"},
    {"after(2..* ms)", "after(0)", ">= 2 ms"},
    {"every(1 min 30 s)", "after(1 s)", "90 s"},
    {"after(> 1 s and < 2 s)", "after(1 s)", "> 1 s and < 2 s"},
    {"after({value=50, unit=ms})", "after(1 h)", "50 ms"},
    {"after(2 * T + 1 s)", "after(T)", "11 s"},
    {"after(N / 2..H)", "after(1)", "an empty range"},
    {"after([H, limit])", "after(1)", "2..7"},
    {"after(n)", "after(1)", "cannot be read"},
    {"after(1,500 ms)", "after(1 s)", "cannot be read"},
    {"after([1,5] s)", "after(1 s)", "1 s..5 s"},
    {"at(noon)", "after(1)", "cannot be read"},
    {"after(4..2 s)", "after(1 s)", "an empty range"},
    {"after(1 s)", "after(5)", "'5' has no unit, but '1 s'"},
    {"after(1 ns)", "after(1 h)", "too far apart for 32 bits"},
    {"after(99999999999 d)", "after(1 s)", "is too long"},
};

static void test_rows(void) {
  for (guint i = 0; i < G_N_ELEMENTS(rows); i++) {
    g_autofree char *text = g_strdup_printf(
        "@startuml\nclass M {\nn : int\nlimit : int = 7\n}\n{const T = 5 s}\n{const N = 5}\n{const "
        "H = N / 2}\n@enduml\n"
        "@startuml M\nstate A\nA --> B : %s / n++\nB --> A : %s\n[*] --> A\n@enduml\n",
        rows[i].first, rows[i].second);
    g_autoptr(TestModel) read = read_unresolved(text);
    resolve_wholly(read);
    g_assert_true(read->is_resolved);
    const UmlModel *model = read->model;
    const UmlTrigger *trigger =
        model->classes.items[0]->machine->transitions.items[0]->triggers.items[0];
    g_test_message("%s", rows[i].first);
    if (model->time_problems.len > 0)
      g_assert_nonnull(strstr(model->time_problems.items[0]->message, rows[i].expected));
    else
      g_assert_cmpstr(uml_spell_interval(model->arena, model, trigger->interval), ==,
                      rows[i].expected);
  }
}

void add_duration_tests(void) { g_test_add_func("/durations/rows", test_rows); }
