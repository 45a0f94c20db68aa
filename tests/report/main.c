/* The report suite, and the helpers that its groups share. */
#include "tests/report/report_tests.h"

#include <libxml/parser.h>
#include <libxml/xpath.h>
#include <string.h>

static GStrv join(const char *const *first, const char *const *second) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (; *first; first++)
    g_strv_builder_add(builder, *first);
  for (; *second; second++)
    g_strv_builder_add(builder, *second);
  return g_strv_builder_end(builder);
}

TestOutcome *run_on_data(const char *setting, const char *const *arguments) {
  g_autofree char *folder = test_source_path("tests/report/data");
  g_auto(GStrv) all = join(STRINGS("--explore", "--no-reduce"), arguments);
  return test_run(&(Invocation){.arguments = (const char *const *)all,
                                .environment = STRINGS("LC_ALL=C", "COLUMNS", setting),
                                .directory = folder});
}

char *write_report(const char *option, const char *const *arguments) {
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *path = scratch_path(scratch, "report");
  g_auto(GStrv) all = join(STRINGS(option, path), arguments);
  outcome_free(run_on_data(NULL, (const char *const *)all));
  return test_read_file(path);
}

void expect_json(const TestOutcome *outcome, const char *path, const char *expected) {
  if (!outcome_expect(outcome, outcome->json != NULL, "expected JSON"))
    return;
  g_autoptr(JsonNode) selected = json_path_query(path, outcome->json, NULL);
  g_autofree char *found = g_strdelimit(json_to_string(selected, false), "\"", '\'');
  g_assert_cmpstr(found, ==, expected);
}

char *xml_select(const char *text, const char *expression) {
  xmlDoc *document = xmlReadMemory(text, (int)strlen(text), NULL, NULL, XML_PARSE_NONET);
  g_assert_nonnull(document);
  xmlXPathContext *context = xmlXPathNewContext(document);
  xmlXPathObject *found = xmlXPathEvalExpression((const xmlChar *)expression, context);
  g_assert_nonnull(found);
  xmlChar *value = xmlXPathCastToString(found);
  char *copy = g_strdup((const char *)value);
  xmlFree(value);
  xmlXPathFreeObject(found);
  xmlXPathFreeContext(context);
  xmlFreeDoc(document);
  return copy;
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  add_text_tests();
  add_progress_tests();
  add_json_tests();
  add_name_tests();
  add_run_tests();
  add_page_tests();
  add_doubt_tests();
  add_partial_tests();
  return g_test_run();
}
