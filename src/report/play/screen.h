/* What --step shows. */
#ifndef HUGOC_REPORT_PLAY_SCREEN_H
#define HUGOC_REPORT_PLAY_SCREEN_H

#include "src/report/pen.h"
#include "statemachines/run.h"

/* A line for each object at the end of the run. With `only_changed`, for those that its last step
 * has changed; `object`, unless it is NULL, picks one. */
void show_configuration(Pen *pen, const Run *run, const UmlObject *object, bool only_changed);
/* The last step of the run, under `label`. */
void show_last_step(Pen *pen, const Run *run, Ink ink, const char *label);
/* A line of its own. */
void show_remark(Pen *pen, Ink ink, const char *format, ...) G_GNUC_PRINTF(3, 4);
void show_chart(Pen *pen, const Run *run);

#endif
