/* A run as a PlantUML sequence diagram that reads back as a satisfiable scenario. */
#ifndef HUGOC_REPORT_RUN_PLANTUML_H
#define HUGOC_REPORT_RUN_PLANTUML_H

#include "src/report/chart.h"

/* The diagram is named "run of NAME". */
void chart_write_plantuml(GString *out, const Chart *chart, const char *name);

#endif
