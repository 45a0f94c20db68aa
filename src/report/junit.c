/* JUnit XML for CI servers: a test case a check. An unknown verdict is an
 * <error>, not a skip, since a skip would leave the build green. So is a doubted pass, on request.
 */
#include "base/escape.h"
#include "src/report/report.h"
#include "src/report/verdict_text.h"

static const TextStyle log_style = {0};

static void write_attribute(GString *out, const char *name, const char *value) {
  g_string_append_printf(out, " %s=\"", name);
  escape_markup(out, value);
  g_string_append_c(out, '"');
}

static void write_time(GString *out, double seconds) {
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  write_attribute(out, "time", g_ascii_formatd(digits, sizeof digits, "%.3f", seconds));
}

/* Finishes an element whose start tag is open. */
static void write_content(GString *out, const char *element, const GString *text) {
  g_string_append_c(out, '>');
  g_auto(GStrv) lines = g_strsplit(text->str, "\n", -1);
  for (char **line = lines; *line; line++) {
    escape_markup(out, *line);
    g_string_append(out, line[1] ? "\n" : "");
  }
  g_string_append_printf(out, "</%s>\n", element);
}

static void write_case(GString *out, const Result *result, bool fails_on_doubt) {
  static const char *const elements[STANDING_COUNT] = {"system-out", "failure", "error"};
  g_autoptr(Arena) arena = arena_new();
  g_string_append(out, "    <testcase");
  write_attribute(out, "name", result->name);
  write_attribute(out, "classname", arena_printf(arena, "hugoc.%s", check_kind_name(result->kind)));
  if (result->place.file)
    write_attribute(out, "file", result->place.file);
  if (result->place.line > 0)
    g_string_append_printf(out, " line=\"%u\"", result->place.line);
  write_time(out, result->seconds);

  const bool is_refused = fails_on_doubt && result_is_doubted(result);
  Standing standing = is_refused ? STANDING_UNKNOWN : result_standing(result);
  g_string_append_printf(out, ">\n      <%s", elements[standing]);
  if (standing != STANDING_PASSED) {
    const char *verdict = verdict_name(result->verdict);
    write_attribute(out, "type", is_refused ? "doubted" : verdict);
    write_attribute(
        out, "message",
        is_refused
            ? arena_printf(arena, "%s; DOUBTED: %s", verdict, result->doubts.items[0].message)
            : arena_printf(arena, "%s%s", verdict, explain_qualifications(arena, result)));
  }
  g_autoptr(GString) text = g_string_new(NULL);
  report_text_result(text, result, &log_style);
  write_content(out, elements[standing], text);
  g_string_append(out, "    </testcase>\n");
}

/* A model with errors must not look like a suite with nothing wrong. */
static void write_bad_input(GString *out, const GString *diagnostics) {
  g_string_append(out, "    <testcase name=\"input\" classname=\"hugoc.input\" time=\"0.000\">\n"
                       "      <error type=\"input\" message=\"the input has errors\"");
  write_content(out, "error", diagnostics);
  g_string_append(out, "    </testcase>\n");
}

static void write_totals(GString *out, const Report *report, bool is_bad_input) {
  double seconds = 0;
  FOR_EACH (const Result *result, report->results)
    seconds += result->seconds;
  const guint refused = report->fails_on_doubt ? results_count_doubted(report->results) : 0;
  g_string_append_printf(out, " name=\"hugoc\" tests=\"%u\" failures=\"%u\" errors=\"%u\"",
                         report->results.len + is_bad_input,
                         results_count(report->results, STANDING_FAILED),
                         results_count(report->results, STANDING_UNKNOWN) + refused + is_bad_input);
  write_time(out, seconds);
  g_string_append(out, ">\n");
}

/* The counts for which JUnit has no attribute. */
static void write_properties(GString *out, ResultList results) {
  g_string_append_printf(out,
                         "    <properties>\n"
                         "      <property name=\"not_checked\" value=\"%u\"/>\n"
                         "      <property name=\"doubted\" value=\"%u\"/>\n"
                         "    </properties>\n",
                         results_count_unchecked(results), results_count_doubted(results));
}

void report_junit(GString *out, const Report *report) {
  bool is_bad_input = report->diagnostics->errors > 0;
  g_autoptr(GString) diagnostics = g_string_new(NULL);
  report_each_diagnostic(diagnostics, report->diagnostics->all, &log_style);

  g_string_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");
  write_totals(out, report, is_bad_input);
  g_string_append(out, "  <testsuite");
  write_totals(out, report, is_bad_input);
  write_properties(out, report->results);
  FOR_EACH (const Result *result, report->results)
    write_case(out, result, report->fails_on_doubt);
  if (is_bad_input) {
    write_bad_input(out, diagnostics);
  } else if (diagnostics->len > 0) {
    g_string_append(out, "    <system-err");
    write_content(out, "system-err", diagnostics);
  }
  g_string_append(out, "  </testsuite>\n</testsuites>\n");
}
