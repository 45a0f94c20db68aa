/* How far a long search has come: one line on a terminal, shown once the work has
 * taken a second; elsewhere a plain line now and then. */
#ifndef HUGOC_REPORT_PROGRESS_H
#define HUGOC_REPORT_PROGRESS_H

#include "base/budget.h"

#include <stdio.h>

typedef struct ProgressMeter ProgressMeter;

ProgressMeter *progress_meter_new(FILE *stream);
/* `data` is the meter. */
ProgressFunction progress_meter_show;
/* The same, as if `elapsed` microseconds had passed since it was made. */
void progress_meter_show_at(ProgressMeter *meter, const Progress *progress, gint64 elapsed);
/* Also erases the line. */
void progress_meter_free(ProgressMeter *meter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ProgressMeter, progress_meter_free)

#endif
