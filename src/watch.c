/* It polls, since an editor may replace a file, and a mounted folder may send no events. */
#include "src/watch.h"

#include "base/error.h"
#include "src/review/paths.h"

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PAUSE_MICROSECONDS = 250000 };

/* It differs whenever a file has come, gone or been written. */
static char *fingerprint(const char *const *paths) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(Diagnostics) unheard = diagnostics_new(false);
  GString *text = g_string_new(NULL);
  const StringList files = review_paths(arena, paths, unheard);
  FOR_EACH (const char *file, files) {
    struct stat status;
    if (stat(file, &status) == 0)
      g_string_append_printf(text, "%s %ju %jd %jd.%ld\n", file, (uintmax_t)status.st_ino,
                             (intmax_t)status.st_size, (intmax_t)status.st_ctim.tv_sec,
                             status.st_ctim.tv_nsec);
  }
  return g_string_free(text, FALSE);
}

static void wait_for_change(const char *const *paths, const char *before) {
  for (;;) {
    g_usleep(PAUSE_MICROSECONDS);
    g_autofree char *now = fingerprint(paths);
    if (!g_str_equal(now, before))
      return;
  }
}

bool watch_and_fork(const char *const *paths, GError **error) {
  for (;;) {
    g_autofree char *before = fingerprint(paths);
    const pid_t child = fork();
    if (child == 0)
      return true;
    if (child < 0) {
      g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE, "cannot watch: %s", g_strerror(errno));
      return false;
    }
    while (waitpid(child, NULL, 0) < 0 && errno == EINTR)
      ;
    (void)fputs("hugoc: watching for changes; Ctrl-C ends it\n", stderr);
    wait_for_change(paths, before);
    (void)fputs("\n", stderr);
  }
}
