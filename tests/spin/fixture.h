/* Small step systems, built by hand, and Spin's answers about them. */
#ifndef HUGOC_TESTS_SPIN_FIXTURE_H
#define HUGOC_TESTS_SPIN_FIXTURE_H

#include "src/engines/spin/spin.h"
#include "tests/support/support.h"

typedef struct {
  Arena *arena;
  System *system;
  ExprPool *pool;
  Query query;
  EngineOptions options;
  Scratch *scratch;  /* holds the temporary folder, which must end up empty */
  GStrv environment; /* to restore */
} Fixture;

typedef void SpinTest(Fixture *fixture);
/* The test is skipped without Spin. */
void add_spin_test(const char *path, SpinTest *test);

guint add_process(Fixture *fixture, const char *name, guint capacity);
guint add_variable(Fixture *fixture, Range range, gint32 initial);
/* The pointer lasts until the next action is added. */
Action *add_action(Fixture *fixture, guint process, const Expr *guard, const Stmt *body);
void add_goal(Fixture *fixture, Goal goal);
void add_state_goal(Fixture *fixture, const Expr *condition);
/* A new variable that an action of `process` counts from 0 up to `top`. */
guint add_counter(Fixture *fixture, guint process, gint32 top);
const Stmt *increment(Fixture *fixture, guint variable);
/* As expr_holds(), but with 2^200 nodes as a tree. */
const Expr *huge_holds(Fixture *fixture, guint variable, gint32 value);

/* Any error aborts. */
const Answer *solve(Fixture *fixture);
/* It must fail, with `code` and a message that contains `text`. */
void assert_refused(Fixture *fixture, int code, const char *text);
void assert_unknown(const Answer *answer, const char *reason);
void assert_found(const Answer *answer, guint steps);
void assert_absent(const Answer *answer);
/* "tcc" where it is installed, else "cc". */
const char *quick_compiler(void);
/* Writes an executable shell script, and returns its path. */
const char *add_program(Fixture *fixture, const char *name, const char *script);
void put_first_on_path(Fixture *fixture, const char *name, const char *script);

void add_promela_tests(void);
void add_search_tests(void);
void add_failure_tests(void);
void add_swarm_tests(void);
void add_trail_tests(void);

#endif
