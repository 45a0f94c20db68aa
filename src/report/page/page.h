/* The parts of the HTML page. */
#ifndef HUGOC_REPORT_PAGE_PAGE_H
#define HUGOC_REPORT_PAGE_PAGE_H

#include "src/export/chart.h"
#include "src/report/page/blame.h"
#include "src/report/report.h"

/* page.css and page.js, which the build turns into strings. */
extern const unsigned char page_css[], page_js[];

/* Like printf, but each %s is escaped as markup. It knows %s, %u and %d only. */
void markup_printf(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* A browser cannot hold a run of any length: the page shows the steps from this index on. */
guint page_first_step(const Chart *chart);

/* Two SVG elements: the heads of the lifelines, and the steps beneath them. */
void page_write_chart(GString *out, const Chart *chart, LandmarkList landmarks);

/* A <template id="machine-N"> for class N, if it has a state machine: the
 * diagram, or why there is none. */
void page_write_machines(GString *out, const UmlModel *model, const Budget *budget);

typedef LIST(const Chart *) ChartList;

/* What page.js reads, as JSON. `charts` has one, or NULL, for each section of a result or doubt. */
void page_write_data(GString *out, const Report *report, ChartList charts);

#endif
