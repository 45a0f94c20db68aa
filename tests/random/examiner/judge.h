/* What counts as a disagreement between a contender and the reference. */
#ifndef HUGOC_TESTS_RANDOM_EXAMINER_JUDGE_H
#define HUGOC_TESTS_RANDOM_EXAMINER_JUDGE_H

#include "tests/random/examiner/contenders.h"
#include "tests/random/examiner/examiner.h"

typedef struct {
  FaultKind kind;
  const char *description;
} Ruling;

bool has_run_out_of_time(const Answer *answer);

/* On the answer for check `number`, which it also counts. */
Ruling judge(const Attempt *attempt, guint traits, guint number);

#endif
