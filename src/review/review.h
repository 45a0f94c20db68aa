/* --review: finds the diagrams under some paths, and checks them as they are. */
#ifndef HUGOC_REVIEW_REVIEW_H
#define HUGOC_REVIEW_REVIEW_H

#include "src/review/alone.h"
#include "src/review/findings.h"

typedef struct {
  guint kinds; /* a bit for each CheckKind; 0 for all that a review makes */
  SpaceLimits limits;
} ReviewOptions;

typedef struct {
  const char *file;
  const char *machine, *state;
  Place place;
} ImpliedEnd;

typedef struct {
  ResultList results; /* by file: one for each check, and one for each scenario that binds */
  ReviewNoteList notes;
  LIST(ImpliedEnd) ends;
  StringList paths_read; /* that hold diagrams, or were included */
  guint files, machines, sequences;
} Review;

/* Lives in `arena`. An error in one diagram leaves the others their results. */
Review *review_files(Arena *arena, StringList files, const ReviewOptions *options,
                     Diagnostics *diagnostics);

#endif
