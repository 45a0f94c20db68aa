/* Has Graphviz lay out each state machine, and fits its SVG into the page. */
#include "base/error.h"
#include "base/subprocess.h"
#include "src/export/dot.h"
#include "src/report/page/page.h"

#include <string.h>

enum { LARGEST_MACHINE = 1500, SECONDS_FOR_ONE = 10, SECONDS_FOR_ALL = 30 };

/* The page may hold a diagram many times, so ids must go; so do Graphviz's own
 * names for nodes. In text, Graphviz has escaped each < and ". */
static void write_svg(GString *out, const char *svg) {
  g_autoptr(GRegex) clutter =
      g_regex_new("<!--[^>]*-->\\n?|<title>[^<]*</title>\\n?| (id|xmlns(:xlink)?)=\"[^\"]*\"",
                  G_REGEX_RAW, 0, NULL);
  g_autofree char *tidy = g_regex_replace_literal(clutter, svg, -1, 0, "", 0, NULL);
  g_string_append(out, tidy);
}

/* Returns why there is no diagram, or NULL. */
static char *draw(GString *out, const UmlClass *class, const Budget *budget) {
  if (class->machine->vertices.len + class->machine->transitions.len > LARGEST_MACHINE)
    return g_strdup("the machine is too large to draw");
  g_autoptr(GString) graph = g_string_new(NULL);
  machine_write_dot(graph, class);

  const char *const argv[] = {"dot", "-Tsvg", NULL};
  Budget share = budget_within(budget, SECONDS_FOR_ONE);
  g_auto(CommandResult) result = {0};
  g_autoptr(GError) error = NULL;
  if (!command_run(&(Command){.argv = argv, .input = graph->str}, &share, &result, &error))
    return g_strdup(g_error_matches(error, HUGOC_ERROR, HUGOC_ERROR_MISSING_PROGRAM)
                        ? "Graphviz is not installed (the package is graphviz)"
                        : error->message);
  const char *svg = strstr(result.output, "<svg");
  if (svg && !result.cut_short && strstr(svg, "</svg>")) {
    write_svg(out, svg);
    return NULL;
  }
  char *failure = command_failure("Graphviz", &result);
  return failure ? failure : g_strdup("Graphviz drew nothing");
}

void page_write_machines(GString *out, const UmlModel *model, const Budget *budget) {
  Budget total = budget_within(budget, SECONDS_FOR_ALL);
  for (guint i = 0; i < model->classes.len; i++) {
    if (!model->classes.items[i]->machine)
      continue;
    markup_printf(out, "<template id=\"machine-%u\">", i);
    g_autofree char *trouble = draw(out, model->classes.items[i], &total);
    if (trouble)
      markup_printf(out, "<p class=\"notice\">No state diagram: %s.</p>", trouble);
    g_string_append(out, "</template>\n");
  }
}
