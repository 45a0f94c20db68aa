/* The comments that accept findings: "%% hugoc: accept race", above the line that has one. */
#ifndef HUGOC_REVIEW_ACCEPT_H
#define HUGOC_REVIEW_ACCEPT_H

#include "src/review/findings.h"

typedef struct {
  Place place;
  guint line;        /* that it is about */
  const char *check; /* its first word */
  const char *text;  /* all that follows "accept" */
  bool is_used;
} Acceptance;
typedef LIST(Acceptance) AcceptanceList;

void find_acceptances(Arena *arena, const char *path, const char *text, AcceptanceList *found);
/* Marks the findings that are accepted, and gives the result its verdict. */
void conclude(Result *result, AcceptanceList acceptances);

#endif
