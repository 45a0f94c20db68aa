#include "src/console.h"

#include "src/report/report.h"

#include <poll.h>
#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

static void do_nothing(int number) { (void)number; }

/* Unlike SIG_IGN, a handler is not passed on to the programs that hugoc runs. */
void console_survive_closed_pipes(void) {
  const struct sigaction action = {.sa_handler = do_nothing, .sa_flags = SA_RESTART};
  sigaction(SIGPIPE, &action, NULL);
}

bool console_has_lost_reader(void) {
  struct pollfd output = {.fd = STDOUT_FILENO, .events = POLLOUT};
  return poll(&output, 1, 0) == 1 && ((guint)output.revents & (guint)(POLLERR | POLLHUP)) != 0;
}

static bool is_one_terminal(void) {
  struct stat output;
  struct stat errors;
  return isatty(STDOUT_FILENO) && fstat(STDOUT_FILENO, &output) == 0 &&
         fstat(STDERR_FILENO, &errors) == 0 && output.st_rdev == errors.st_rdev;
}

static bool is_doubt_too(const Diagnostic *warning, ResultList results) {
  FOR_EACH (const Result *result, results) {
    FOR_EACH (Doubt doubt, result->doubts) {
      if (!warning->is_assumption && doubt.place.line == warning->place.line &&
          g_strcmp0(doubt.place.file, warning->place.file) == 0)
        return true;
    }
  }
  return false;
}

void console_show_diagnostics(const Options *options, DiagnosticList all, guint first,
                              ResultList results) {
  g_autoptr(Arena) arena = arena_new();
  const bool shows_doubts = !options->json && !options->output && is_one_terminal();
  DiagnosticList folded = {0};
  DiagnosticList single = {0};
  for (guint i = first; i < all.len; i++) {
    Diagnostic *diagnostic = all.items[i];
    if (diagnostic->severity == SEVERITY_WARNING &&
        (options->quiet || (shows_doubts && is_doubt_too(diagnostic, results))))
      continue;
    /* Only what --describe lists may be folded, and it does not know what a check finds. */
    if (options->command != COMMAND_DESCRIBE && (results.len == 0 || diagnostic->is_assumption))
      LIST_PUSH(arena, folded, diagnostic);
    else
      LIST_PUSH(arena, single, diagnostic);
  }
  const TextStyle style = text_style_for(stderr);
  g_autoptr(GString) text = g_string_new("");
  report_folded_diagnostics(text, folded, &style);
  report_each_diagnostic(text, single, &style);
  (void)fputs(text->str, stderr);
}
