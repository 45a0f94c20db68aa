/* The command line: what it refuses, which files it spares, and how it ends when told to. */
#include "tests/support/support.h"

#define MACHINE "[*] --> A\nA --> A : after(1)\n"

static const char *const files[][2] = {
    {"design.puml", "@startuml\n!include part.txt\n@enduml\n"},
    {"part.txt", MACHINE},
    {"other.puml", "@startuml\n" MACHINE "@enduml\n"},
    {"faulty.puml", "@startuml\n!include absent.txt\n@enduml\n"},
    {"old.txt", "an earlier report"},
};

typedef struct {
  const char *arguments; /* separated by blanks */
  const char *message;
} Refusal;

static const Refusal refusals[] = {
    {"--quiet", "no input file"},
    {"--nonsense design.puml", "--nonsense"},
    {"--spin --bmc design.puml", "name only one engine"},
    {"--open --closed design.puml", "only one of --open and --closed"},
    {"--describe --traces design.puml", "give only one of"},
    {"--describe --html new.html design.puml", "cannot go with --describe"},
    {"--launcher srun design.puml", "--swarm N, which is missing"},
    {"--queue-size 0 design.puml", "from 1 to 10000, not '0'"},
    {"--time-limit soon design.puml", "a positive number of seconds, not 'soon'"},
    {"--check deadlock, design.puml", "--check takes one of"},
    {"--scenario none design.puml", "there is no scenario 'none'"},
    {"-o design.puml ./design.puml", "'design.puml' is an input"},
    {"--runs part.txt design.puml", "'part.txt' is an input"},
    {"--junit part.txt design.puml faulty.puml", "'part.txt' is an input"},
    {"--emit plantuml -o part.txt design.puml", "'part.txt' is an input"},
    {"--trail old.txt -o old.txt design.puml", "'old.txt' is an input"},
    {"--html other.puml design.puml", "'other.puml' looks like a model"},
    {"--html new.txt --junit ./new.txt design.puml", "is named for two reports"},
    {"-o old.txt faulty.puml", "absent.txt"},
    {"--json -o old.txt faulty.puml", "absent.txt"},
    {"--html old.txt faulty.puml", "absent.txt"},
    {"-o absent/report.txt design.puml", "cannot write absent/report.txt"},
};

static void test_refusal(const void *data) {
  const Refusal *refusal = data;
  g_autoptr(Scratch) scratch = scratch_new();
  for (gsize i = 0; i < G_N_ELEMENTS(files); i++)
    scratch_write(scratch, files[i][0], files[i][1]);
  g_auto(GStrv) arguments = g_strsplit(refusal->arguments, " ", -1);
  g_autoptr(TestOutcome) outcome = test_run(
      &(Invocation){.arguments = (const char *const *)arguments, .directory = scratch->path});
  expect_status(outcome, 2);
  expect_errors(outcome, refusal->message);
  g_auto(GStrv) left = test_list_folder(scratch->path, "");
  g_assert_cmpuint(g_strv_length(left), ==, G_N_ELEMENTS(files));
  for (gsize i = 0; i < G_N_ELEMENTS(files); i++) {
    g_autofree char *path = scratch_path(scratch, files[i][0]);
    g_autofree char *text = test_read_file(path);
    g_assert_cmpstr(text, ==, files[i][1]);
  }
}

/* The program that hugoc waits for sends the signal, so that it comes during the search. */
static void test_signal(const void *name) {
  g_autoptr(Scratch) programs = scratch_new();
  g_autoptr(Scratch) temporary = scratch_new();
  g_autofree char *script =
      g_strdup_printf("#!/bin/sh\nkill -%s $PPID\nexec sleep 1000\n", (const char *)name);
  scratch_write(programs, "berkeley-abc", script);
  g_autofree char *path = g_strconcat("PATH=", programs->path, ":", g_getenv("PATH"), NULL);
  g_autofree char *folder = g_strconcat("TMPDIR=", temporary->path, NULL);
  g_autoptr(TestOutcome) outcome =
      test_run(&(Invocation){.arguments = STRINGS("--pdr", "--check", "deadlock", "--json", "-"),
                             .input = "@startuml\n[*] --> A\nA --> B : after(1)\n@enduml\n",
                             .environment = STRINGS(path, folder)});
  expect_status(outcome, 3);
  expect_output(outcome, "the search was interrupted");
  g_auto(GStrv) left = test_list_folder(temporary->path, "");
  g_assert_null(left[0]);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  for (guint i = 0; i < G_N_ELEMENTS(refusals); i++) {
    g_autofree char *path = g_strdup_printf("/command/refusal/%u", i);
    g_test_add_data_func(path, &refusals[i], test_refusal);
  }
  g_test_add_data_func("/command/interrupt", "INT", test_signal);
  g_test_add_data_func("/command/terminate", "TERM", test_signal);
  return g_test_run();
}
