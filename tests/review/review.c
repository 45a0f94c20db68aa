/* --review. In pages/, a comment "expect CHECK" stands above each line that has a finding. */
#include "tests/review/suites.h"

#include <gio/gio.h>
#include <signal.h>
#include <string.h>

#define RUN_IN(scratch, ...)                                                                       \
  test_run(&(Invocation){.arguments = STRINGS(__VA_ARGS__), .directory = (scratch)->path})

static const char door[] =
    "stateDiagram\n[*] --> Shut\nShut --> Open : push\nOpen --> Shut : pull\n";
static const char racing[] = "sequenceDiagram\na->>c: one\nb->>c: two\n";

static void test_page(const void *path) {
  g_autofree char *text = test_read_file(path);
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  g_autoptr(TestOutcome) outcome = RUN_HUGOC("--review", "--quiet", path);
  expect_status(outcome, 1);
  guint expected = 0;
  for (guint i = 0; lines[i]; i++) {
    const char *check = strstr(lines[i], " expect ");
    if (!check)
      continue;
    g_autofree char *pattern =
        g_strdup_printf(":%u:\\d+: warning: .*\\[%s\\]$", i + 2, check + strlen(" expect "));
    outcome_expect(outcome, g_regex_match_simple(pattern, outcome->output, G_REGEX_MULTILINE, 0),
                   "a finding matches %s", pattern);
    expected++;
  }
  g_auto(GStrv) printed = g_strsplit(outcome->output, "\n", -1);
  outcome_expect(outcome, g_strv_length(printed) == expected + 1, "there are %u findings",
                 expected);
}

static void test_bad_diagram(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "a/bad.md",
                "```mermaid\nstateDiagram\n}\n```\n"
                "```mermaid\nstateDiagram\n[*] --> A\nLost --> A\n```\n");
  scratch_write(scratch, "a/prose.md", "No diagram.\n");
  scratch_write(scratch, "b/race.mmd", racing);
  scratch_write(scratch, "node_modules/race.mmd", racing);
  g_autoptr(TestOutcome) outcome = RUN_IN(scratch, "--review", ".");
  expect_status(outcome, 2);
  expect_errors(outcome, "a/bad.md:3:1: error:");
  expect_output(outcome, "a/bad.md:8:1: warning: 'Lost' is never entered");
  expect_output(outcome, "b/race.mmd:3:1: warning:");
  expect_output(outcome, "in 2 files");
}

static void test_binding_across_files(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "door.mmd", door);
  scratch_write(scratch, "twice.mmd", "sequenceDiagram\nu->>Dor: shove\n");
  g_autoptr(TestOutcome) unbound = RUN_IN(scratch, "--review", "--json", ".");
  expect_status(unbound, 0);
  expect_verdict(unbound, "twice", "missing");
  expect_output(unbound, "the machine 'door' and the lifeline 'Dor'");
  scratch_write(scratch, "twice.mmd", "sequenceDiagram\nu->>Door: push\nu->>Door: push\n");
  g_autoptr(TestOutcome) bound = RUN_IN(scratch, "--review", "--json", ".");
  expect_verdict(bound, "twice", "unsatisfiable");
}

static void test_cut_short(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "door.mmd", door);
  g_autoptr(TestOutcome) outcome = RUN_IN(scratch, "--review", "--json", "--max-states", "1", ".");
  expect_status(outcome, 3);
  expect_verdict(outcome, "coverage", "unknown");
  expect_verdict(outcome, "finish", "unknown");
}

static void test_named_checks(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "race.mmd", racing);
  scratch_write(scratch, "job.puml",
                "@startuml\n[*] --> A\nA --> [*] : done\nA --> B : fail\n@enduml\n");
  g_autoptr(TestOutcome) race = RUN_IN(scratch, "--json", "--check", "race", "race.mmd");
  expect_verdict(race, "race", "violated");
  g_autoptr(TestOutcome) both = RUN_IN(scratch, "--json", "--check", "assert,finish", "job.puml");
  expect_verdict(both, "assert", "holds");
  expect_verdict(both, "finish", "violated");
  g_autoptr(TestOutcome) all = RUN_IN(scratch, "--json", "--check", "all", "job.puml");
  expect_verdict(all, "deadlock", "violated");
  expect_verdict(all, "finish", "missing");
}

static void test_spares_files(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "docs/race.mmd", racing);
  g_autoptr(TestOutcome) outcome = RUN_IN(scratch, "--review", "-o", "docs/race.mmd", "docs");
  expect_status(outcome, 2);
  expect_errors(outcome, "is an input");
}

static void test_sarif(void) {
  g_autofree char *pages = test_source_path("tests/review/pages");
  g_autoptr(TestOutcome) outcome =
      RUN_HUGOC("--review", "-o", "/dev/null", "--sarif", "-", pages, "absent file.md");
  expect_output(outcome, "\"inSource\"");
  expect_output(outcome, "absent%20file.md");
  expect_valid("sarif", outcome->output);
}

static void read_until(GDataInputStream *stream, const char *text) {
  for (;;) {
    g_autofree char *line = g_data_input_stream_read_line(stream, NULL, NULL, NULL);
    g_assert_nonnull(line);
    if (strstr(line, text))
      return;
  }
}

static void test_watch(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "door.mmd", door);
  g_autofree char *hugoc = test_hugoc_path();
  g_autoptr(GSubprocess) watcher =
      g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE, NULL,
                       "timeout", "60", hugoc, "--review", "--watch", scratch->path, NULL);
  g_autoptr(GDataInputStream) output =
      g_data_input_stream_new(g_subprocess_get_stdout_pipe(watcher));
  read_until(output, "0 findings in 1 file");
  scratch_write(scratch, "race.mmd", racing);
  read_until(output, "1 finding in 2 files");
  read_until(output, "watching");
  g_subprocess_send_signal(watcher, SIGTERM);
  g_subprocess_wait(watcher, NULL, NULL);
}

static void test_public_pages(void) {
  g_autofree char *folder = test_shared_path("wild/mermaid");
  if (!folder)
    return;
  g_autoptr(TestOutcome) outcome = RUN_HUGOC("--review", folder);
  expect_status(outcome, 1);
  expect_output(outcome, "'SDV Self Update Agent' draws no final state, so its end is 'Idle'");
  expect_output(outcome, "add the note 'UNSUBSCRIBED' over 'local uSubscription'");
}

void add_review_tests(void) {
  g_autofree char *folder = test_source_path("tests/review/pages");
  g_auto(GStrv) pages = test_list_folder(folder, "");
  for (char **page = pages; *page; page++) {
    g_autofree char *name = g_strconcat("/review/pages", *page + strlen(folder), NULL);
    g_test_add_data_func_full(name, g_strdup(*page), test_page, g_free);
  }
  g_test_add_func("/review/bad-diagram", test_bad_diagram);
  g_test_add_func("/review/binding-across-files", test_binding_across_files);
  g_test_add_func("/review/cut-short", test_cut_short);
  g_test_add_func("/review/named-checks", test_named_checks);
  g_test_add_func("/review/spares-files", test_spares_files);
  g_test_add_func("/review/sarif", test_sarif);
  g_test_add_func("/review/watch", test_watch);
  g_test_add_func("/review/public-pages", test_public_pages);
}
