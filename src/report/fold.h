/* Folds like warnings into one, for the reports that people read. */
#ifndef HUGOC_REPORT_FOLD_H
#define HUGOC_REPORT_FOLD_H

#include "base/diagnostics.h"

typedef struct {
  const Diagnostic *first;
  LIST(const Diagnostic *) others; /* empty, or at least two */
} Fold;
typedef LIST(Fold) FoldList;

/* In the order of their first members. An error stays alone. */
FoldList fold_diagnostics(Arena *arena, const Diagnostic *const *diagnostics, guint count);
/* "and 3 more like it, at a.puml:7, 12, b.puml:3"; NULL if there are no others. */
const char *fold_others_in_words(Arena *arena, const Fold *fold);

#endif
