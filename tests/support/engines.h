/* The ways of running hugoc that tests compare, each under a short name. */
#ifndef HUGOC_TESTS_SUPPORT_ENGINES_H
#define HUGOC_TESTS_SUPPORT_ENGINES_H

#include "tests/support/support.h"

typedef struct {
  const char *name; /* the variants of an engine have its name, then a hyphen */
  const char *options[6];
  const char *program;    /* that it needs, or NULL */
  bool is_bounded;        /* it takes --bound */
  bool grows_queues;      /* the random test gives it no --queue-size */
  bool may_give_up;       /* unknown is a fair answer, even on a small design */
  bool counts_all_states; /* it stores every configuration */
  bool finds_shortest;    /* the run of a built-in check is a shortest one */
} TestEngine;

/* All of them, up to one without a name. */
const TestEngine *test_engines(void);
/* An unknown name aborts. */
const TestEngine *test_engine_named(const char *name);
bool test_engine_is_installed(const TestEngine *engine);
/* Runs hugoc with its options, with `bound` if it takes one, and with `arguments`.
 * `input` may be NULL. */
TestOutcome *test_engine_run(const TestEngine *engine, guint bound, const char *const *arguments,
                             const char *input);

#endif
