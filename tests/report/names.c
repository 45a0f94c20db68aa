/* Names from the model come through every output as that text. */
#include "tests/report/report_tests.h"

#include <string.h>

/* As data/names.puml has them. */
#define STATE "</script><b>\"x\" */"
#define OBJECT "o\\n \"&amp; -->"
#define SIGNAL "s\\ ]]> <!-- %s"
#define SCENARIO "<i>&lt;\""
#define CONTROLS "one\ntwo\033[31m\037\302\233\342\200\256\342\200\254"
#define CONTROLS_SPELT "one\\ntwo\\x1b[31m\\x1f\\u009b\\u202e\\u202c"

static void expect_within(const char *text, const char *const *parts) {
  for (; *parts; parts++) {
    if (!strstr(text, *parts))
      g_test_fail_printf("%s is not in: %s", *parts, text);
  }
}

static void expect_no_controls(const char *text) {
  g_assert_true(g_utf8_validate(text, -1, NULL));
  for (const char *at = text; *at; at = g_utf8_next_char(at)) {
    const gunichar character = g_utf8_get_char(at);
    if (*at != '\n' &&
        (g_unichar_iscntrl(character) || g_unichar_type(character) == G_UNICODE_FORMAT)) {
      g_test_fail_printf("U+%04X stands before: %.40s", character, g_utf8_next_char(at));
      return;
    }
  }
}

static void test_terminal(void) {
  g_autoptr(TestOutcome) outcome = run_on_data(NULL, STRINGS("names.puml"));
  expect_within(outcome->output, STRINGS(STATE, OBJECT, SIGNAL, SCENARIO, CONTROLS_SPELT));
  expect_no_controls(outcome->output);
  g_autoptr(TestOutcome) described = run_on_data(NULL, STRINGS("--describe", "names.puml"));
  expect_within(described->output, STRINGS(STATE, OBJECT, SIGNAL, SCENARIO, CONTROLS_SPELT));
  expect_no_controls(described->output);
}

static void expect_string(const TestOutcome *outcome, const char *path, const char *expected) {
  g_autoptr(JsonNode) selected = json_path_query(path, outcome->json, NULL);
  JsonArray *matches = json_node_get_array(selected);
  g_assert_cmpstr(json_array_get_string_element(matches, 0), ==, expected);
}

static void test_json(void) {
  g_autoptr(TestOutcome) outcome = run_on_data(NULL, STRINGS("--json", "names.puml"));
  expect_no_controls(outcome->output);
  expect_string(outcome, "$.results[0].name", SCENARIO);
  expect_string(outcome, "$.results[0].run.steps[*].events[*].receiver", OBJECT);
  expect_string(outcome, "$.results[0].run.steps[*].events[*].signal", SIGNAL);
  expect_string(outcome, "$.results[0].run.steps[*].transitions[*].target", STATE);
  expect_string(outcome, "$.results[0].run.steps[2].transitions[*].target", CONTROLS);
}

static void test_junit(void) {
  g_autofree char *report = write_report("--junit", STRINGS("names.puml"));
  g_autofree char *name = xml_select(report, "//testcase/@name");
  g_assert_cmpstr(name, ==, SCENARIO);
  g_autofree char *text = xml_select(report, "//testcase/system-out");
  expect_within(text, STRINGS(STATE, OBJECT, SIGNAL, CONTROLS_SPELT));
}

static void test_dot(void) {
  if (!test_has_program("dot"))
    return;
  g_autoptr(TestOutcome) graph = run_on_data(NULL, STRINGS("--emit", "dot", "names.puml"));
  g_autoptr(TestOutcome) drawn = test_run(
      &(Invocation){.program = "dot", .arguments = STRINGS("-Tsvg"), .input = graph->output});
  g_assert_cmpstr(drawn->errors, ==, "");
  g_autofree char *text = xml_select(drawn->output, "/*");
  expect_within(text, STRINGS(STATE, SIGNAL, CONTROLS_SPELT));
}

static void test_page(void) {
  g_autofree char *page = write_report("--html", STRINGS("names.puml"));
  g_assert_null(strstr(page, STATE));
  g_autofree char *said = browse(page, "press('ArrowRight');"
                                       "say(texts('h2 b'));"
                                       "say(texts('.card h3 b'));"
                                       "say(texts('.current .arrival'));"
                                       "say(texts('.card .status'));"
                                       "say(all('.message text')[0].textContent);"
                                       "say(all('i').length + ' ' + document.scripts.length);"
                                       "say(texts('.node.active') || texts('.current .arrival'));");
  if (said)
    g_assert_cmpstr(said, ==,
                    SCENARIO "\n" OBJECT "\n" STATE "\nin " STATE "\n" SIGNAL "\n0 4\n" STATE "\n");
}

/* A name that ended its comment or line would leave code that Spin refuses. */
static void test_promela(void) {
  if (!test_has_program("spin"))
    return;
  g_autofree char *model = test_source_path("tests/report/data/names.puml");
  g_autoptr(TestOutcome) emitted = RUN_HUGOC("--emit", "promela", model);
  expect_within(emitted->output, STRINGS("</script><b>\"x\""));
  g_autoptr(TestOutcome) checked = RUN_HUGOC("--spin", model);
  expect_status(checked, 0);
  expect_output(checked, STATE);
}

static void test_smv(void) {
  g_autofree char *model = test_source_path("tests/report/data/names.puml");
  g_autoptr(TestOutcome) emitted = RUN_HUGOC("--emit", "smv", model);
  expect_within(emitted->output, STRINGS(STATE));
  g_auto(GStrv) lines = g_strsplit(emitted->output, "\n", -1);
  for (char **line = lines; *line; line++) {
    char *comment = strstr(*line, "--");
    if (comment)
      *comment = '\0';
    g_assert_null(strstr(*line, "</script>"));
    g_assert_null(strstr(*line, "[31m"));
  }
}

static void test_controls(void) {
  const char *const *commands[] = {STRINGS("controls.puml", "--check", "all"),
                                   STRINGS("controls.puml", "--check", "all", "--json"),
                                   STRINGS("controls.puml", "--describe"),
                                   STRINGS("controls.puml", "--traces"),
                                   STRINGS("controls.puml", "--emit", "plantuml"),
                                   STRINGS("controls.puml", "--emit", "dot"),
                                   STRINGS("controls.puml", "--emit", "dot", "--scenario",
                                           "i\033\302\233\342\200\256\342\200\217\342\200\254")};
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
    g_autoptr(TestOutcome) outcome = run_on_data(NULL, commands[i]);
    outcome_expect(outcome, strcasestr(outcome->output, "202e") != NULL, "no override is spelt");
    expect_no_controls(outcome->output);
    expect_no_controls(outcome->errors);
  }
  for (const char *const *option = STRINGS("--junit", "--runs", "--html"); *option; option++) {
    g_autofree char *report = write_report(*option, commands[0]);
    g_assert_nonnull(strcasestr(report, "202e"));
    expect_no_controls(report);
    /* The page's script shows what its data says, so there they are spelt and not just escaped. */
    if (g_str_equal(*option, "--html"))
      expect_within(report, STRINGS("{\"name\":\"o\\\\x1b\\\\u009b\\\\u202e\\\\u200f\""));
  }
}

void add_name_tests(void) {
  g_test_add_func("/names/controls", test_controls);
  g_test_add_func("/names/terminal", test_terminal);
  g_test_add_func("/names/json", test_json);
  g_test_add_func("/names/junit", test_junit);
  g_test_add_func("/names/dot", test_dot);
  g_test_add_func("/names/page", test_page);
  g_test_add_func("/names/promela", test_promela);
  g_test_add_func("/names/smv", test_smv);
}
