/* States and transitions that no run has met, in JSON. */
#ifndef HUGOC_REPORT_PLAY_UNCOVERED_H
#define HUGOC_REPORT_PLAY_UNCOVERED_H

#include "src/report/json_tree.h"
#include "statemachines/lower/design.h"

/* Adds the member "uncovered". */
void tree_add_uncovered(JsonObject *parent, const Coverable *elements, guint count);

#endif
