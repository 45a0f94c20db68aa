/* Reads off a drawn problem which constructs it has, so that a run can show that it drew them all.
 */
#ifndef HUGOC_TESTS_RANDOM_CONSTRUCTS_H
#define HUGOC_TESTS_RANDOM_CONSTRUCTS_H

#include "tests/random/compare.h"

typedef struct {
  const char *name;
  const char *pattern; /* in the options or the text */
} Construct;

/* Those that designs of this kind are meant to have, up to one without a name. */
const Construct *constructs_of(DesignKind kind);
bool problem_has(const Problem *problem, const Construct *construct);

#endif
