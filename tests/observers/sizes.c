/* How observers grow with their scenarios. */
#include "observers/automaton/dot.h"
#include "tests/observers/driver.h"
#include "tests/observers/suites.h"
#include "tests/support/support.h"

#include <string.h>

typedef struct {
  guint states, moves, variables, nodes;
  guint64 text;  /* the size of its guards and bodies */
  char *refusal; /* NULL if it was built */
} Size;

static guint count_nodes(const Driver *driver) {
  g_autoptr(GString) dot = g_string_new(NULL);
  observer_write_dot(dot, driver->observer, driver->design->system);
  g_auto(GStrv) lines = g_strsplit(dot->str, "\n", -1);
  guint nodes = 0;
  for (guint i = 0; lines[i]; i++)
    nodes += g_str_has_prefix(lines[i], "  s") && !strstr(lines[i], " -> ");
  return nodes;
}

static Size size_of(const char *diagram, bool phases) {
  g_autofree char *text = g_strdup_printf("@startuml\nparticipant a\n%s@enduml\n", diagram);
  g_autoptr(TestModel) model = test_valid_model(text);
  g_autoptr(Driver) driver = driver_new(model->model, (ScenarioOptions){.phases = phases}, 2);
  const Observer *observer = driver->observer;
  if (!observer)
    return (Size){.refusal = g_strdup(driver->diagnostics->all.items[0]->message)};
  Size size = {.states = observer->states.len,
               .moves = observer->moves.len,
               .variables = driver->design->system->variables.len - observer->state_variable,
               .nodes = count_nodes(driver)};
  FOR_EACH (const ObserverMove move, observer->moves) {
    size.text += move.guard->size + move.body->size;
  }
  return size;
}

/* `count` copies of `line`, in which each # becomes the number of the copy. */
static char *repeated(const char *line, guint count) {
  GString *out = g_string_new(NULL);
  for (guint i = 0; i < count; i++) {
    g_autofree char *number = g_strdup_printf("%u", i);
    g_string_append(out, line);
    g_string_replace(out, "#", number, 0);
  }
  return g_string_free(out, FALSE);
}

static void test_phases(void) {
  const guint counts[] = {1, 2, 3, 10, 40};
  for (guint i = 0; i < G_N_ELEMENTS(counts); i++) {
    const guint n = counts[i];
    g_autofree char *same = repeated("a -> b : m\n", n);
    g_autofree char *different = repeated("a -> b : m#\n", n);
    g_assert_cmpuint(size_of(same, true).states, ==, (n + 2) * (n + 1) / 2);
    g_assert_cmpuint(size_of(different, true).nodes, ==, (n + 2) * (n + 1) / 2);
    g_assert_cmpuint(size_of(different, false).nodes, ==, 2);
  }
}

static void test_linear(gconstpointer line) {
  g_autofree char *small = repeated(line, 30);
  g_autofree char *large = repeated(line, 300);
  const Size before = size_of(small, false);
  const Size after = size_of(large, false);
  g_assert_cmpuint(after.states, ==, 2);
  g_assert_cmpuint(after.moves, <=, 10 * before.moves);
  g_assert_cmpuint(after.text, <=, 11 * before.text);
}

static void test_loop(gconstpointer body) {
  g_autofree char *twice = g_strdup_printf("loop 2\n%send\n", (const char *)body);
  g_autofree char *often = g_strdup_printf("loop 1000\n%send\n", (const char *)body);
  for (guint phases = 0; phases < 2; phases++) {
    const Size small = size_of(twice, phases);
    const Size large = size_of(often, phases);
    g_assert_cmpuint(small.moves, >, 0);
    g_assert_cmpuint(large.states, ==, small.states);
    g_assert_cmpuint(large.moves, ==, small.moves);
    g_assert_cmpuint(large.variables, ==, small.variables);
    g_assert_cmpuint(large.text, ==, small.text);
  }
}

static void test_refusal(void) {
  g_autofree char *independent = repeated("a# -> b# : m\n", 30);
  g_autofree char *refusal = size_of(independent, true).refusal;
  g_assert_nonnull(refusal);
  g_assert_nonnull(strstr(refusal, "is too large: its observer takes more than"));
}

void add_size_tests(void) {
  g_test_add_func("/size/phases", test_phases);
  g_test_add_data_func("/size/linear/messages", "a -> b : m#\nb -> a : n\n", test_linear);
  g_test_add_data_func("/size/linear/lifelines", "a# -> b# : m\n", test_linear);
  g_test_add_data_func("/size/linear/alternatives", "alt\na -> b : m#\nelse\nb -> a : n\nend\n",
                       test_linear);
  g_test_add_data_func("/size/loop/basic", "a -> b : m\nb -> c : n\n", test_loop);
  g_test_add_data_func("/size/loop/round-trip", "a -> b : m\nb -> a : n\n", test_loop);
  g_test_add_data_func("/size/loop/alternative", "alt\na -> b : m\nelse\nb -> c : n\nend\n",
                       test_loop);
  g_test_add_func("/size/refusal", test_refusal);
}
