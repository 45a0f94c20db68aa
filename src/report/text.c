/* The report for a terminal: a verdict a line, its run and reasons, a summary last. */
#include "src/export/words.h"
#include "src/report/chart_text.h"
#include "src/report/doubts.h"
#include "src/report/verdict_text.h"

#include <string.h>

enum { BODY_INDENT = 5 };

static const struct {
  const char *badge;
  Ink ink;
} looks[STANDING_COUNT] = {
    [STANDING_PASSED] = {"PASS", INK_GOOD},
    [STANDING_FAILED] = {"FAIL", INK_BAD},
    [STANDING_UNKNOWN] = {" ?? ", INK_DOUBT},
};

static const char *arrow_for(const Pen *pen) { return pen->style->unicode ? "→" : "->"; }

static void write_verdict(Pen *pen, Arena *arena, const Result *result) {
  Standing standing = result_standing(result);
  const bool is_doubted = result_is_doubted(result);
  pen_write(pen, is_doubted ? INK_DOUBT : looks[standing].ink, looks[standing].badge);
  pen_indent(pen, BODY_INDENT);
  pen_write(pen, INK_BOLD, arena_printf(arena, "%s: ", result->name));
  pen_write(pen, is_doubted ? INK_DOUBT : INK_PLAIN,
            arena_printf(arena, "%s%s", verdict_name(result->verdict),
                         explain_qualifications(arena, result)));
  if (pen->style->quiet && result->assumptions.len > 0 && standing != STANDING_UNKNOWN)
    pen_write(pen, INK_PLAIN,
              arena_printf(arena, ": %s", explain_assumptions_briefly(arena, result)));
  if (!pen->style->quiet && !result->is_unchecked)
    pen_write(pen, INK_FAINT, arena_printf(arena, "  (%s)", explain_effort(arena, result)));
  pen_end_line(pen);
}

static void write_remark(Pen *pen, Arena *arena, Remark remark, Ink ink, guint column) {
  pen_write_entry(pen, BODY_INDENT, ink, remark.label, column, remark.text);
  if (remark.place)
    pen_write(pen, INK_FAINT, arena_printf(arena, "  (%s)", remark.place));
  pen_end_line(pen);
}

static void write_remarks(Pen *pen, Arena *arena, RemarkList remarks) {
  guint widest = 0;
  FOR_EACH (Remark remark, remarks)
    widest = MAX(widest, (guint)strlen(remark.label));
  const char *previous = "";
  FOR_EACH (Remark remark, remarks) {
    const char *label = strcmp(remark.label, previous) == 0 ? "" : remark.label;
    write_remark(pen, arena, (Remark){label, remark.text, remark.place}, INK_ACCENT,
                 BODY_INDENT + widest + 2);
    previous = remark.label;
  }
}

/* They follow the verdict at once, where no chart can push them out of sight. */
static void write_doubts(Pen *pen, Arena *arena, const Result *result) {
  static const char label[] = "doubt";
  const guint column = BODY_INDENT + strlen(label) + 2;
  for (guint i = 0; i < result->doubts.len; i++) {
    const Doubt *doubt = &result->doubts.items[i];
    write_remark(pen, arena, (Remark){label, doubt->message, words_for_place(arena, doubt->place)},
                 INK_DOUBT, column);
    if (!pen->style->quiet && doubt_has_own_run(result, i))
      write_remark(pen, arena,
                   (Remark){"run", doubt_run_in_brief(arena, doubt->run, arrow_for(pen)), NULL},
                   INK_ACCENT, column);
  }
  if (result->doubts.len > 0 && !pen->style->quiet)
    pen_end_line(pen);
}

static void write_details(Pen *pen, Arena *arena, const Result *result) {
  const Chart *chart = chart_for_result(arena, result, arrow_for(pen));
  /* How far a forbidden scenario gets is not worth a chart. */
  bool has_chart = chart && (result->run || !result->passed);
  RemarkList remarks = explain_result(arena, result);
  if (has_chart && chart->steps.len > 0) {
    chart_write_text(pen, chart);
    if (remarks.len > 0)
      pen_end_line(pen);
  } else if (result->run) {
    pen_indent(pen, BODY_INDENT);
    pen_write(pen, INK_PLAIN, "at the start, before any step");
    pen_end_line(pen);
  }
  write_remarks(pen, arena, remarks);
  if (has_chart || remarks.len > 0)
    pen_end_line(pen);
}

static void write_summary(Pen *pen, Arena *arena, ResultList results) {
  Standing worst = STANDING_PASSED;
  if (results_count(results, STANDING_FAILED) > 0)
    worst = STANDING_FAILED;
  else if (results_count(results, STANDING_UNKNOWN) + results_count_doubted(results) > 0)
    worst = STANDING_UNKNOWN;
  if (!g_str_has_suffix(pen->out->str, "\n\n") && results.len > 0)
    pen_end_line(pen);
  pen_write(pen, looks[worst].ink, explain_summary(arena, results));
  pen_end_line(pen);
}

void report_text_result(GString *out, const Result *result, const TextStyle *style) {
  g_autoptr(Arena) arena = arena_new();
  Pen pen = {.out = out, .style = style};
  write_verdict(&pen, arena, result);
  write_doubts(&pen, arena, result);
  if (!style->quiet)
    write_details(&pen, arena, result);
}

void report_text(GString *out, const Report *report, const TextStyle *style) {
  FOR_EACH (const Result *result, report->results)
    report_text_result(out, result, style);
  if (!style->quiet) {
    g_autoptr(Arena) arena = arena_new();
    Pen pen = {.out = out, .style = style};
    write_summary(&pen, arena, report->results);
  }
}
