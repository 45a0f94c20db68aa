/* What --emit uppaal writes, as far as no other tool is needed to tell. */
#include "tests/support/support.h"

#include <libxml/xpath.h>

#define EMIT(model, ...) emit(model, STRINGS("--emit", "uppaal", "-", __VA_ARGS__))

static TestOutcome *emit(const char *model, const char *const *arguments) {
  g_autofree char *path = g_strconcat("tests/uppaal/models/", model, NULL);
  g_autofree char *whole = test_source_path(path);
  g_autofree char *text = model[0] == '@' ? g_strdup(model) : test_read_file(whole);
  TestOutcome *outcome = test_run(&(Invocation){.arguments = arguments, .input = text});
  expect_status(outcome, 0);
  return outcome;
}

static void expect_xpath(const TestOutcome *outcome, const char *xpath) {
  xmlDoc *document =
      xmlReadMemory(outcome->output, (int)strlen(outcome->output), NULL, NULL, XML_PARSE_NONET);
  if (!outcome_expect(outcome, document, "it is not XML"))
    return;
  xmlXPathContext *context = xmlXPathNewContext(document);
  xmlXPathObject *value = xmlXPathEval(BAD_CAST xpath, context);
  outcome_expect(outcome, value && xmlXPathCastToBoolean(value), "it does not satisfy %s", xpath);
  xmlXPathFreeObject(value);
  xmlXPathFreeContext(context);
  xmlFreeDoc(document);
}

static void test_states_are_locations(void) {
  g_autoptr(TestOutcome) outcome = EMIT("watchdog.puml", "--check", "properties");
  expect_xpath(outcome, "count(//template[name='task']/location) = 3");
  expect_xpath(outcome, "//template[name='task']/location[name='Working']/label = "
                        "'task_clock_1 <= 4'");
  expect_xpath(outcome, "not(//template[name='task']/location[name='Hung']/label)");
  expect_xpath(outcome, "//template[name='task']/transition[target/@ref = "
                        "../location[name='Hung']/@id]/label[@kind='guard'] = 'task_clock_1 >= 2'");
  expect_xpath(outcome, "//template[name='Time']/location[name='Stands']/urgent");
  expect_xpath(outcome, "count(//template[name='dog']/location[@x = 17]) = 1");
  expect_output(outcome, "One unit of time is 1 s.");
}

static void test_properties(void) {
  g_autoptr(TestOutcome) outcome = EMIT("watchdog.puml", "--check", "properties");
  expect_xpath(outcome, "//query[starts-with(comment, 'hangs:')]/formula = "
                        "'E<> task_state == task_state_Hung'");
  expect_xpath(outcome, "//query[starts-with(comment, 'recovers:')]/formula = "
                        "'task_state == task_state_Hung --> task_state == task_state_Working'");
  expect_errors(outcome, "the query for 'recovers' can fail where it holds");
}

static void test_scenarios(void) {
  g_autoptr(TestOutcome) wanted = EMIT("watchdog.puml", "--check", "scenarios");
  expect_errors(wanted, "only 'bites_in_five' is translated");
  expect_xpath(wanted, "//query[1]/formula = 'E<> Observer.accepted'");
  expect_xpath(wanted, "//template[name='Observer']//label[contains(., 'duration_1 <= 5')]");
  g_autoptr(TestOutcome) forbidden = EMIT("watchdog.puml", "--scenario", "bites_early");
  expect_xpath(forbidden, "//query[1]/formula = 'A[] !Observer.accepted'");
  expect_xpath(forbidden, "//template[name='Observer']//label[contains(., 'duration_1 < 5')]");
}

#define COUNTER                                                                                    \
  "@startuml\nclass C {\n  n : int = 0\n}\n@enduml\n"                                              \
  "@startuml C\n[*] --> S\nS --> S : after(1 s) / n = n + 1\n@enduml\n"

static void test_what_cannot_be_said(void) {
  g_autoptr(TestOutcome) until = EMIT(COUNTER, "--ltl", "c.n < 2 U c.n == 2");
  expect_errors(until, "UPPAAL's queries cannot say an LTL formula other than");
  expect_xpath(until, "//query[formula = '' and contains(comment, 'cannot say')]");
  expect_errors(until, "arithmetic here may pass 32 bits");
  g_autoptr(TestOutcome) all = EMIT("timelock.puml", "--check", "properties,deadlock");
  outcome_expect(all, !strstr(all->errors, "timelock' is not"), "no one asked for timelock");
  g_autoptr(TestOutcome) timelock = EMIT(COUNTER, "--check", "all");
  expect_errors(timelock, "'timelock' is not translated");
  g_autoptr(TestOutcome) sampled =
      EMIT("@startuml\nclass set <<signal>> {\n  n : int\n}\n@enduml\n"
           "@startuml C\n[*] --> S\nS --> T : set [n * n == 49]\n@enduml\n",
           "--open");
  expect_errors(sampled, "sends 'set' with some of its values only");
}

static void test_steps_without_successor(void) {
  g_autoptr(TestOutcome) outcome = EMIT("constructs.puml", "--check", "deadlock");
  expect_xpath(outcome, "//formula = 'A[] !Checks.Deadlock'");
  expect_xpath(outcome, "//formula = 'A[] !Checks.AssertionFails'");
  expect_xpath(outcome, "//formula = 'A[] !Checks.RunTimeError'");
  expect_xpath(outcome, "//formula = 'A[] !Checks.HeldBack'");
}

static void test_names_and_integers(void) {
  g_autoptr(TestOutcome) outcome = EMIT("names.puml", "--check", "properties");
  expect_xpath(outcome, "//template[name='Time']/location[name='urgent_']");
  expect_xpath(outcome, "//template[name='clock_']/location[name='a_b_c_']");
  expect_xpath(outcome, "//template[name='Time_']/location[name='Passes']");
  expect_output(outcome, "int[100000,2000000000] clock_big = 100000;");
  expect_output(outcome, "= (-2147483647 - 1);");
}

/* Eleven regions of two states have more combinations than there may be locations. */
static void test_many_regions(void) {
  g_autoptr(GString) model = g_string_new("@startuml M\n[*] --> On\nstate On {\n");
  for (int i = 0; i < 11; i++)
    g_string_append_printf(model, "%s[*] --> A%d\nA%d --> B%d : after(%d s)\n", i ? "--\n" : "", i,
                           i, i, i + 1);
  g_string_append(model, "}\n@enduml\n");
  g_autoptr(TestOutcome) outcome = EMIT(model->str, "--queue-size", "1");
  expect_xpath(outcome, "count(//template[1]/location) = 2");
  expect_xpath(outcome, "//location[name='On']/label[contains(., 'imply')]");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_test_add_func("/uppaal/states-are-locations", test_states_are_locations);
  g_test_add_func("/uppaal/properties", test_properties);
  g_test_add_func("/uppaal/scenarios", test_scenarios);
  g_test_add_func("/uppaal/what-cannot-be-said", test_what_cannot_be_said);
  g_test_add_func("/uppaal/steps-without-successor", test_steps_without_successor);
  g_test_add_func("/uppaal/names-and-integers", test_names_and_integers);
  g_test_add_func("/uppaal/many-regions", test_many_regions);
  return g_test_run();
}
