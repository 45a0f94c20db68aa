/* What the checks of a review write into. */
#ifndef HUGOC_REVIEW_FINDINGS_H
#define HUGOC_REVIEW_FINDINGS_H

#include "src/check/result.h"

/* Something worth knowing that fails no check. */
typedef struct {
  const char *kind; /* "ends", "unbound", "unchecked", "undrawn", "unused" */
  Place place;
  const char *message;
} ReviewNote;
typedef LIST(ReviewNote) ReviewNoteList;

/* Unless the result has one with that place and message. */
void add_finding(Arena *arena, Result *result, ReviewFinding finding);
void add_review_note(Arena *arena, ReviewNoteList *notes, ReviewNote note);
/* The steps in which a machine of the run moves. */
FindingStepList steps_of_run(Arena *arena, const Run *run);

/* "'a', 'b' and 3 more" */
const char *quote_some(Arena *arena, StringList names, const char *conjunction);
/* "'Idle'", or "the final state" */
const char *quote_vertex(Arena *arena, const UmlVertex *vertex);
/* A message's label on one line, shortened and in quotes. */
const char *quote_message(Arena *arena, const UmlMessage *message);
/* "shop -> bank: charge" */
FindingStep step_of_message(Arena *arena, const UmlMessage *message);

/* Its letters and digits in lower case, without what stands in brackets. May be empty. */
const char *name_key(Arena *arena, const char *name);

#endif
