/* Each PlantUML example gives the verdicts that its first lines promise, and
 * Hugo/RT's own example gives those of its paper. */
#include "tests/text/suites.h"

static void test_example(const void *path) {
  g_autofree char *text = test_read_file(path);
  g_autoptr(GRegex) command =
      g_regex_new("^' +\\$ hugoc (.*)examples/\\S+$", G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) found = NULL;
  g_assert_true(g_regex_match(command, text, 0, &found));
  g_autofree char *options = g_match_info_fetch(found, 1);
  g_autofree char *quoted = g_shell_quote(path);
  g_autofree char *line = g_strdup_printf("--explore --json %s %s", options, quoted);
  g_auto(GStrv) arguments = NULL;
  g_assert_true(g_shell_parse_argv(line, NULL, &arguments, NULL));
  g_autoptr(TestOutcome) outcome =
      test_run(&(Invocation){.arguments = (const char *const *)arguments});

  g_autoptr(GRegex) promise = g_regex_new("^'   (\\w+): (\\w+)$", G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_assert_true(g_regex_match(promise, text, 0, &match));
  for (; g_match_info_matches(match); g_match_info_next(match, NULL)) {
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    expect_verdict(outcome, parts[1], parts[2]);
  }
  g_autoptr(TestModel) model = test_model_from_files(STRINGS(path), NULL);
  g_autofree char *messages = test_model_messages(model);
  if (!strstr(path, "/tv/") && !strstr(options, "--open")) /* which are open designs */
    g_assert_cmpstr(messages, ==, "");
}

static TestOutcome *check_edited(const char *path, const char *from, const char *to,
                                 const char *check) {
  g_autofree char *original = test_read_file(path);
  g_autoptr(GString) text = g_string_new(original);
  g_assert_cmpuint(g_string_replace(text, from, to, 1), ==, 1);
  return test_run(&(Invocation){.arguments = STRINGS("--explore", "--json", "--check", check, "-"),
                                .input = text->str});
}

/* The faulty examples are mended as their first lines say. */
static void test_mending(void) {
  static const struct {
    const char *file, *from, *to;
  } edits[] = {
      {"examples/deadlock/office.puml", "first = printer\n  second = scanner",
       "first = scanner\n  second = printer"},
      {"examples/travel/travel.puml", "\\nhotels.unlock();",
       "\\nflights.unlock(); hotels.unlock();"},
      {"examples/travel/ring.puml", "flights = db[index]\n  hotels = db[(index + 1) % N]",
       "flights = db[min(index, (index + 1) % N)]\n  hotels = db[max(index, (index + 1) % N)]"},
      {"examples/connection/connection.puml", "Releasing --> Closed : disconnected / user.closed()",
       "Releasing --> Closed : disconnected / user.closed()\n"
       "Releasing --> Closed : disconnect / receiver.disconnected(); user.closed()"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(edits); i++) {
    g_autofree char *path = test_source_path(edits[i].file);
    g_autoptr(TestOutcome) outcome = check_edited(path, edits[i].from, edits[i].to, "deadlock");
    expect_verdict(outcome, "deadlock", "holds");
  }
}

static void test_hugort_atm(void) {
  g_autofree char *path = test_shared_path("hugort/atm.ute");
  if (!path)
    return;
  g_autoptr(TestOutcome) outcome =
      RUN_HUGOC("--explore", "--json", "--check", "scenarios,deadlock", path);
  expect_verdict(outcome, "success", "satisfiable");
  expect_verdict(outcome, "always_get_money", "satisfiable");
  expect_verdict(outcome, "not_allowed", "unsatisfiable");
  expect_verdict(outcome, "deadlock", "holds");
  g_autoptr(TestOutcome) edited =
      check_edited(path, "ignore <", "ignore <pinVerified, ", "scenarios");
  expect_verdict(edited, "not_allowed", "satisfiable");
}

void add_example_tests(void) {
  static const char *const folders[] = {"abp",       "atm",    "connection", "deadlock",
                                        "protocols", "travel", "turnstile",  "tv"};
  for (gsize i = 0; i < G_N_ELEMENTS(folders); i++) {
    g_autofree char *folder = g_strconcat("examples/", folders[i], NULL);
    add_file_tests("/text/examples", folder, ".puml", test_example);
  }
  g_test_add_func("/text/mending", test_mending);
  g_test_add_func("/text/hugort-atm", test_hugort_atm);
}
