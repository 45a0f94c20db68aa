/* What each part of an explanation works on. */
#ifndef HUGOC_EXPLAIN_SEARCH_INQUIRY_H
#define HUGOC_EXPLAIN_SEARCH_INQUIRY_H

#include "src/explain/search/probe.h"

typedef struct {
  Arena *arena; /* that of the result */
  const CheckOptions *options;
  Check check;
  Probe probe;
  Diagnostics *diagnostics;
} Inquiry;

/* Adds a doubt to the result. `run` may be NULL. */
void raise_doubt(const Inquiry *inquiry, DoubtKind kind, Place place, const Run *run,
                 const char *format, ...) G_GNUC_PRINTF(5, 6);

#endif
