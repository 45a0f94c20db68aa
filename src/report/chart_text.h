/* A sequence chart for the terminal. */
#ifndef HUGOC_REPORT_CHART_TEXT_H
#define HUGOC_REPORT_CHART_TEXT_H

#include "src/export/chart.h"
#include "src/report/pen.h"

void chart_write_text(Pen *pen, const Chart *chart);

#endif
