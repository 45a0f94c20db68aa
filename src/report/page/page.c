/* --html: one page that needs no other file. Verdicts, reasons and sequence
 * diagrams are plain markup; page.js adds the stepping. */
#include "src/report/page/page.h"

#include "base/escape.h"
#include "src/export/words.h"
#include "src/report/fold.h"
#include "src/report/verdict_text.h"

#include <string.h>

enum { LONGEST_RUN = 5000 };

void markup_printf(GString *out, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  for (const char *at = format; *at; at++) {
    if (*at != '%') {
      g_string_append_c(out, *at);
      continue;
    }
    switch (*++at) {
    case 's': escape_markup(out, va_arg(arguments, const char *)); break;
    case 'u': g_string_append_printf(out, "%u", va_arg(arguments, guint)); break;
    case 'd': g_string_append_printf(out, "%d", va_arg(arguments, int)); break;
    default: g_assert_not_reached();
    }
  }
  va_end(arguments);
}

guint page_first_step(const Chart *chart) {
  return chart->steps.len > LONGEST_RUN ? chart->steps.len - LONGEST_RUN : 0;
}

static const char *file_names(Arena *arena, const UmlModel *model) {
  StringList names = {0};
  for (guint i = 0; model && i < model->files.len; i++)
    LIST_PUSH(arena, names,
              arena_adopt(arena, g_path_get_basename(model->files.items[i].path), g_free));
  return string_list_join(arena, names, ", ");
}

static void write_head(GString *out, const char *files) {
  markup_printf(out,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
                "<title>hugoc: %s</title>\n",
                files);
  g_string_append_printf(out, "<style>\n%s</style>\n</head>\n", (const char *)page_css);
}

/* Its class in the style sheet. */
static const char *look_of(const Result *result) {
  return result_is_doubted(result) ? "doubted" : standing_name(result_standing(result));
}

/* A link for each section, in their order: page.js relies on that. */
static void write_links(GString *out, const Result *result, guint index) {
  markup_printf(out, "<a href=\"#result-%u\" class=\"%s\"><b>%s</b><span>%s%s</span></a>\n", index,
                look_of(result), result->name,
                result->is_unchecked ? "not checked" : verdict_name(result->verdict),
                result_is_doubted(result) ? ", doubted" : "");
  for (guint i = 0; i < result->doubts.len; i++) {
    if (result->doubts.items[i].run)
      markup_printf(out, "<a href=\"#result-%u-doubt-%u\" class=\"doubt\">run of doubt %u</a>\n",
                    index, i + 1, i + 1);
  }
}

static void write_navigation(GString *out, Arena *arena, const Report *report, const char *files) {
  markup_printf(out, "<nav>\n<h1>hugoc</h1>\n<p class=\"files\">%s</p>\n", files);
  for (guint i = 0; i < report->results.len; i++)
    write_links(out, report->results.items[i], i);
  const Diagnostics *diagnostics = report->diagnostics;
  if (diagnostics->all.len > 0)
    markup_printf(out, "<a href=\"#diagnostics\" class=\"%s\"><b>%s</b></a>\n",
                  diagnostics->errors > 0 ? "failed" : "warned",
                  diagnostics->errors > 0
                      ? words_for_count(arena, diagnostics->errors, "error")
                      : words_for_count(arena, diagnostics->all.len, "warning"));
  markup_printf(out, "<p class=\"summary\">%s</p>\n</nav>\n",
                explain_summary(arena, report->results));
}

static void write_remarks(GString *out, RemarkList remarks) {
  if (remarks.len == 0)
    return;
  g_string_append(out, "<dl class=\"remarks\">\n");
  const char *previous = "";
  FOR_EACH (Remark remark, remarks) {
    const char *style = strcmp(remark.label, "state") == 0 ? " class=\"last\"" : "";
    if (strcmp(remark.label, previous) != 0) {
      g_string_append_printf(out, "<dt%s>", style);
      markup_printf(out, "%s</dt>", remark.label);
    }
    g_string_append_printf(out, "<dd%s>", style);
    markup_printf(out, "%s <span class=\"place\">%s</span></dd>\n", remark.text, remark.place);
    previous = remark.label;
  }
  g_string_append(out, "</dl>\n");
}

static void write_run(GString *out, const Chart *chart, LandmarkList landmarks) {
  g_string_append(
      out, "<div class=\"run\">\n<div class=\"controls\">\n"
           "<button data-key=\"Home\" title=\"Start (Home)\" aria-label=\"Start\">«</button>\n"
           "<button data-key=\"ArrowLeft\" title=\"Back (←)\" aria-label=\"Back\">‹</button>\n"
           "<button data-key=\"ArrowRight\" title=\"Next (→)\" aria-label=\"Next\">›</button>\n"
           "<button data-key=\"End\" title=\"End (End)\" aria-label=\"End\">»</button>\n"
           "<input type=\"range\" aria-label=\"Step\">\n<output></output>\n</div>\n"
           "<p class=\"narration\" aria-live=\"polite\"></p>\n");
  if (page_first_step(chart) > 0)
    markup_printf(out, "<p class=\"notice\">Steps 1 to %u are left out: --json has them.</p>\n",
                  page_first_step(chart));
  g_string_append(out, "<div class=\"chart\">\n");
  page_write_chart(out, chart, landmarks);
  g_string_append(out, "</div>\n</div>\n");
}

static void write_stage(GString *out, const Chart *chart, LandmarkList landmarks) {
  g_string_append(out, "<div class=\"stage\">\n");
  if (chart)
    write_run(out, chart, landmarks);
  g_string_append(out, "<div class=\"present\"><div class=\"objects\"></div></div>\n</div>\n");
}

static void write_doubts(GString *out, Arena *arena, const Result *result, guint index) {
  if (result->doubts.len == 0)
    return;
  g_string_append(out, "<dl class=\"remarks doubts\">\n");
  for (guint i = 0; i < result->doubts.len; i++) {
    const Doubt *doubt = &result->doubts.items[i];
    markup_printf(out, "<dt>doubt %u</dt><dd>%s <span class=\"place\">%s</span>", i + 1,
                  doubt->message, words_for_place(arena, doubt->place));
    if (doubt->run)
      markup_printf(out, " <a href=\"#result-%u-doubt-%u\">see the run</a>", index, i + 1);
    g_string_append(out, "</dd>\n");
  }
  g_string_append(out, "</dl>\n");
}

static const UmlProperty *property_of(const UmlModel *model, const Result *result) {
  for (guint i = 0; result->kind == CHECK_PROPERTY && i < model->properties.len; i++) {
    const UmlProperty *property = model->properties.items[i];
    if (property->formula.text && strcmp(property->name, result->name) == 0)
      return property;
  }
  return NULL;
}

static void write_formula(GString *out, Arena *arena, const UmlProperty *property,
                          LandmarkList landmarks, guint index) {
  markup_printf(out, "<dl class=\"remarks formula\">\n<dt>formula</dt><dd><code>%s</code></dd>\n",
                words_on_one_line(arena, property->formula.text));
  FOR_EACH (Landmark landmark, landmarks) {
    markup_printf(out,
                  "<dt class=\"%s\"><a href=\"#result-%u/%u\" data-step=\"%u\">%s</a></dt>"
                  "<dd>%s%s%s</dd>\n",
                  landmark.kind, index, landmark.step, landmark.step,
                  landmark.step ? arena_printf(arena, "step %u", landmark.step) : "the start",
                  landmark.label, *landmark.reason ? ": " : "", landmark.reason);
  }
  g_string_append(out, "</dl>\n");
}

static void write_result(GString *out, const UmlProperty *property, const Result *result,
                         guint index, const Chart *chart) {
  g_autoptr(Arena) arena = arena_new();
  markup_printf(out,
                "<section id=\"result-%u\" class=\"%s\">\n<header>\n"
                "<h2><span class=\"badge\">%s</span> <b>%s</b>: %s%s</h2>\n",
                index, look_of(result), result->is_unchecked ? "not checked" : look_of(result),
                result->name, verdict_name(result->verdict), explain_qualifications(arena, result));
  markup_printf(out, "<p class=\"effort\">%s <span class=\"place\">%s</span></p>\n</header>\n",
                explain_effort(arena, result), words_for_place(arena, result->place));
  LandmarkList landmarks = {0};
  if (property && property->kind != UML_PROPERTY_REACHABLE && result->verdict == VERDICT_VIOLATED &&
      result->run)
    landmarks = blame_run(arena, property, result->run);
  if (property)
    write_formula(out, arena, property, landmarks, index);
  write_doubts(out, arena, result, index);
  write_remarks(out, explain_result(arena, result));
  write_stage(out, chart, landmarks);
  g_string_append(out, "</section>\n");
}

/* The section of the result, and one for the run of each doubt. Adds their charts. */
static void write_sections(GString *out, Arena *arena, const Report *report, guint index,
                           ChartList *charts) {
  const Result *result = report->results.items[index];
  LIST_PUSH(arena, *charts, chart_for_result_or_growth(arena, result, "→"));
  write_result(out, property_of(report->model, result), result, index, LIST_LAST(*charts));
  for (guint i = 0; i < result->doubts.len; i++) {
    const Doubt *doubt = &result->doubts.items[i];
    if (!doubt->run)
      continue;
    markup_printf(
        out,
        "<section id=\"result-%u-doubt-%u\" class=\"doubt\">\n<header>\n"
        "<h2><span class=\"badge\">doubt %u</span> <b>%s</b>: the run that shows it</h2>\n"
        "</header>\n",
        index, i + 1, i + 1, result->name);
    Remark remark = {"doubt", doubt->message, words_for_place(arena, doubt->place)};
    write_remarks(out, (RemarkList){.items = &remark, .len = 1});
    LIST_PUSH(arena, *charts, chart_new(arena, doubt->run, NULL, "→"));
    write_stage(out, LIST_LAST(*charts), (LandmarkList){0});
    g_string_append(out, "</section>\n");
  }
}

static void write_diagnostic(GString *out, const Diagnostic *diagnostic) {
  static const TextStyle plain = {0};
  g_autoptr(GString) text = g_string_new(NULL);
  report_diagnostic(text, diagnostic, &plain);
  markup_printf(out, "<pre class=\"%s\">%s</pre>\n",
                diagnostic->severity == SEVERITY_ERROR ? "failed" : "warned", text->str);
}

static void write_diagnostics(GString *out, Arena *arena, DiagnosticList all) {
  if (all.len == 0)
    return;
  g_string_append(out, "<section id=\"diagnostics\">\n<h2>About the model</h2>\n");
  const FoldList folds = fold_diagnostics(arena, (const Diagnostic *const *)all.items, all.len);
  FOR_EACH (Fold fold, folds) {
    write_diagnostic(out, fold.first);
    if (fold.others.len == 0)
      continue;
    markup_printf(out, "<details><summary>%s</summary>\n", fold_others_in_words(arena, &fold));
    FOR_EACH (const Diagnostic *other, fold.others)
      write_diagnostic(out, other);
    g_string_append(out, "</details>\n");
  }
  g_string_append(out, "</section>\n");
}

void report_html(GString *out, const Report *report, const Budget *budget) {
  g_autoptr(Arena) arena = arena_new();
  const char *files = file_names(arena, report->model);
  write_head(out, files);
  g_string_append(out, "<body>\n");
  write_navigation(out, arena, report, files);

  g_string_append(out, "<main>\n");
  ChartList charts = {0};
  for (guint i = 0; i < report->results.len; i++)
    write_sections(out, arena, report, i, &charts);
  write_diagnostics(out, arena, report->diagnostics->all);
  g_string_append(out, "</main>\n");

  if (report->results.len > 0)
    page_write_machines(out, report->model, budget);
  g_string_append(out, "<script type=\"application/json\" id=\"data\">\n");
  page_write_data(out, report, charts);
  g_string_append_printf(out, "</script>\n<script>\n%s</script>\n</body>\n</html>\n",
                         (const char *)page_js);
}
