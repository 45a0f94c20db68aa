/* The output of --traces. */
#ifndef HUGOC_REPORT_TRACES_H
#define HUGOC_REPORT_TRACES_H

#include "base/arena.h"

#include <stdbool.h>

/* One trace a line, or a JSON document. */
void report_traces(GString *out, StringList traces, bool is_complete, bool as_json);

#endif
