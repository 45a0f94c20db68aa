/* Runs engines on one model, and compares each with the plain, unreduced search. */
#ifndef HUGOC_TESTS_RANDOM_COMPARE_H
#define HUGOC_TESTS_RANDOM_COMPARE_H

#include "tests/random/examiner/examiner.h"
#include "tests/random/tally.h"
#include "tests/support/engines.h"

#define REFERENCE_ENGINE "unreduced"

/* A model, and how it is checked. */
typedef struct {
  const char *text;
  const char *options;    /* separated by blanks; --queue-size comes first */
  const char *checks;     /* for --check */
  const char *contenders; /* for the examiner; NULL where hugoc itself is run */
  guint32 seed;           /* likewise */
  bool is_sketchy;        /* it is meant to have texts that are not understood */
} Problem;

typedef struct {
  FaultKind kind;
  const TestEngine *engine;
  const char *check; /* its name; NULL where the whole run failed */
  const char *description;
} Fault;

/* As test_engine_named(), but it also knows `ticks` and `ticks-unreduced`: the built-in search on
 * the system that the other engines get for a timed design. */
const TestEngine *random_engine_named(const char *name);
bool engine_counts_ticks(const TestEngine *engine);

/* Each has its own design for a seed. */
typedef enum { DESIGNS_PLAIN, DESIGNS_TIMED, DESIGNS_PROTOCOLS, DESIGNS_ALIKE } DesignKind;

Problem problem_draw(Arena *arena, guint32 seed, DesignKind kind);
/* One of the problem's checks that `reference` decided and `engine` can be held to, alone. */
bool problem_draw_check(Arena *arena, GRand *random, const TestEngine *engine,
                        const TestOutcome *reference, Problem *problem);
TestOutcome *problem_run(const Problem *problem, const TestEngine *engine);

/* Whether this result of the reference says what the engine has to find. */
bool can_compare(const TestEngine *engine, JsonObject *result);
bool has_too_large_observer(const TestOutcome *outcome);
/* What is wrong with an outcome by itself. */
Fault find_breakdown(Arena *arena, const TestEngine *engine, const TestOutcome *outcome);
/* The worst fault among the results of `outcome`, given the reference's. `tally` may be NULL. */
Fault find_fault(Arena *arena, const TestEngine *engine, const TestOutcome *outcome,
                 const TestOutcome *reference, Tally *tally);

/* Runs the examiner. `tally` may be NULL. */
Fault problem_examine(Arena *arena, const Problem *problem, Tally *tally);

/* The smallest problem found that still shows `fault`, as a file for tests/cases/. */
const char *shrink_to_case(Arena *arena, Problem problem, Fault fault);

#endif
