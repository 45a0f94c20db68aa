/* The reports of --tests and --log. Each function appends to `out`. */
#ifndef HUGOC_REPORT_PLAY_PLAY_H
#define HUGOC_REPORT_PLAY_PLAY_H

#include "src/play/log/log.h"
#include "src/play/suite.h"
#include "src/report/report.h"

/* The first line of each file of scenarios that --tests or --step writes. */
#define WRITTEN_BY_HUGOC "' Written by hugoc, which may replace this file.\n"

/* Writes the tests to `path`, or to `out` if that is "-". Otherwise `out` says how many there are,
 * and what they leave out. A NULL `style` asks for JSON. */
bool report_suite(GString *out, const Suite *suite, const char *path, const TextStyle *style,
                  const Diagnostics *diagnostics, GError **error);

void report_log_text(GString *out, const LogResult *result, const TextStyle *style);
void report_log_json(GString *out, const LogResult *result, const Diagnostics *diagnostics);

#endif
