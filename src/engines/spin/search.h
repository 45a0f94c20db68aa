/* The two ways of running pan. Both fill in the answers that they find, and fail
 * as verifier.h says: the error is the reason why the others are unknown. */
#ifndef HUGOC_ENGINES_SPIN_SEARCH_H
#define HUGOC_ENGINES_SPIN_SEARCH_H

#include "src/engines/spin/verifier.h"

typedef struct {
  Arena *arena; /* of the answers */
  const Verifier *verifier;
  const EngineOptions *options;
  Answer *answers;
  bool *reached; /* by mark */
} Inquiry;

bool search_exhaustively(const Inquiry *inquiry, GError **error);
bool search_by_swarm(const Inquiry *inquiry, GError **error);

#endif
