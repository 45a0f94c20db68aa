/* One search at one size of the queues, and what must still be asked before its answers can be
 * verdicts. */
#ifndef HUGOC_CHECK_ROUND_H
#define HUGOC_CHECK_ROUND_H

#include "src/check/problem.h"

/* Set the first two fields. */
typedef struct {
  const Problem *problem;
  const EngineOptions *options; /* for further questions */
  double seconds;               /* of the search */
  Answer held_back;             /* once it has been asked for */
  Answer plainly_held_back;     /* likewise, without the reductions */
} Round;

/* An answer for each goal of the problem; NULL after an error. */
Answer *round_search(Round *round, const EngineOptions *options, GError **error);

/* Where the answer is a proof, it learns whether a step was held back, and is taken back if the
 * observer may hit one of its bounds. False after an error. */
bool round_complete_answer(Round *round, const Goal *goal, Answer *answer, GError **error);

/* It might be otherwise with longer queues. */
bool depends_on_size(const Goal *goal, const Answer *answer);

/* Takes back a finding that holds only for what was tried, where the user asked about more. */
void round_heed_samples(const Round *round, const Goal *goal, Answer *answer);

/* Whether the report must say that the verdict is about the size that the user gave. */
bool round_needs_remark(Round *round, const Goal *goal, Check check, const Answer *answer);

#endif
