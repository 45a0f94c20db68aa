/* A result in words, for the terminal, the page and JUnit alike. All of it lives in `arena`. */
#ifndef HUGOC_REPORT_VERDICT_TEXT_H
#define HUGOC_REPORT_VERDICT_TEXT_H

#include "src/check/result.h"

typedef enum { STANDING_PASSED, STANDING_FAILED, STANDING_UNKNOWN, STANDING_COUNT } Standing;

/* "passed", "failed", "unknown" */
const char *standing_name(Standing standing);
Standing result_standing(const Result *result);
guint results_count(ResultList results, Standing standing);
/* It passed, and has a doubt. */
bool result_is_doubted(const Result *result);
guint results_count_doubted(ResultList results);
guint results_count_unchecked(ResultList results);

/* What follows the verdict, beginning with its punctuation: why it is unknown,
 * that it is forbidden, what it rests on. May be empty. */
const char *explain_qualifications(Arena *arena, const Result *result);
/* The first assumption that it rests on, with its place, and how many more there are. */
const char *explain_assumptions_briefly(Arena *arena, const Result *result);
/* "spin, 2,057 states, 0.21 s"; NULL if it was not checked. */
const char *explain_effort(Arena *arena, const Result *result);
/* "4 checks: 2 passed (1 doubted), 1 failed, 1 not checked" */
const char *explain_summary(Arena *arena, ResultList results);

typedef struct {
  const char *label; /* "stuck", "instead", "deadlock" */
  const char *text;
  const char *place; /* may be NULL */
} Remark;
typedef LIST(Remark) RemarkList;

/* What the run alone does not tell, but for the doubts. Remarks with one label are neighbours. */
RemarkList explain_result(Arena *arena, const Result *result);

#endif
