/* Findings in JSON. docs/reference/review.md lists the fields. */
#ifndef HUGOC_REPORT_JSON_FINDINGS_H
#define HUGOC_REPORT_JSON_FINDINGS_H

#include "src/check/finding.h"
#include "src/report/json_tree.h"

/* Adds the members "findings" and "accepted". */
void tree_add_findings(JsonObject *result, FindingList findings);

#endif
