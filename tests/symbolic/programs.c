/* ABC and NuSMV missing, dying or talking nonsense never give a verdict. */
#include "tests/symbolic/suite.h"

static const char design[] = "@startuml\n[*] --> A\nA --> B : after(1)\n@enduml\n";

typedef struct {
  const char *name;
  const char *engine, *program;
  const char *script;
  const char *reason;
} Fake;

#define NUSMV_SAYS(text) "echo hugoc-checks-0; echo '" text "'; echo hugoc-checks-end"

static const Fake fakes[] = {
    {"abc-silent", "--pdr", "abc", "echo Property proved.", "ABC ended without a verdict"},
    {"abc-killed", "--pdr", "berkeley-abc", "kill -KILL $$", "killed"},
    {"abc-fails", "--pdr", "berkeley-abc", "echo no memory >&2; exit 3", "status 3: no memory"},
    {"abc-babbles", "--pdr", "berkeley-abc", "echo snl_WHAT 9 x >\"${3##* }\"",
     "ABC ended without a verdict"},
    {"abc-lies", "--pdr", "berkeley-abc", "printf 'snl_SAT 0 x\\n0\\n0000\\n' >\"${3##* }\"",
     "no witness"},
    {"nusmv-babbles", "--nusmv", "nuXmv", NUSMV_SAYS("-- invariant another is true"),
     "without a verdict"},
    {"nusmv-killed", "--nusmv", "NuSMV", "kill -KILL $$", "killed"},
    {"nusmv-fails", "--nusmv", "NuSMV",
     "printf \"Out of nodes\\n####\\naborting 'source check.cmd'\\n\" >&2; exit 1",
     "status 1: Out of nodes"},
    {"nusmv-lies", "--nusmv", "NuSMV", NUSMV_SAYS("<counter-example><node><value>"), "no witness"},
};

/* With nothing on PATH but what `scratch` holds. */
static TestOutcome *run_alone(const Scratch *scratch, const char *engine) {
  g_autofree char *path = g_strconcat("PATH=", scratch->path, NULL);
  return test_run(&(Invocation){
      .arguments = STRINGS(engine, "--check", "deadlock", "--queue-size", "1", "--json", "-"),
      .input = design,
      .environment = STRINGS(path, "HUGOC_NUSMV")});
}

static void test_fake(gconstpointer data) {
  const Fake *fake = data;
  g_autoptr(Scratch) scratch = scratch_new();
  g_autofree char *script = g_strconcat("#!/bin/sh\n", fake->script, "\n", NULL);
  scratch_write(scratch, fake->program, script);
  g_autoptr(TestOutcome) outcome = run_alone(scratch, fake->engine);
  expect_status(outcome, 3);
  expect_verdict(outcome, "deadlock", "unknown");
  expect_output(outcome, fake->reason);
}

static void test_missing(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  g_autoptr(TestOutcome) abc = run_alone(scratch, "--pdr");
  expect_status(abc, 2);
  expect_errors(abc, "berkeley-abc");
  g_autoptr(TestOutcome) nusmv = run_alone(scratch, "--nusmv");
  expect_status(nusmv, 2);
  expect_errors(nusmv, "HUGOC_NUSMV");
}

static void expect_nusmv_steps(const char *option, const char *steps) {
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "NuSMV", "#!/bin/sh\nread -r line <model.smv; echo \"$line\"; exit 1\n");
  g_autofree char *program = g_strconcat("HUGOC_NUSMV=", scratch->path, "/NuSMV", NULL);
  g_autoptr(TestOutcome) outcome = test_run(
      &(Invocation){.arguments = STRINGS("--nusmv", "--check=deadlock", "--json", "-", option),
                    .input = design,
                    .environment = STRINGS(program)});
  expect_output(outcome, steps);
}

static void test_nusmv_steps(void) {
  expect_nusmv_steps(NULL, "(interleaving)");
  expect_nusmv_steps("--bound=3", "(dynamic exists-steps)");
}

/* This ABC proves the check, and cannot tell whether a queue fills up. None does, but there are
 * too many states to see that. */
static void test_full_queue_is_not_guessed(void) {
  g_autoptr(Scratch) scratch = scratch_new();
  scratch_write(scratch, "abc",
                "#!/bin/sh\n[ -d \"$0.asked\" ] && exit 1\n/bin/mkdir \"$0.asked\"\n"
                "echo snl_UNSAT 0 x >\"${3##* }\"\n");
  g_autofree char *path = g_strconcat("PATH=", scratch->path, NULL);
  g_autoptr(TestOutcome) outcome = test_run(&(Invocation){
      .arguments = STRINGS("--pdr", "--closed", "--no-reduce", "--check=assert", "--queue-size=1",
                           "--json", "-"),
      .input = "@startuml\nclass M {\n n : int\n}\n@enduml\n@startuml M\n[*] --> A : / this.go()\n"
               "A --> B : go / n = n + 2; assert n != 1\nB --> A : / this.go()\n@enduml\n",
      .environment = STRINGS(path)});
  if (expect_verdict(outcome, "assert", "holds"))
    g_assert_false(json_object_get_boolean_member(outcome_result(outcome, "assert"), "bounded"));
}

void add_program_tests(void) {
  g_test_add_func("/symbolic/programs/nusmv-steps", test_nusmv_steps);
  g_test_add_func("/symbolic/programs/full-queue-is-not-guessed", test_full_queue_is_not_guessed);
  g_test_add_func("/symbolic/programs/missing", test_missing);
  for (guint i = 0; i < G_N_ELEMENTS(fakes); i++) {
    g_autofree char *path = g_strconcat("/symbolic/programs/", fakes[i].name, NULL);
    g_test_add_data_func(path, &fakes[i], test_fake);
  }
}
