/* The files that a review looks into. */
#ifndef HUGOC_REVIEW_PATHS_H
#define HUGOC_REVIEW_PATHS_H

#include "base/diagnostics.h"

/* Each path that is no folder, and in sorted order the files below each folder whose endings may
 * mean diagrams. Hidden folders, other people's packages and links to folders are passed over.
 * `paths` ends with NULL. */
StringList review_paths(Arena *arena, const char *const *paths, Diagnostics *diagnostics);

#endif
