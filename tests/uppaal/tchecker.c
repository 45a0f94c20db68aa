#include "tests/uppaal/tchecker.h"

enum { SECONDS = 20, KILLED_BY_ALARM = 128 + 14 };

#define LOCATION "\\b([A-Za-z]\\w*)\\.(\\w+)"

bool tchecker_is_installed(void) {
  return test_has_program("utot") && test_has_program("tck-reach") &&
         test_has_program("tck-liveness");
}

bool query_is_about_runs(const char *formula) {
  return g_str_has_prefix(formula, "A<>") || strstr(formula, "-->");
}

/* ---- From what uppaal-to-tchecker writes to what TChecker reads ---- */

/* TChecker nests no conjunction, and takes no condition for a number. The translation does both,
 * with every operation in parentheses. So each condition without a clock is made a number. */
static void copy_as_terms(const char **at, const GRegex *clocks, GString *out, bool *is_condition) {
  while (**at && **at != ')') {
    const bool is_negated = g_str_has_prefix(*at, "!(");
    if (**at != '(' && !is_negated) {
      *is_condition |= strchr("&<>=", **at) != NULL;
      g_string_append_c(out, *(*at)++);
      continue;
    }
    g_autoptr(GString) inner = g_string_new(NULL);
    bool has_condition = false;
    *at += 1 + is_negated;
    copy_as_terms(at, clocks, inner, &has_condition);
    *at += **at == ')';
    if (!is_negated && g_regex_match(clocks, inner->str, 0, NULL))
      g_string_append(out, inner->str);
    else if (is_negated || has_condition)
      g_string_append_printf(out, "(if %s then %d else %d)", inner->str, !is_negated, is_negated);
    else
      g_string_append_printf(out, "(%s)", inner->str);
  }
}

static GString *in_tcheckers_grammar(const char *translation) {
  g_auto(GStrv) lines = g_strsplit(translation, "\n", -1);
  g_autoptr(GString) pattern = g_string_new("(?!)");
  for (char **line = lines; *line; line++) {
    if (g_str_has_prefix(*line, "clock:"))
      g_string_append_printf(pattern, "|\\b%s\\b", strrchr(*line, ':') + 1);
  }
  g_autoptr(GRegex) clocks = g_regex_new(pattern->str, 0, 0, NULL);
  GString *out = g_string_new(NULL);
  for (char **line = lines; *line; line++) {
    const char *at = **line == '#' ? "" : *line;
    copy_as_terms(&at, clocks, out, &(bool){false});
    g_string_append_c(out, '\n');
  }
  return out;
}

/* Gives `label` to each location that `text` names. */
static void add_labels(GString *system, const char *text, const char *label) {
  g_autoptr(GRegex) regex = g_regex_new(LOCATION, 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    g_autofree char *head = g_match_info_expand_references(match, "location:\\1:\\2{", NULL);
    const char *found = strstr(system->str, head);
    g_assert_nonnull(found);
    const char *rest = found + strlen(head);
    g_autofree char *attribute = g_strdup_printf("labels:%s%s", label, *rest == '}' ? "" : " : ");
    g_string_insert(system, rest - system->str, attribute);
  }
}

/* ---- Queries ---- */

/* TChecker looks only for locations. This template can enter `Seen` where `start` holds. Then
 * `lasting` must hold for ever, and each visit to `Later` takes time. */
static char *with_probe(const char *xml, const char *start, const char *lasting) {
  g_autofree char *probe = g_markup_printf_escaped(
      "<template><name>TestProbe</name><declaration>clock z;</declaration>"
      "<location id='p0'><name>Unseen</name></location>"
      "<location id='p1'><name>Seen</name><label kind='invariant'>%s</label></location>"
      "<location id='p2'><name>Later</name><committed/></location><init ref='p0'/>"
      "<transition><source ref='p0'/><target ref='p1'/><label kind='guard'>%s</label></transition>"
      "<transition><source ref='p1'/><target ref='p2'/><label kind='guard'>z &gt;= 1</label>"
      "<label kind='assignment'>z = 0</label></transition>"
      "<transition><source ref='p2'/><target ref='p1'/></transition>"
      "</template><system>system TestProbe, ",
      lasting, start);
  GString *whole = g_string_new(xml);
  g_assert_cmpuint(g_string_replace(whole, "<system>system ", probe, 1), ==, 1);
  return g_string_free(whole, FALSE);
}

typedef struct {
  const char *start, *lasting; /* for the probe; NULL if there is none */
  const char *locations;       /* any one of those that it names */
  bool is_cycle;
  bool begins_at_start; /* the probe does, in `Seen` */
} Search;

/* QUERY_HOLDS if it finds what it seeks. */
static QueryAnswer search(const char *xml, Search sought) {
  g_autofree char *text = sought.start ? with_probe(xml, sought.start, sought.lasting) : NULL;
  g_autoptr(GString) input = g_string_new(text ? text : xml);
  if (sought.begins_at_start)
    g_string_replace(input, "<init ref='p0'/>", "<init ref='p1'/>", 1);
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "model.xml", input->str);
  g_autoptr(TestOutcome) translation = test_run(&(Invocation){
      .program = "utot", .arguments = STRINGS("model.xml"), .directory = scratch->path});
  if (g_regex_match_simple("operator '[&|^<>]+' is not supported", translation->errors, 0, 0) ||
      !expect_status(translation, 0))
    return QUERY_OUT_OF_REACH;
  g_autoptr(GString) system = in_tcheckers_grammar(translation->output);
  add_labels(system, sought.locations, "goal");
  if (sought.is_cycle)
    add_labels(system, "TestProbe.Later", "later");
  g_autoptr(TestOutcome) outcome =
      test_run(&(Invocation){.program = sought.is_cycle ? "tck-liveness" : "tck-reach",
                             .arguments = STRINGS("-a", sought.is_cycle ? "couvscc" : "covreach",
                                                  "-l", sought.is_cycle ? "goal,later" : "goal"),
                             .input = system->str,
                             .seconds = SECONDS});
  const bool is_found = g_regex_match_simple("(REACHABLE|CYCLE) true", outcome->output, 0, 0);
  const bool is_absent = g_regex_match_simple("(REACHABLE|CYCLE) false", outcome->output, 0, 0);
  if (outcome->status == KILLED_BY_ALARM ||
      !outcome_expect(outcome, is_found || is_absent, "TChecker gave no answer"))
    return QUERY_OUT_OF_REACH;
  return is_found ? QUERY_HOLDS : QUERY_FAILS;
}

static QueryAnswer opposite(QueryAnswer answer) {
  return answer == QUERY_OUT_OF_REACH ? answer : answer == QUERY_HOLDS ? QUERY_FAILS : QUERY_HOLDS;
}

/* A query names either no location or nothing else. It seeks those that it names under `E<>`,
 * avoids them under `A[]`, and with `-->` asks that they are left. */
QueryAnswer tchecker_answer(const char *xml, const char *formula) {
  const char *arrow = strstr(formula, "-->");
  const char *claim = (arrow ? arrow : formula) + strlen("--> ");
  g_autofree char *premise =
      arrow ? g_strndup(formula, (gsize)(arrow - formula)) : g_strdup("true");
  g_autofree char *denial = g_strdup_printf("!(%s)", claim);
  const bool names_locations = g_regex_match_simple(LOCATION, formula, 0, 0);
  if (query_is_about_runs(formula))
    return opposite(search(xml, names_locations
                                    ? (Search){"true", "true", premise, true, true}
                                    : (Search){premise, denial, "TestProbe.Seen", true, !arrow}));
  const bool is_universal = formula[0] == 'A';
  if (names_locations)
    g_assert_true(is_universal == (claim[0] == '!'));
  const QueryAnswer found =
      search(xml, names_locations ? (Search){.locations = claim}
                                  : (Search){.start = is_universal ? denial : claim,
                                             .lasting = "true",
                                             .locations = "TestProbe.Seen"});
  return is_universal ? opposite(found) : found;
}
