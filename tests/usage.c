/* The man page and the completion keep step with --help. */
#include "config.h"
#include "tests/support/support.h"

static int compare_words(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* What the first group of `pattern` matches in `text`: sorted, and joined by blanks. */
static char *collect(const char *pattern, const char *text) {
  g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  g_autoptr(GPtrArray) words = g_ptr_array_new_with_free_func(g_free);
  for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL))
    g_ptr_array_add(words, g_match_info_fetch(match, 1));
  g_assert_cmpuint(words->len, >, 0);
  g_ptr_array_sort(words, compare_words);
  g_ptr_array_add(words, NULL);
  return g_strjoinv(" ", (char **)words->pdata);
}

static char *options_in_help(void) {
  g_autoptr(TestOutcome) help = RUN_HUGOC("--help");
  expect_status(help, 0);
  return collect("^  (--[a-z-]+)", help->output);
}

/* What completion offers for the last of `words`, which follow "hugoc". */
static char *complete(const char *words) {
  g_autofree char *hugoc = test_hugoc_path();
  g_autofree char *completion = test_source_path("completion/hugoc");
  g_autofree char *atm = test_source_path("examples/atm");
  g_autofree char *script =
      g_strdup_printf(". \"$0\"; COMP_WORDS=(\"$1\" %s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1));"
                      "_hugoc \"$1\" \"${COMP_WORDS[-1]}\" \"${COMP_WORDS[-2]}\";"
                      "printf '%%s\\n' \"${COMPREPLY[@]:-nothing}\"",
                      words);
  g_autoptr(TestOutcome) outcome = test_run(&(Invocation){
      .program = "bash", .arguments = STRINGS("-c", script, completion, hugoc), .directory = atm});
  expect_status(outcome, 0);
  return collect("^(.+)$", outcome->output);
}

static void expect_completion(const char *words, const char *expected) {
  g_autofree char *offered = complete(words);
  g_assert_cmpstr(offered, ==, expected);
}

static void test_man_page(void) {
  g_autofree char *path = test_source_path("man/hugoc.1");
  g_autofree char *source = test_read_file(path);
  g_autoptr(GString) page = g_string_new(source);
  g_string_replace(page, "\\-", "-", 0);
  g_autofree char *described = collect("^\\.TP\\n\\.B.*? (--[a-z-]+)", page->str);
  g_autofree char *options = options_in_help();
  g_assert_cmpstr(described, ==, options);
  g_assert_nonnull(strstr(page->str, "\"" PACKAGE_STRING "\""));
}

static void test_completion(void) {
  if (!test_has_program("bash"))
    return;
  g_autofree char *options = options_in_help();
  expect_completion("--", options);
  expect_completion("--spin mod", "model.xmi");
  expect_completion("--trail mod", "model.xmi");
  expect_completion("--queue-size ''", "nothing");
  expect_completion("--machine ''", "nothing");
  expect_completion("--check deadlock,as", "deadlock,assert");
  expect_completion("--emit = sm", "smv");
}

/* hugoc lists the words that an option takes when it refuses another. */
static void test_completed_values(void) {
  if (!test_has_program("bash"))
    return;
  for (const char *const *option = STRINGS("--check", "--emit", "--steps"); *option; option++) {
    g_autoptr(TestOutcome) refusal = RUN_HUGOC(*option, "nonsense", "model.xmi");
    g_autofree char *taken = collect("(\\w+), ", refusal->errors);
    g_autofree char *words = g_strconcat(*option, " ''", NULL);
    expect_completion(words, taken);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_test_add_func("/usage/man-page", test_man_page);
  g_test_add_func("/usage/completion", test_completion);
  g_test_add_func("/usage/completed-values", test_completed_values);
  return g_test_run();
}
