/* Zip archives that hold a model: .mdzip, .zargo, .zuml. Nothing is written to disk. */
#ifndef HUGOC_READ_UNPACK_H
#define HUGOC_READ_UNPACK_H

#include "base/diagnostics.h"

typedef struct {
  char *name;
  GBytes *bytes;
} Member;

bool unpack_recognizes(GBytes *bytes);

/* Each Member that holds a model, and at least one; or NULL after an error. */
GArray *unpack_models(GBytes *bytes, const char *path, Diagnostics *diagnostics);

#endif
