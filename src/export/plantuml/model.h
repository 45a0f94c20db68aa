/* The design and its scenarios as PlantUML that reads back with the same meaning. */
#ifndef HUGOC_EXPORT_PLANTUML_MODEL_H
#define HUGOC_EXPORT_PLANTUML_MODEL_H

#include "uml/model.h"

void model_write_plantuml(GString *out, const UmlModel *model);

#endif
