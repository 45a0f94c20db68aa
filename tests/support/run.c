/* Runs a program as a user would, and keeps all that it did. */
#include "tests/support/support.h"

#include <unistd.h>

enum { DEFAULT_SECONDS = 120, SIGNAL_STATUS = 128 };

char *test_hugoc_path(void) {
  const char *chosen = g_getenv("HUGOC");
  return chosen ? g_canonicalize_filename(chosen, NULL) : test_build_path("hugoc");
}

static GStrv build_argv(const Invocation *invocation) {
  g_autofree char *hugoc = test_hugoc_path();
  g_autoptr(GStrvBuilder) argv = g_strv_builder_new();
  g_strv_builder_add(argv, invocation->program ? invocation->program : hugoc);
  if (invocation->arguments)
    g_strv_builder_addv(argv, (const char **)invocation->arguments);
  return g_strv_builder_end(argv);
}

static char *spell_command(char *const *argv) {
  GString *command = g_string_new(NULL);
  for (char *const *word = argv; *word; word++) {
    bool is_plain = g_regex_match_simple("^[-\\w/.,=]+$", *word, 0, 0);
    g_autofree char *spelt = is_plain ? g_strdup(*word) : g_shell_quote(*word);
    g_string_append_printf(command, "%s%s", word == argv ? "" : " ", spelt);
  }
  return g_string_free(command, FALSE);
}

static void change_environment(GSubprocessLauncher *launcher, const char *const *changes) {
  for (; changes && *changes; changes++) {
    g_auto(GStrv) parts = g_strsplit(*changes, "=", 2);
    if (parts[1])
      g_subprocess_launcher_setenv(launcher, parts[0], parts[1], TRUE);
    else
      g_subprocess_launcher_unsetenv(launcher, parts[0]);
  }
}

/* An alarm outlives exec, so a program that hangs is ended by SIGALRM. */
static void set_alarm(void *seconds) { alarm(*(const guint *)seconds); }

static char *bytes_to_text(GBytes *bytes) {
  gsize size = 0;
  const char *data = g_bytes_get_data(bytes, &size);
  return g_strndup(data ? data : "", size);
}

static JsonNode *parse_object(const char *text) {
  return text[0] == '{' ? json_from_string(text, NULL) : NULL;
}

static TestOutcome *run_in(const Invocation *invocation, const char *directory) {
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                                G_SUBPROCESS_FLAGS_STDERR_PIPE);
  guint seconds = invocation->seconds ? invocation->seconds : DEFAULT_SECONDS;
  g_subprocess_launcher_set_cwd(launcher, directory);
  g_subprocess_launcher_set_child_setup(launcher, set_alarm, &seconds, NULL);
  change_environment(launcher, invocation->environment);

  g_autoptr(GError) error = NULL;
  g_auto(GStrv) argv = build_argv(invocation);
  g_autoptr(GSubprocess) process =
      g_subprocess_launcher_spawnv(launcher, (const char *const *)argv, &error);
  g_assert_no_error(error);

  const char *text = invocation->input ? invocation->input : "";
  g_autoptr(GBytes) input = g_bytes_new(text, strlen(text));
  g_autoptr(GBytes) output = NULL;
  g_autoptr(GBytes) errors = NULL;
  g_subprocess_communicate(process, input, NULL, &output, &errors, &error);
  g_assert_no_error(error);

  TestOutcome *outcome = g_new0(TestOutcome, 1);
  outcome->command = spell_command(argv);
  outcome->status = g_subprocess_get_if_exited(process)
                        ? g_subprocess_get_exit_status(process)
                        : SIGNAL_STATUS + g_subprocess_get_term_sig(process);
  outcome->output = bytes_to_text(output);
  outcome->errors = bytes_to_text(errors);
  outcome->json = parse_object(outcome->output);
  return outcome;
}

TestOutcome *test_run(const Invocation *invocation) {
  if (invocation->directory)
    return run_in(invocation, invocation->directory);
  g_autoptr(Scratch) scratch = scratch_new();
  TestOutcome *outcome = run_in(invocation, scratch->path);
  g_auto(GStrv) left = test_list_folder(scratch->path, "");
  outcome_expect(outcome, !left[0], "it left %s in its working directory", left[0] ? left[0] : "");
  return outcome;
}

void outcome_free(TestOutcome *outcome) {
  g_free(outcome->command);
  g_free(outcome->output);
  g_free(outcome->errors);
  g_clear_pointer(&outcome->json, json_node_unref);
  g_free(outcome);
}
