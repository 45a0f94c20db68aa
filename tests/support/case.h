/* A case file's comment lines, as tests/README.md describes them. */
#ifndef HUGOC_TESTS_SUPPORT_CASE_H
#define HUGOC_TESTS_SUPPORT_CASE_H

#include "tests/support/engines.h"

typedef struct {
  const char *name, *verdict;
  bool is_proof; /* no run shows it, so a bounded engine may say unknown */
} CaseVerdict;

typedef struct {
  const char *name;
  gint64 count;
} CaseCount;

typedef struct {
  const char *name;
  StringList kinds; /* all that the check has, in any order */
} CaseDoubts;

/* One command line, and what it must give. */
typedef struct {
  StringList files, arguments;
  LIST(const TestEngine *) engines;
  guint bound;
  int status; /* -1: any that goes with a verdict */
  LIST(CaseVerdict) verdicts;
  LIST(CaseCount) states, lengths;
  LIST(CaseDoubts) doubts;
  StringList traces;
  StringList in_output, not_in_output, in_errors, not_in_errors;
} CaseRun;

typedef LIST(CaseRun *) CaseRunList;

/* A line that makes no sense, or a run that expects nothing, aborts. */
CaseRunList case_read(Arena *arena, const char *path);
bool case_needs_json(const CaseRun *run);

#endif
