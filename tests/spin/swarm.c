/* Swarms, here and through launchers. GNU parallel runs them on this host only. */
#include "tests/spin/fixture.h"

#include "base/error.h"

static void prepare(Fixture *fixture, gint32 sought, const char *launcher) {
  const guint count = add_counter(fixture, add_process(fixture, "p", 0), 5);
  const Expr *square = expr_binary(fixture->pool, OP_MULTIPLY, expr_variable(fixture->pool, count),
                                   expr_variable(fixture->pool, count));
  add_state_goal(fixture, expr_is(fixture->pool, square, sought));
  fixture->options.swarm = 3;
  fixture->options.jobs = 2;
  fixture->options.launcher = launcher;
  fixture->options.budget.memory_mb = 200;
  g_setenv("CC", quick_compiler(), TRUE);
}

/* GNU parallel may leave a file of its own behind when it is stopped, so it gets another folder. */
static const char *parallel_with(const Fixture *fixture, const char *options) {
  return arena_printf(fixture->arena, "parallel --plain --tmpdir '%s' %s", fixture->scratch->path,
                      options);
}

static void test_witness(Fixture *fixture) {
  prepare(fixture, 25, NULL);
  assert_found(solve(fixture), 5);
}

static void test_no_witness(Fixture *fixture) {
  prepare(fixture, 7, NULL);
  const Answer *answer = solve(fixture);
  assert_unknown(answer, "");
  g_assert_cmpstr(answer->reason, ==, "a swarm of 3 found no witness, which proves nothing");
}

/* Like srun, it runs its arguments with our standard input; and here in another folder. */
static void test_prefix_launcher(Fixture *fixture) {
  const char *launcher =
      add_program(fixture, "srun", "[ \"$1\" = -n1 ] && shift && cd / && \"$@\"");
  prepare(fixture, 25, arena_printf(fixture->arena, "'%s' -n1", launcher));
  assert_found(solve(fixture), 5);
}

/* Like srun --label with two tasks: each line has a tag, and the lines of the tasks alternate. */
static void test_tagged_lines(Fixture *fixture) {
  const char *launcher = add_program(
      fixture, "srun",
      "cd \"$(mktemp -d \"$0.XXXXXX\")\" && cat >job && \"$@\" <job | sed 's/^/0: /' >0 &&\n"
      "\"$@\" <job | sed 's/^/1: /' >1 && paste -d '\\n' 0 1");
  prepare(fixture, 25, arena_printf(fixture->arena, "'%s'", launcher));
  assert_found(solve(fixture), 5);
}

static void test_parallel_tags(Fixture *fixture) {
  if (!test_has_program("parallel"))
    return;
  prepare(fixture, 25, parallel_with(fixture, "--tagstring job{#} --line-buffer"));
  assert_found(solve(fixture), 5);
}

static void test_bad_launcher(Fixture *fixture) {
  prepare(fixture, 25, "no-such-launcher -x");
  assert_refused(fixture, HUGOC_ERROR_MISSING_PROGRAM, "no-such-launcher");
  fixture->options.launcher = "'unclosed";
  assert_refused(fixture, HUGOC_ERROR_USAGE, "no command");
  fixture->options.launcher = "false";
  assert_unknown(solve(fixture), "3 of its jobs did not finish");
  fixture->options.launcher = add_program(fixture, "poor", "echo 'pan: out of memory'");
  assert_unknown(solve(fixture), "(the memory limit was reached)");
  fixture->options.launcher =
      add_program(fixture, "babbler", "printf 'hugoc: trail\\nnonsense\\nhugoc: end of trail\\n'");
  assert_unknown(solve(fixture), "trail cannot be used: line 1");
}

/* A job's last command before pan is chmod. This one kills the first job that gets there. */
static bool prepare_dying_job(Fixture *fixture, gint32 sought) {
  if (!test_has_program("parallel"))
    return false;
  prepare(fixture, sought, parallel_with(fixture, "-j1"));
  g_autofree char *real = g_find_program_in_path("chmod");
  const char *script =
      arena_printf(fixture->arena, "mkdir '%s/died' 2>/dev/null && kill -9 $PPID\nexec '%s' \"$@\"",
                   fixture->scratch->path, real);
  put_first_on_path(fixture, "chmod", script);
  return true;
}

static void test_parallel_outlives_a_job(Fixture *fixture) {
  if (!prepare_dying_job(fixture, 25))
    return;
  assert_found(solve(fixture), 5);
  g_autofree char *sign = scratch_path(fixture->scratch, "died");
  g_assert_true(g_file_test(sign, G_FILE_TEST_EXISTS));
}

static void test_parallel_reports_a_lost_job(Fixture *fixture) {
  if (prepare_dying_job(fixture, 7))
    assert_unknown(solve(fixture), "1 of its jobs did not finish");
}

/* When its connection is lost, GNU parallel sends a job SIGTERM again and again. */
static void test_job_cleans_up_under_signals(Fixture *fixture) {
  prepare(fixture, 7, NULL);
  g_autofree char *real = g_find_program_in_path("rm");
  g_autofree char *sign = scratch_path(fixture->scratch, "cleaned");
  put_first_on_path(fixture, "chmod", "kill $PPID");
  put_first_on_path(
      fixture, "rm",
      arena_printf(fixture->arena, "kill $PPID $$\n'%s' \"$@\" && : >'%s'", real, sign));
  assert_unknown(solve(fixture), "3 of its jobs did not finish");
  g_assert_true(g_file_test(sign, G_FILE_TEST_EXISTS));
}

void add_swarm_tests(void) {
  add_spin_test("/swarm/job-cleans-up-under-signals", test_job_cleans_up_under_signals);
  add_spin_test("/swarm/witness", test_witness);
  add_spin_test("/swarm/no-witness", test_no_witness);
  add_spin_test("/swarm/prefix-launcher", test_prefix_launcher);
  add_spin_test("/swarm/tagged-lines", test_tagged_lines);
  add_spin_test("/swarm/parallel-tags", test_parallel_tags);
  add_spin_test("/swarm/bad-launcher", test_bad_launcher);
  add_spin_test("/swarm/parallel-outlives-a-job", test_parallel_outlives_a_job);
  add_spin_test("/swarm/parallel-reports-a-lost-job", test_parallel_reports_a_lost_job);
}
