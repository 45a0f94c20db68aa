#include "tests/play/suites.h"

static guint count_members(JsonObject *parent, const char *key) {
  return json_array_get_length(json_object_get_array_member(parent, key));
}

/* The tests miss just what no run reaches, and each is a scenario of the design. */
static void test_design(const void *arguments) {
  g_autofree char *write = g_strdup_printf("hugoc --json --tests - %s", (const char *)arguments);
  g_autofree char *cover =
      g_strdup_printf("hugoc --json --check coverage %s", (const char *)arguments);
  g_autofree char *read = g_strdup_printf(
      "hugoc --tests t.puml %1$s >&2 && hugoc --json %1$s t.puml", (const char *)arguments);
  g_autoptr(TestOutcome) written = run_script(write);
  g_autoptr(TestOutcome) covered = run_script(cover);
  g_autoptr(TestOutcome) read_back = run_script(read);
  if (!expect_status(written, 0))
    return;
  JsonObject *suite = json_node_get_object(written->json);
  g_assert_true(
      json_node_equal(json_object_get_member(suite, "uncovered"),
                      json_object_get_member(outcome_result(covered, "coverage"), "uncovered")));
  g_assert_cmpuint(count_members(suite, "tests"), >, 0);
  for (guint i = 1; i <= count_members(suite, "tests"); i++) {
    g_autofree char *name = g_strdup_printf("run of test %u", i);
    expect_verdict(read_back, name, "satisfiable");
  }
}

static void test_spares_files(void) {
  EXPECT_SCRIPT("cp $E/tv/tv.puml . && hugoc --tests tv.puml tv.puml", 2, "is an input");
  EXPECT_SCRIPT("cp $E/tv/tv.puml . && hugoc --tests tv.puml $E/abp/abp.puml;"
                "cmp tv.puml $E/tv/tv.puml",
                0, "will not be overwritten");
  EXPECT_SCRIPT("hugoc --tests t.puml $E/tv/tv.puml && hugoc --tests t.puml $E/abp/abp.puml", 0,
                "15 of 15");
}

static void test_closed_loop(void) {
  if (!test_has_program("jq") || !test_has_program("cc"))
    return;
#define TURNSTILE(flags)                                                                           \
  "T=$E/turnstile; cc -std=c11 -Wall -Wextra -Werror " flags " -o program $T/turnstile.c &&"       \
  "hugoc --open --tests t.json $T/turnstile.puml &&"                                               \
  "echo coin coin coin coin push push push push | ./program log || exit 9;"                        \
  "sh $T/drive.sh t.json ./program; echo driven: $?; hugoc --open --log log $T/turnstile.puml"
  EXPECT_SCRIPT(TURNSTILE(""), 0, "test 1 passed", "driven: 0", "log: satisfiable");
  EXPECT_SCRIPT(TURNSTILE("-DFAULTY"), 1, "-refund Open", "driven: 1",
                "line 10: turnstile sends lock to gate", "turnstile sends refund to gate");
}

/* Every file in examples/ that has a state machine, so that a new example is tried too. */
static void test_examples(void) {
  g_autoptr(TestOutcome) found =
      run_script("cd $E && grep -lE '^ *\\[\\*\\] +-|StateMachine' */*.puml */*.xmi");
  g_auto(GStrv) files = g_strsplit(g_strchomp(found->output), "\n", -1);
  g_assert_cmpuint(g_strv_length(files), >=, 16);
  for (char **file = files; *file; file++) {
    g_autofree char *path = g_strconcat("$E/", *file, NULL);
    test_design(path);
  }
}

static void test_fates_in_json(void) {
  EXPECT_SCRIPT(
      "hugoc --json --tests - $D/sessions.puml >t.json; ! grep session9 t.json && cat t.json", 0,
      "\"session1\" : [");
  EXPECT_SCRIPT("hugoc --json --tests - --network lossy $D/gap.puml", 0, "\"lost\" : true");
}

void add_suite_tests(void) {
  static const char *const designs[][2] = {
      {"turnstile", "--open $E/turnstile/turnstile.puml"},
      {"name-used-again", "-D BUG=true $D/../../cases/creation/sessions.puml"},
      {"created", "--network lossy,delayed $D/sessions.puml"},
      {"links", "--network lossy,duplicating $D/mixed.puml"},
      {"timed-links", "--timed --network 'delayed 1..2 s' $D/mixed.puml"},
      {"long-queue", "$D/burst.puml"},
      {"timed", "--timed $D/retry.puml"},
      {"timed-office", "--timed $E/deadlock/office.puml"},
      {"deep", "$D/deep.puml"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(designs); i++) {
    g_autofree char *name = g_strconcat("/suite/", designs[i][0], NULL);
    g_test_add_data_func(name, designs[i][1], test_design);
  }
  g_test_add_func("/suite/examples", test_examples);
  g_test_add_func("/suite/fates-in-json", test_fates_in_json);
  g_test_add_func("/suite/spares-files", test_spares_files);
  g_test_add_func("/suite/closed-loop", test_closed_loop);
}
