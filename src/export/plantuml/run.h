/* A run as a PlantUML sequence diagram that reads back as a satisfiable scenario. */
#ifndef HUGOC_EXPORT_PLANTUML_RUN_H
#define HUGOC_EXPORT_PLANTUML_RUN_H

#include "src/export/chart.h"

/* The diagram is named "run of NAME". */
void chart_write_plantuml(GString *out, const Chart *chart, const char *name);

#endif
