/* The reports that programs read: JSON and JUnit. These pin a promised format. */
#include "tests/report/report_tests.h"

static void test_result(void) {
  g_autoptr(TestOutcome) outcome = run_on_data(
      NULL, STRINGS("--json", "--queue-size", "2", "--check", "scenarios,coverage", "shop.puml"));
  expect_json(outcome, "$.schema", "[1]");
  expect_json(outcome, "$.results[*].name", "['refused','greedy','coverage']");
  expect_json(outcome, "$.results[*].kind", "['scenario','scenario','coverage']");
  expect_json(outcome, "$.results[*].verdict", "['satisfiable','unsatisfiable','violated']");
  expect_json(outcome, "$.results[*].passed", "[true,false,false]");
  expect_json(outcome, "$.results[0].engine", "['explore']");
  expect_json(outcome, "$.results[0].queue_size", "[2]");
  expect_json(outcome, "$.results[0].bounded", "[false]");
  expect_json(outcome, "$.results[2].states", "[8]");
  expect_json(outcome, "$.results[2].uncovered",
              "[{'states':[{'class':'Client','name':'Happy','file':'shop.puml','line':26}],"
              "'transitions':[{'class':'Client','name':null,'source':'Sulking','target':'Happy',"
              "'label':'ok','file':'shop.puml','line':26}]}]");
  expect_json(outcome, "$.summary",
              "[{'passed':1,'failed':2,'unknown':0,'not_checked':0,'doubted':0}]");
}

static void test_step(void) {
  g_autoptr(TestOutcome) outcome =
      run_on_data(NULL, STRINGS("--json", "--check", "deadlock", "shop.puml"));
  expect_json(outcome, "$.results[0].run.loop", "[null]");
  expect_json(outcome, "$.results[0].run.steps[2].object", "['server']");
  expect_json(outcome, "$.results[0].run.steps[2].action", "['fire']");
  expect_json(outcome, "$.results[0].run.steps[2].transitions[*].line", "[31]");
  expect_json(outcome, "$.results[0].run.steps[2].events",
              "[[{'kind':'receive','object':'server','id':1,'sender':'client','receiver':'server',"
              "'signal':'order','arguments':[2]},"
              "{'kind':'send','object':'server','id':2,'sender':'server','receiver':'client',"
              "'signal':'ok','arguments':[]}]]");
  expect_json(outcome, "$.results[0].run.steps[2].states",
              "[{'client':['Asking'],'server':['Open']}]");
  expect_json(outcome, "$.results[0].run.steps[2].attributes.server",
              "[{'client':'client','served':2}]");
  expect_json(outcome, "$.results[0].run.steps[2].queues.client.input[*].signal", "['ok']");
  expect_json(outcome, "$.results[0].run.start.attributes.server.served", "[0]");
  expect_json(outcome, "$.results[0].waiters[*].states", "[['Sulking'],['Closed']]");
  expect_json(outcome, "$.results[0].waiters[*].awaits", "[['ok'],[]]");
}

static void test_loop(void) {
  g_autoptr(TestOutcome) outcome = run_on_data(NULL, STRINGS("--json", "ticker.puml"));
  expect_json(outcome, "$.results[0].run.loop", "[1]");
}

static void test_why_not(void) {
  g_autoptr(TestOutcome) outcome =
      run_on_data(NULL, STRINGS("--json", "--scenario", "greedy", "shop.puml"));
  expect_json(outcome, "$.results[0].run", "[null]");
  expect_json(outcome, "$.results[0].why_not.matched", "[6]");
  expect_json(outcome, "$.results[0].why_not.blocked.signal", "['ok']");
  expect_json(outcome, "$.results[0].why_not.blocked.line", "[46]");
  expect_json(outcome, "$.results[0].why_not.instead[*].signal", "['no']");
  expect_json(outcome, "$.results[0].why_not.run.steps[2].object", "['server']");
}

static void test_diagnostics(void) {
  g_autoptr(TestOutcome) assumed = run_on_data(NULL, STRINGS("--json", "door.puml"));
  expect_json(assumed, "$.warnings[0].file", "['door.puml']");
  expect_json(assumed, "$.assumptions[0].line", "[2]");
  expect_json(assumed, "$.results[0].rests_on_assumptions", "[true]");
  g_autoptr(TestOutcome) absent = run_on_data(NULL, STRINGS("--json", "absent\377.puml"));
  expect_status(absent, 2);
  expect_json(absent, "$.results", "[[]]");
  expect_json(absent, "$.errors[*].line", "[null]");
}

static void test_describe(void) {
  g_autoptr(TestOutcome) outcome = run_on_data(NULL, STRINGS("--describe", "--json", "shop.puml"));
  expect_json(outcome, "$.counts",
              "[{'state_machines':2,'states':5,'pseudostates':2,'transitions':7,"
              "'interactions':2,'lifelines':4,'messages':8,'combined_fragments':0}]");
  expect_json(outcome, "$.objects[*].class", "['Client','Server']");
  expect_json(outcome, "$.scenarios[*].name", "['refused','greedy']");
  g_autoptr(TestOutcome) open = run_on_data(NULL, STRINGS("--describe", "--json", "door.puml"));
  expect_json(open, "$.stimuli[*].name", "['push','pull','kick']");
}

static void expect_junit(const char *const *arguments, const char *expected) {
  g_autofree char *report = write_report("--junit", arguments);
  g_autofree char *found = xml_select(
      report, "concat(//testsuite/@tests, ' ', //testsuite/@failures, ' ', //testsuite/@errors,"
              " ' ', count(//testcase), ' ', //testcase[failure or error]/@name)");
  g_assert_cmpstr(found, ==, expected);
}

static void test_junit(void) {
  expect_junit(STRINGS("shop.puml"), "2 1 0 2 greedy");
  expect_junit(STRINGS("misspelt.puml"), "1 0 1 1 input");
}

void add_json_tests(void) {
  g_test_add_func("/json/result", test_result);
  g_test_add_func("/json/step", test_step);
  g_test_add_func("/json/loop", test_loop);
  g_test_add_func("/json/why-not", test_why_not);
  g_test_add_func("/json/diagnostics", test_diagnostics);
  g_test_add_func("/json/describe", test_describe);
  g_test_add_func("/junit/totals", test_junit);
}
