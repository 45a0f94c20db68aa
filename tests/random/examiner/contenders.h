/* The ways of answering a question that the examiner holds against the reference. */
#ifndef HUGOC_TESTS_RANDOM_EXAMINER_CONTENDERS_H
#define HUGOC_TESTS_RANDOM_EXAMINER_CONTENDERS_H

#include "src/check/problem.h"
#include "tests/random/tally.h"

/* Some checks that share a search, and what the reference says of them. */
typedef struct {
  Arena *arena;
  const Plan *plan;
  CheckList checks;
  const Problem *problem; /* as the built-in search gets it */
  const Answer *truths;   /* by check */
  guint64 states;         /* that the reference stored */
  guint seed;
} Question;

/* A contender's work on a question. It may replace the problem, and then the truths too. */
typedef struct {
  const char *name;
  Question question;
  Tally *tally;
  Answer *answers;      /* by check */
  bool is_for_any_size; /* its proofs met no full queue, but at sizes of its own */
} Attempt;

typedef enum {
  TAKES_WHOLE = 1 << 0,    /* the checks that --no-reduce lets share a search, and not parts */
  TAKES_TIME = 1 << 1,     /* timed questions too */
  TAKES_ONE = 1 << 2,      /* it is costly, so only one question of a design */
  MAY_GIVE_UP = 1 << 3,    /* unknown is a fair answer */
  FINDS_SHORTEST = 1 << 4, /* but for endless runs */
  STORES_ALL = 1 << 5,     /* as many states as the reference */
  SPARED_IF_WIDE = 1 << 6, /* as TAKES_ONE, where there are many objects or room for them */
} Trait;

typedef struct {
  const char *name;
  bool (*answer)(Attempt *attempt); /* false if the question is not for it */
  guint traits;
} Contender;

/* NULL if there is none. */
const Contender *contender_named(const char *name);

/* The unreduced system on the plain interpreter, or on zones if it is timed. */
Answer *ask_reference(Arena *arena, const Query *whole);

/* Takes some walks through a reduced system, and counts the eager steps by what makes them hard. */
void count_eager_steps(const Attempt *attempt);

#endif
