/* Tests of src/support/: other programs, private folders and output files. */
#include "base/error.h"
#include "base/output.h"
#include "base/subprocess.h"
#include "base/workspace.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define SCRIPT(text) ((const char *const[]){"sh", "-c", text, NULL})

static CommandResult run(Command command, Budget budget) {
  CommandResult result;
  g_autoptr(GError) error = NULL;
  command_run(&command, &budget, &result, &error);
  g_assert_no_error(error);
  return result;
}

/* A process that nobody has reaped yet counts as gone. */
static void assert_goes(long pid) {
  g_assert_cmpint(pid, >, 1);
  g_autofree char *path = g_strdup_printf("/proc/%ld/stat", pid);
  for (guint look = 0; look < 3000; look++) {
    g_autofree char *status = NULL;
    if (!g_file_get_contents(path, &status, NULL, NULL) || strstr(status, ") Z "))
      return;
    g_usleep(10000);
  }
  kill((pid_t)pid, SIGKILL);
  g_assert_not_reached();
}

static void test_streams(void) {
  g_auto(CommandResult) result =
      run((Command){.argv = SCRIPT("cat; echo oops >&2; exit 3"), .input = "in"}, (Budget){0});
  g_assert_cmpstr(result.output, ==, "in");
  g_assert_null(result.cut_short);
  g_autofree char *failure = command_failure("sh", &result);
  g_assert_cmpstr(failure, ==, "sh failed with status 3: oops");
}

static void test_missing(void) {
  const Command command = {.argv = (const char *const[]){"no such program", NULL}};
  g_auto(CommandResult) result = {0};
  g_autoptr(GError) error = NULL;
  g_assert_false(command_run(&command, &(Budget){0}, &result, &error));
  g_assert_error(error, HUGOC_ERROR, HUGOC_ERROR_MISSING_PROGRAM);
}

static void test_killed(void) {
  g_auto(CommandResult) result = run((Command){.argv = SCRIPT("kill -9 $$")}, (Budget){0});
  g_assert_cmpint(result.status, ==, -1);
  g_assert_nonnull(strstr(result.cut_short, "killed by signal 9"));
}

static void test_deadline(void) {
  g_auto(CommandResult) result =
      run((Command){.argv = SCRIPT("sleep 600")}, budget_within(&(Budget){0}, 0.05));
  g_assert_cmpstr(result.cut_short, ==, "the time limit was reached");
}

static bool cancel(G_GNUC_UNUSED const char *line, void *cancellable) {
  g_cancellable_cancel(cancellable);
  return true;
}

static void test_cancel(void) {
  g_autoptr(GCancellable) stop = g_cancellable_new();
  g_auto(CommandResult) result =
      run((Command){.argv = SCRIPT("sleep 600 & echo $!; wait"), .on_line = cancel, .data = stop},
          (Budget){.cancellable = stop});
  g_assert_cmpstr(result.cut_short, ==, "the search was interrupted");
  assert_goes(strtol(result.output, NULL, 10));
}

static void test_orphan(void) {
  g_auto(CommandResult) result = run((Command){.argv = SCRIPT("sleep 600 & echo $!")}, (Budget){0});
  g_assert_cmpint(result.status, ==, 0);
  assert_goes(strtol(result.output, NULL, 10));
}

/* With job control, a shell gives each job a group of its own, as GNU parallel does. */
static void test_orphan_in_another_group(void) {
  const char *const argv[] = {"bash", "-c", "set -m; sleep 600 & echo $!; kill -9 $$", NULL};
  g_auto(CommandResult) result = run((Command){.argv = argv, .stops_gently = true}, (Budget){0});
  assert_goes(strtol(result.output, NULL, 10));
}

static bool tell_and_die(const char *line, void *fd) {
  if (write(*(int *)fd, line, strlen(line)) > 0)
    (void)raise(SIGKILL);
  return false;
}

static void test_parent_dies(void) {
  int ends[2];
  g_assert_no_errno(pipe(ends));
  const pid_t parent = fork();
  if (parent == 0) {
    run((Command){.argv = SCRIPT("sleep 600 & echo $!; wait"),
                  .on_line = tell_and_die,
                  .data = &ends[1]},
        (Budget){0});
    _exit(1);
  }
  close(ends[1]);
  char grandchild[32] = {0};
  g_assert_cmpint(read(ends[0], grandchild, sizeof grandchild - 1), >, 0);
  close(ends[0]);
  waitpid(parent, NULL, 0);
  assert_goes(strtol(grandchild, NULL, 10));
}

static void test_memory_limit(void) {
  g_auto(CommandResult) result =
      run((Command){.argv = SCRIPT("ulimit -v")}, (Budget){.memory_mb = 100});
  g_assert_cmpstr(result.output, ==, "102400\n");
}

static void test_babble(void) {
  g_auto(CommandResult) result = run((Command){.argv = SCRIPT("cat /dev/zero")}, (Budget){0});
  g_assert_cmpstr(result.cut_short, ==, "the program printed too much");
}

static void assert_holds(const char *path, const char *expected) {
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_assert_cmpstr(text, ==, expected);
}

static void test_workspace(void) {
  g_autoptr(Workspace) outer = workspace_new(NULL, "outer", NULL);
  g_autoptr(GString) text = g_string_new("text");
  for (guint i = 0; i < 2; i++) {
    g_autoptr(Workspace) kept = workspace_new(workspace_directory(outer), "../a b", NULL);
    g_assert_true(workspace_write(kept, "file", text, NULL));
  }
  g_autofree char *second = workspace_path(outer, "___a_b-2/file");
  assert_holds(second, "text");

  Workspace *inner = workspace_new(NULL, "inner", NULL);
  g_autofree char *folder = g_strdup(workspace_directory(inner));
  g_autofree char *link = workspace_path(inner, "link");
  g_assert_no_errno(symlink(workspace_directory(outer), link));
  workspace_free(inner);
  g_assert_false(g_file_test(folder, G_FILE_TEST_EXISTS));
  assert_holds(second, "text");
}

static void test_output_through_link(void) {
  g_autoptr(Workspace) folder = workspace_new(NULL, "output", NULL);
  g_autofree char *file = workspace_path(folder, "file");
  g_autofree char *link = workspace_path(folder, "link");
  g_autoptr(GString) text = g_string_new("first");
  g_assert_no_errno(symlink("file", link));
  g_assert_true(output_write(link, text, NULL));
  g_assert_no_errno(g_chmod(file, 0600));
  g_assert_true(output_write(link, g_string_assign(text, "second"), NULL));
  assert_holds(file, "second");
  GStatBuf status;
  g_assert_no_errno(g_stat(file, &status));
  g_assert_cmpuint(status.st_mode & 0777U, ==, 0600);
}

/* A limit on the size of files stands for a full disk. */
static void test_output_on_full_disk(void) {
  g_autoptr(Workspace) folder = workspace_new(NULL, "output", NULL);
  g_autofree char *file = workspace_path(folder, "file");
  g_autoptr(GString) text = g_string_new("old");
  g_assert_true(output_write(file, text, NULL));

  struct rlimit usual;
  g_assert_no_errno(getrlimit(RLIMIT_FSIZE, &usual));
  (void)signal(SIGXFSZ, SIG_IGN);
  g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max}));
  g_autoptr(GError) error = NULL;
  output_write(file, g_string_assign(text, "new and longer"), &error);
  g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &usual));

  g_assert_error(error, HUGOC_ERROR, HUGOC_ERROR_ENVIRONMENT);
  assert_holds(file, "old");
  g_autoptr(GDir) entries = g_dir_open(workspace_directory(folder), 0, NULL);
  g_assert_cmpstr(g_dir_read_name(entries), ==, "file");
  g_assert_null(g_dir_read_name(entries));
}

static void test_output_to_closed_pipe(void) {
  int ends[2];
  g_assert_no_errno(pipe(ends));
  close(ends[0]);
  const int usual = dup(STDOUT_FILENO);
  (void)signal(SIGPIPE, SIG_DFL);
  g_assert_no_errno(fflush(stdout));
  g_assert_no_errno(dup2(ends[1], STDOUT_FILENO));
  g_autoptr(GString) text = g_string_new("unread");
  g_autoptr(GError) error = NULL;
  output_write(NULL, text, &error);
  dup2(usual, STDOUT_FILENO);
  close(usual);
  close(ends[1]);
  g_assert_error(error, HUGOC_ERROR, HUGOC_ERROR_ENVIRONMENT);
}

static void test_child_dies_of_closed_pipe(void) {
  (void)signal(SIGPIPE, SIG_IGN);
  g_auto(CommandResult) result = run((Command){.argv = SCRIPT("kill -PIPE $$")}, (Budget){0});
  (void)signal(SIGPIPE, SIG_DFL);
  g_assert_nonnull(result.cut_short);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/command/streams", test_streams);
  g_test_add_func("/command/missing", test_missing);
  g_test_add_func("/command/killed", test_killed);
  g_test_add_func("/command/deadline", test_deadline);
  g_test_add_func("/command/cancel", test_cancel);
  g_test_add_func("/command/orphan", test_orphan);
  g_test_add_func("/command/orphan-in-another-group", test_orphan_in_another_group);
  g_test_add_func("/command/parent-dies", test_parent_dies);
  g_test_add_func("/command/memory-limit", test_memory_limit);
  g_test_add_func("/command/babble", test_babble);
  g_test_add_func("/workspace/kept-and-removed", test_workspace);
  g_test_add_func("/output/through-link", test_output_through_link);
  g_test_add_func("/output/full-disk", test_output_on_full_disk);
  g_test_add_func("/output/closed-pipe", test_output_to_closed_pipe);
  g_test_add_func("/command/closed-pipe", test_child_dies_of_closed_pipe);
  return g_test_run();
}
