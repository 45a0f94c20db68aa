/* Runs pan over all states. This search and that of swarm.h fill in the answers that they find,
 * and set an error as verifier.h says: it is the reason why the others are unknown. */
#ifndef HUGOC_ENGINES_SPIN_PAN_SEARCH_H
#define HUGOC_ENGINES_SPIN_PAN_SEARCH_H

#include "src/engines/spin/pan/verifier.h"

enum { FRAME_BYTES = 64 }; /* of pan's stack, at most */

typedef struct {
  Arena *arena; /* of the answers */
  const Verifier *verifier;
  const EngineOptions *options;
  Answer *answers;
  bool *reached; /* by mark */
} SearchRequest;

void search_exhaustively(const SearchRequest *request, GError **error);

#endif
