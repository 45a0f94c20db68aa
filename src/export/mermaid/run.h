/* Runs as Mermaid sequence diagrams, which read back as their PlantUML does. */
#ifndef HUGOC_EXPORT_MERMAID_RUN_H
#define HUGOC_EXPORT_MERMAID_RUN_H

#include <glib.h>
#include <stdbool.h>

/* `plantuml` is what chart_write_plantuml() wrote, for any number of runs. As Markdown each gets a
 * code block. Mermaid by itself holds only one diagram, so there the first is followed by comments
 * that name the others. */
void runs_write_mermaid(GString *out, const char *plantuml, bool as_markdown);

#endif
