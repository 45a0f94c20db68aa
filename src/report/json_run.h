/* A run in JSON. docs/reference/reports.md lists the fields. */
#ifndef HUGOC_REPORT_JSON_RUN_H
#define HUGOC_REPORT_JSON_RUN_H

#include "src/report/json_tree.h"
#include "statemachines/run.h"

/* Adds the member "run", null if `run` is NULL. `name` names its PlantUML diagram. */
void tree_add_run(JsonObject *parent, const Run *run, const char *name);

/* Adds "source", "target", "label" and the place of a transition. */
void tree_describe_transition(JsonObject *entry, const UmlTransition *transition);

/* `{"value": 1.5, "text": "1500 ms"}`, for `numerator / denominator` ticks. */
void tree_add_time(JsonObject *parent, const char *key, const UmlModel *model, gint64 numerator,
                   gint64 denominator);

#endif
