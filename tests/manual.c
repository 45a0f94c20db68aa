/* The commands in the manual's `console` blocks work, and give the verdicts, doubts
 * and errors shown under them, and no others. Each page runs in its own copy of the examples.
 * Its relative links lead to files and headings that exist. */
#include "tests/support/support.h"

#include <cmark.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cmark_node, cmark_node_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cmark_iter, cmark_iter_free)

enum { STATUS_REFUSED = 2 };

/* Commands that install or measure are only shown. */
#define RUNNABLE "^(\\w+=\\S* )*(hugoc|cat|cp|sed|mkdir|echo|spin|gcc|cc|dot|\\./pan)\\b"
/* A line up to its verdict, or an error from its cause on. */
#define CLAIM "^[^\"\\n]*: (satisfiable|unsatisfiable|holds|violated|unknown)\\b|error: .*"
/* A command that shows an example, or a part of it. */
#define LISTING "^(cat|sed -n .*) examples/\\S+$"
/* Not the verdict of the check that is called `error`. */
#define ERROR_MESSAGE "error: (?!holds|violated|unknown:)"
/* The text of a doubt, with the more deeply indented lines that it is folded onto. */
#define DOUBT "^( +)doubt  (.*(?:\\n\\1 +\\S.*)*)"
/* What is not compared in that text: an ellipsis, and the place at its end. */
#define LEFT_OUT "\\.\\.\\.|\\(\\S+\\)$"
/* What a block must not hide: a verdict with all that qualifies it, a doubt, the assumptions,
 * and a diagnostic. */
#define NOTICE                                                                                     \
  "^(PASS|FAIL| \\?\\? ) .*|^( +)(doubt|assumes|so far)  .*(\\n\\2 +\\S.*)*|"                      \
  "^\\S+: (error|warning|note): .*"
/* Counts, times and line numbers, which change with the engine and with any edit of a page. */
#define INCIDENTAL "\\([^()]*\\d s\\)|(?<=\\w):\\d+(:\\d+)?"
/* A line that stands for any number of lines. */
#define ELISION "^ *\\.\\.\\.$"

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

static char *essence_of(const char *text) {
  g_autoptr(GRegex) regex = g_regex_new(INCIDENTAL, 0, 0, NULL);
  g_autofree char *rest = g_regex_replace_literal(regex, text, -1, 0, "", 0, NULL);
  return g_strstrip(unfold(rest));
}

/* Removes the notice from what is shown, so that one line does not stand for two. It may be shown
 * whole, or up to an ellipsis. */
static bool cross_off(GString *shown, const char *notice) {
  if (g_string_replace(shown, notice, "", 1) > 0)
    return true;
  for (const char *blank = strchr(notice, ' '); blank; blank = strchr(blank + 1, ' ')) {
    g_autofree char *abridged = g_strdup_printf("%.*s ...", (int)(blank - notice), notice);
    if (g_string_replace(shown, abridged, "", 1) > 0)
      return true;
  }
  return false;
}

/* The notices that are printed and not shown, one a line. */
static char *find_hidden(const char *printed, const char *shown) {
  if (g_regex_match_simple(ELISION, shown, G_REGEX_MULTILINE, 0))
    return g_strdup("");
  GString *hidden = g_string_new(NULL);
  g_autofree char *essence = essence_of(shown);
  g_autoptr(GString) rest = g_string_new(essence);
  g_autoptr(GRegex) regex = g_regex_new(NOTICE, G_REGEX_MULTILINE, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(regex, printed, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *lines = g_match_info_fetch(match, 0);
    g_autofree char *notice = essence_of(lines);
    if (!cross_off(rest, notice))
      g_string_append_printf(hidden, "%s\n", notice);
  }
  return g_string_free(hidden, false);
}

static void test_find_hidden(void) {
  static const struct {
    const char *printed, *shown, *hidden;
  } samples[] = {
      {"PASS a: holds  (spin, 9 states, 0.31 s)\n", "PASS a: holds  (explore, 0.00 s)\n", ""},
      {"PASS a: holds\nFAIL b: violated\n", "PASS a: holds\n", "FAIL b: violated\n"},
      {"PASS a: holds\nFAIL b: violated\n", "PASS a: holds\n...\n", ""},
      {"PASS a: holds; this rests on assumptions\n", "PASS a: holds\n",
       "PASS a: holds; this rests on assumptions\n"},
      {" ??  a: unknown: no time\nFAIL b: violated\n", " ??  a: unknown: ...\n",
       "FAIL b: violated\n"},
      {"  doubt  it is odd  (m.md:7)\n", "  doubt  it is\n         odd  (m.md:5)\n", ""},
      {"  doubt  odd\n  doubt  odd\n", "  doubt  odd\n", "doubt odd\n"},
      {"  assumes  this\n           that\n", "  assumes  this\n", "assumes this that\n"},
      {"m.puml:3:1: warning: prose\n", "", "m.puml: warning: prose\n"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(samples); i++) {
    g_autofree char *hidden = find_hidden(samples[i].printed, samples[i].shown);
    g_assert_cmpstr(hidden, ==, samples[i].hidden);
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
  g_autofree char *hidden = find_hidden(printed, shown);
  outcome_expect(outcome, !*hidden, "the manual hides: %s", g_strchomp(hidden));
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
                             .environment = STRINGS(path, "LC_ALL=C.UTF-8", "COLUMNS=2000"),
                             .directory = scratch->path});
  check_claims(outcome, shown);
  check_doubts(outcome, shown);
  check_passes(outcome, shown);
  if (g_regex_match_simple(LISTING, command, 0, 0))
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

static cmark_node *parse_page(const char *path) {
  g_autofree char *text = test_read_file(path);
  return cmark_parse_document(text, strlen(text), CMARK_OPT_DEFAULT);
}

/* The next node that the walk enters, or NULL. */
static cmark_node *next_node(cmark_iter *walk) {
  cmark_event_type event = cmark_iter_next(walk);
  while (event == CMARK_EVENT_EXIT)
    event = cmark_iter_next(walk);
  return event == CMARK_EVENT_ENTER ? cmark_iter_get_node(walk) : NULL;
}

/* As GitHub makes it: small letters, no punctuation, and a hyphen for each blank. */
static char *anchor_of(cmark_node *heading) {
  GString *anchor = g_string_new(NULL);
  g_autoptr(cmark_iter) walk = cmark_iter_new(heading);
  for (cmark_node *node = next_node(walk); node; node = next_node(walk)) {
    for (const char *at = cmark_node_get_literal(node); at && *at; at = g_utf8_next_char(at)) {
      const gunichar letter = *at == ' ' ? '-' : g_unichar_tolower(g_utf8_get_char(at));
      if (g_unichar_isalnum(letter) || letter == '-' || letter == '_')
        g_string_append_unichar(anchor, letter);
    }
  }
  return g_string_free(anchor, false);
}

static bool has_anchor(const char *path, const char *wanted) {
  g_autoptr(cmark_node) page = parse_page(path);
  g_autoptr(cmark_iter) walk = cmark_iter_new(page);
  for (cmark_node *node = next_node(walk); node; node = next_node(walk)) {
    if (cmark_node_get_type(node) != CMARK_NODE_HEADING)
      continue;
    g_autofree char *anchor = anchor_of(node);
    if (g_str_equal(anchor, wanted))
      return true;
  }
  return false;
}

static bool leads_somewhere(const char *from, const char *link) {
  g_auto(GStrv) parts = g_strsplit(link, "#", 2);
  if (!parts[0])
    return false;
  g_autofree char *folder = g_path_get_dirname(from);
  g_autofree char *target = *parts[0] ? g_build_filename(folder, parts[0], NULL) : g_strdup(from);
  if (!parts[1])
    return g_file_test(target, G_FILE_TEST_EXISTS);
  return g_file_test(target, G_FILE_TEST_IS_REGULAR) && has_anchor(target, parts[1]);
}

static void test_links(const void *path) {
  g_autoptr(cmark_node) page = parse_page(path);
  g_autoptr(cmark_iter) walk = cmark_iter_new(page);
  for (cmark_node *node = next_node(walk); node; node = next_node(walk)) {
    const char *link = cmark_node_get_url(node);
    if (link && !g_uri_peek_scheme(link) && !leads_somewhere(path, link)) {
      g_test_message("FAILED: the link %s leads nowhere", link);
      g_test_fail();
    }
  }
}

static void add_page(const char *path) {
  g_autofree char *links = g_strconcat("/links", strrchr(path, '/'), NULL);
  g_test_add_data_func_full(links, g_strdup(path), test_links, g_free);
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
  g_test_add_func("/hidden-notices", test_find_hidden);
  g_autofree char *readme = test_source_path("README.md");
  add_page(readme);
  add_folder("docs");
  add_folder("docs/guides");
  add_folder("docs/reference");
  return g_test_run();
}
