/* Programs that are missing, die or babble never give a verdict. */
#include "tests/spin/fixture.h"

#include "base/error.h"

#define SUMMARY(errors)                                                                            \
  "echo 'Full statespace search for:'\n"                                                           \
  "echo 'State-vector 20 byte, depth reached 9, errors: " errors "'\n"                             \
  "echo '        4 states, stored'\n"

/* A real search would find it. */
static void add_easy_goal(Fixture *fixture) {
  const guint count = add_counter(fixture, add_process(fixture, "p", 0), 2);
  add_state_goal(fixture, expr_holds(fixture->pool, count, 2));
}

/* A compiler that preprocesses as usual, and otherwise runs `script`. */
static void use_compiler(Fixture *fixture, const char *script) {
  const char *whole = arena_printf(fixture->arena, "case \"$*\" in *-E*) exec %s \"$@\";; esac\n%s",
                                   quick_compiler(), script);
  g_setenv("CC", add_program(fixture, "compiler", whole), TRUE);
}

static void use_pan(Fixture *fixture, const char *script) {
  use_compiler(fixture,
               arena_printf(fixture->arena, "cp '%s' pan", add_program(fixture, "pan", script)));
}

static void test_missing_programs(Fixture *fixture) {
  add_easy_goal(fixture);
  g_assert_true(spin_is_installed());
  g_setenv("CC", "no-such-compiler -O", TRUE);
  assert_refused(fixture, HUGOC_ERROR_MISSING_PROGRAM, "no-such-compiler");
  g_unsetenv("CC");
  g_autofree char *folder = scratch_path(fixture->scratch, "bin");
  g_setenv("PATH", folder, TRUE);
  assert_refused(fixture, HUGOC_ERROR_MISSING_PROGRAM, "Debian package spin");
  add_program(fixture, "spin", "exit 1");
  assert_refused(fixture, HUGOC_ERROR_MISSING_PROGRAM, "Debian package gcc");
  g_assert_false(spin_is_installed());
}

static void test_unwritable_folder(Fixture *fixture) {
  add_easy_goal(fixture);
  g_setenv("TMPDIR", add_program(fixture, "a-file", ""), TRUE);
  assert_refused(fixture, HUGOC_ERROR_ENVIRONMENT, "set TMPDIR");
}

static void test_bad_spin(Fixture *fixture) {
  add_easy_goal(fixture);
  g_autofree char *real = g_find_program_in_path("spin");
  put_first_on_path(fixture, "spin", "kill -9 $$");
  assert_unknown(solve(fixture), "spin was killed");
  add_program(fixture, "spin", "echo 'spin: Error: not enough memory'; exit 1");
  assert_unknown(solve(fixture), "not enough memory");
  add_program(fixture, "spin", "echo nonsense | tee pan.t pan.c");
  assert_unknown(solve(fixture), "did not write the verifier");
  /* On a full disk Spin leaves short files, and says nothing. */
  add_program(fixture, "spin",
              arena_printf(fixture->arena, "'%s' \"$@\"; echo 'int main(' >pan.c", real));
  assert_unknown(solve(fixture), "the C compiler failed");
  add_program(fixture, "spin", arena_printf(fixture->arena, "'%s' \"$@\"; : >pan.b", real));
  assert_unknown(solve(fixture), "did not write the verifier");
}

/* Nothing fits in the file by which hugoc looks for room. */
static void test_full_folder(Fixture *fixture) {
  add_easy_goal(fixture);
  use_compiler(fixture, "ln -s /dev/full room; exit 1");
  assert_unknown(solve(fixture), "no space left");
  use_pan(fixture, "ln -s /dev/full room; echo 'pan: error writing trailfile'");
  assert_unknown(solve(fixture), "no space left");
}

static void test_too_little_memory(Fixture *fixture) {
  add_easy_goal(fixture);
  fixture->options.budget.memory_mb = 1;
  assert_unknown(solve(fixture), "the memory limit is 1 MB");
}

static void test_long_compiler_command(Fixture *fixture) {
  add_easy_goal(fixture);
  g_setenv("CC", arena_printf(fixture->arena, "%s -DX=%0600d", quick_compiler(), 0), TRUE);
  assert_refused(fixture, HUGOC_ERROR_ENVIRONMENT, "CC is too long");
}

static void test_bad_compiler(Fixture *fixture) {
  add_easy_goal(fixture);
  use_compiler(fixture, "echo 'fatal error: No space left on device' >&2; exit 1");
  assert_unknown(solve(fixture), "No space left");
  use_compiler(fixture, "kill -9 $$");
  assert_unknown(solve(fixture), "killed");
  use_compiler(fixture, "exit 0");
  assert_unknown(solve(fixture), "left no pan");
}

static void test_broken_tcc(Fixture *fixture) {
  add_easy_goal(fixture);
  put_first_on_path(fixture, "tcc", "exit 1");
  assert_found(solve(fixture), 2);
}

static void test_bad_pan(Fixture *fixture) {
  static const struct {
    const char *script, *reason;
  } cases[] = {
      {"exit 0", "complete search"},
      {"echo 'all is well, errors: 0'", "complete search"},
      {SUMMARY("0") "kill -9 $$", "pan was killed"},
      {SUMMARY("0") "exit 3", "status 3"},
      {SUMMARY("1"), "complete search"},
      {SUMMARY("0") SUMMARY("0"), "complete search"},
      {"echo 'Warning: Search not completed'\n" SUMMARY("0"), "complete search"},
      {"echo 'pan: out of memory'\n" SUMMARY("0"), "memory limit"},
      {"echo 'pan: resizing hashtable to -w20.. pan: out of memory'\n" SUMMARY("0"),
       "memory limit"},
      {"echo 'pan: resizing hashtable to -w20.. pan: mishap'\n" SUMMARY("0"), "mishap"},
      {"echo 'error: max search depth too small'\n" SUMMARY("0"), "depth"},
      {"echo 'pan:1: invalid end state (at depth 3)'\n" SUMMARY("1"), "invalid end state"},
      {"echo 'pan:1: assertion violated g0_goal_seen'\n" SUMMARY("1"), "complete search"},
      {"echo 'pan:1: assertion violated g0_goal_seen'; echo 'pan: wrote t'; echo 1:0:0 "
       ">t\n" SUMMARY("1"),
       "trail cannot be used"},
  };
  add_easy_goal(fixture);
  /* The control: each case differs from this by its fault alone. */
  use_pan(fixture, SUMMARY("0"));
  assert_absent(solve(fixture));
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    use_pan(fixture, cases[i].script);
    assert_unknown(solve(fixture), cases[i].reason);
  }
}

static void test_time_limit(Fixture *fixture) {
  add_easy_goal(fixture);
  use_pan(fixture, SUMMARY("0") "sleep 600");
  fixture->options.budget = budget_within(&(Budget){0}, 0.3);
  assert_unknown(solve(fixture), "time limit");
}

/* The quick pan never ends, so only the optimised one can answer. */
static void test_optimised_build_takes_over(Fixture *fixture) {
  add_easy_goal(fixture);
  const char *slow = add_program(fixture, "pan", "while echo 'Depth= 1'; do sleep 0.05; done");
  use_compiler(fixture, arena_printf(fixture->arena,
                                     "case \"$*\" in *-O0*) cp '%s' pan;; *) %s \"$@\";; esac",
                                     slow, quick_compiler()));
  fixture->options.jobs = 2;
  assert_found(solve(fixture), 2);
}

void add_failure_tests(void) {
  add_spin_test("/programs/missing", test_missing_programs);
  add_spin_test("/programs/unwritable-folder", test_unwritable_folder);
  add_spin_test("/programs/bad-spin", test_bad_spin);
  add_spin_test("/programs/full-folder", test_full_folder);
  add_spin_test("/programs/too-little-memory", test_too_little_memory);
  add_spin_test("/programs/long-compiler-command", test_long_compiler_command);
  add_spin_test("/programs/bad-compiler", test_bad_compiler);
  add_spin_test("/programs/broken-tcc", test_broken_tcc);
  add_spin_test("/programs/bad-pan", test_bad_pan);
  add_spin_test("/programs/time-limit", test_time_limit);
  add_spin_test("/programs/optimised-build-takes-over", test_optimised_build_takes_over);
}
