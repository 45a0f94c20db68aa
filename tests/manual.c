/* The commands in the manual's `console` blocks work, and give the verdicts, doubts
 * and errors shown under them. Each page runs in its own copy of the examples. */
#include "tests/support/support.h"

enum { STATUS_REFUSED = 2 };

/* Commands that install or measure are only shown. */
#define RUNNABLE "^(\\w+=\\S* )*(hugoc|cat|cp|sed|mkdir|echo|spin|gcc|cc|dot|\\./pan)\\b"
/* A line up to its verdict, or an error from its cause on. */
#define CLAIM "^[^\"\\n]*: (satisfiable|unsatisfiable|holds|violated|unknown)\\b|error: .*"
/* Not the verdict of the check that is called `error`. */
#define ERROR_MESSAGE "error: (?!holds|violated|unknown:)"
/* The text of a doubt, with the more deeply indented lines that it is folded onto. */
#define DOUBT "^( +)doubt  (.*(?:\\n\\1 +\\S.*)*)"
/* What is not compared in that text: an ellipsis, and the place at its end. */
#define LEFT_OUT "\\.\\.\\.|\\(\\S+\\)$"

static bool can_run(const char *command) {
  static const struct {
    const char *word, *program;
  } needs[] = {{"--nusmv", "NuSMV"}, {"--pdr", "berkeley-abc"}, {"spin ", "spin"},
               {"./pan", "spin"},    {"dot -", "dot"},          {"jq ", "jq"}};
  if (strstr(command, "--launcher"))
    return false; /* it may reach for other machines */
  for (gsize i = 0; i < G_N_ELEMENTS(needs); i++) {
    g_autofree char *path = g_find_program_in_path(needs[i].program);
    if (strstr(command, needs[i].word) && !path)
      return false;
  }
  return true;
}

/* Where a line is folded depends on the terminal, so each run of blanks becomes one. */
static char *unfold(const char *text) {
  g_auto(GStrv) words = g_regex_split_simple("\\s+", text, 0, 0);
  return g_strjoinv(" ", words);
}

static void check_doubts(const TestOutcome *outcome, const char *shown) {
  g_autofree char *printed = unfold(outcome->output);
  g_autoptr(GRegex) regex = g_regex_new(DOUBT, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(regex, shown, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *folded = g_match_info_fetch(match, 2);
    g_autofree char *doubt = unfold(folded);
    g_auto(GStrv) parts = g_regex_split_simple(LEFT_OUT, doubt, 0, 0);
    for (char **part = parts; *part; part++)
      outcome_expect(outcome, strstr(printed, g_strstrip(*part)) != NULL,
                     "the manual shows the doubt: %s", *part);
  }
}

/* A pass is doubted just if it is shown so. */
static void check_passes(const TestOutcome *outcome, const char *shown) {
  g_auto(GStrv) lines = g_strsplit(shown, "\n", -1);
  for (char **line = lines; *line; line++) {
    const char *pass = g_strchug(*line), *name_end = strstr(pass, ": ");
    if (!g_str_has_prefix(pass, "PASS ") || !name_end)
      continue;
    g_autofree char *start = g_regex_escape_string(pass, (int)(name_end - pass));
    g_autofree char *doubted = g_strdup_printf("^%s: .*DOUBTED", start);
    const bool is_doubted = g_regex_match_simple(doubted, outcome->output, G_REGEX_MULTILINE, 0);
    outcome_expect(outcome, is_doubted == (strstr(pass, "DOUBTED") != NULL), "the manual shows: %s",
                   pass);
  }
}

static void check_claims(const TestOutcome *outcome, const char *shown) {
  g_autofree char *printed = g_strconcat(outcome->output, outcome->errors, NULL);
  g_autoptr(GRegex) regex = g_regex_new(CLAIM, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(regex, shown, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *claim = g_match_info_fetch(match, 0);
    outcome_expect(outcome, strstr(printed, claim) != NULL, "the manual shows: %s", claim);
  }
  if (g_regex_match_simple(ERROR_MESSAGE, shown, 0, 0))
    expect_status(outcome, STATUS_REFUSED);
  else
    outcome_expect(outcome, outcome_has_verdict_status(outcome), "the command failed");
}

static void run_command(const Scratch *scratch, const char *command, const char *shown) {
  g_autofree char *hugoc = test_hugoc_path();
  g_autofree char *folder = g_path_get_dirname(hugoc);
  g_autofree char *path = g_strdup_printf("PATH=%s:%s", folder, g_getenv("PATH"));
  g_autoptr(TestOutcome) outcome =
      test_run(&(Invocation){.program = "sh",
                             .arguments = STRINGS("-c", command),
                             .environment = STRINGS(path, "LC_ALL=C.UTF-8", "COLUMNS=200"),
                             .directory = scratch->path});
  check_claims(outcome, shown);
  check_doubts(outcome, shown);
  check_passes(outcome, shown);
  if (g_str_has_prefix(command, "cat examples/"))
    outcome_expect(outcome, strstr(shown, outcome->output) != NULL, "the manual shows: %s", shown);
}

/* Each runnable command of a page, followed by what is shown under it. */
static GStrv find_commands(const char *path) {
  g_autofree char *page = test_read_file(path);
  g_auto(GStrv) pieces = g_regex_split_simple("^ *```", page, G_REGEX_MULTILINE, 0);
  g_autoptr(GStrvBuilder) found = g_strv_builder_new();
  for (char **piece = pieces; *piece; piece++) {
    if (!g_str_has_prefix(*piece, "console\n"))
      continue;
    g_auto(GStrv) parts =
        g_regex_split_simple("^ *\\$ ((?:.*\\\\\\n)*.*)", *piece, G_REGEX_MULTILINE, 0);
    for (char **part = parts + 1; part[0] && part[1]; part += 2)
      if (g_regex_match_simple(RUNNABLE, part[0], 0, 0))
        g_strv_builder_add_many(found, part[0], part[1], NULL);
  }
  return g_strv_builder_end(found);
}

static void test_page(const void *data) {
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *root = test_source_path(".");
  g_autoptr(TestOutcome) copy = test_run(&(Invocation){
      .program = "sh",
      .arguments = STRINGS(
          "-c", "cp -R README.md bench docs examples \"$0\" && chmod -R u+w \"$0\"", scratch->path),
      .directory = root});
  expect_status(copy, 0);
  guint left_out = 0;
  for (char *const *command = data; *command; command += 2) {
    if (can_run(command[0]))
      run_command(scratch, command[0], command[1]);
    else
      left_out++;
  }
  if (left_out && !g_test_failed())
    g_test_skip_printf("%u commands need a program or a machine that is not here", left_out);
}

static void add_page(const char *path) {
  GStrv commands = find_commands(path);
  g_autofree char *name = g_strconcat("/manual", strrchr(path, '/'), NULL);
  if (commands[0])
    g_test_add_data_func_full(name, commands, test_page, (GDestroyNotify)g_strfreev);
  else
    g_strfreev(commands);
}

static void add_folder(const char *name) {
  g_autofree char *folder = test_source_path(name);
  g_auto(GStrv) pages = test_list_folder(folder, ".md");
  for (char **page = pages; *page; page++)
    add_page(*page);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_autofree char *readme = test_source_path("README.md");
  add_page(readme);
  add_folder("docs");
  add_folder("docs/guides");
  add_folder("docs/reference");
  return g_test_run();
}
