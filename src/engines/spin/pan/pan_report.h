/* What pan prints, read line by line. Its exit status says nothing. */
#ifndef HUGOC_ENGINES_SPIN_PAN_PAN_REPORT_H
#define HUGOC_ENGINES_SPIN_PAN_PAN_REPORT_H

#include "src/engines/spin/promela/promela.h"

typedef struct {
  Arena *arena;
  bool *reached; /* by mark; shared by all the searches of a query */
  guint mark_count;

  guint errors;         /* goals and cycles that it announced */
  StringList trails;    /* the files that it wrote for them */
  const char *surprise; /* the first complaint that is not about a goal or a limit */
  bool held_back, gave_up;
  bool is_too_deep, is_out_of_memory, is_incomplete;
  bool is_full;      /* it says that it stores whole states */
  guint summaries;   /* one for each search that ended */
  bool counts_agree; /* its count of errors is `errors` */
  bool has_states;   /* `progress.states` is the final count */
  Progress progress;
} PanReport;

/* True for a line of progress, by which time all that it printed before is done. */
bool pan_report_read(PanReport *report, const char *line);
/* That it ran out of memory, or its surprise; else NULL. Free it. */
char *pan_report_complaint(const PanReport *report);
/* It has been through every state. */
bool pan_report_is_proof(const PanReport *report);
bool pan_report_covers_all(const PanReport *report);

#endif
