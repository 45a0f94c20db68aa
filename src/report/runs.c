/* --runs: the runs of all results, as PlantUML scenarios. */
#include "src/export/plantuml/run.h"
#include "src/report/doubts.h"
#include "src/report/report.h"

static void append_diagram(GString *out, gsize start, const Chart *chart, const char *name) {
  if (out->len > start)
    g_string_append_c(out, '\n');
  chart_write_plantuml(out, chart, name);
}

void report_plantuml_runs(GString *out, const Report *report) {
  const gsize start = out->len;
  FOR_EACH (const Result *result, report->results) {
    g_autoptr(Arena) arena = arena_new();
    const Chart *chart = chart_for_result_or_growth(arena, result, "->");
    if (chart)
      append_diagram(out, start, chart, result->name);
    for (guint i = 0; i < result->doubts.len; i++) {
      if (doubt_has_own_run(result, i))
        append_diagram(out, start, chart_new(arena, result->doubts.items[i].run, NULL, "->"),
                       doubt_run_name(arena, result, i));
    }
  }
}
