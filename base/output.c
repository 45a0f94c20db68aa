/* A file is written beside its target and renamed over it. The static functions
 * return 0 or an errno value. */
#include "base/output.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40 };

static int write_all(int fd, const GString *contents) {
  for (gsize done = 0; done < contents->len;) {
    const gssize count = write(fd, contents->str + done, contents->len - done);
    if (count >= 0)
      done += (gsize)count;
    else if (errno != EINTR)
      return errno;
  }
  return 0;
}

static int write_stream(FILE *stream, const GString *contents) {
  return fflush(stream) == 0 ? write_all(fileno(stream), contents) : errno;
}

static int write_directly(const char *path, int flags, const GString *contents) {
  const int fd = open(path, O_WRONLY | O_CLOEXEC | flags, 0666);
  if (fd < 0)
    return errno;
  const int cause = write_all(fd, contents);
  return close(fd) != 0 && cause == 0 ? errno : cause;
}

/* Where a chain of symbolic links leads, even if nothing is there yet. */
static char *follow_links(const char *path) {
  char *target = g_strdup(path);
  for (guint i = 0; i < MAX_LINKS; i++) {
    g_autofree char *link = g_file_read_link(target, NULL);
    if (!link)
      break;
    g_autofree char *folder = g_path_get_dirname(target);
    g_free(target);
    target = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
  }
  return target;
}

static int replace(const char *path, const struct stat *old, const GString *contents) {
  if (old && access(path, W_OK) != 0)
    return errno;
  g_autofree char *target = follow_links(path);
  g_autofree char *folder = g_path_get_dirname(target);
  g_autofree char *draft = g_build_filename(folder, ".hugoc-XXXXXX", NULL);
  const int fd = g_mkstemp_full(draft, O_WRONLY | O_CLOEXEC, 0666);
  if (fd < 0)
    return errno;
  int cause = write_all(fd, contents);
  if (old) {
    (void)fchmod(fd, old->st_mode & 0777U);
    if (cause == 0 && fsync(fd) != 0 && errno != EINVAL)
      cause = errno;
  }
  if (close(fd) != 0 && cause == 0)
    cause = errno;
  if (cause == 0 && rename(draft, target) != 0)
    cause = errno;
  if (cause != 0)
    unlink(draft);
  return cause;
}

static bool is_file_of(FILE *stream, const struct stat *file) {
  struct stat status;
  return fstat(fileno(stream), &status) == 0 && status.st_dev == file->st_dev &&
         status.st_ino == file->st_ino;
}

static int write_named(const char *path, const GString *contents) {
  struct stat old;
  if (stat(path, &old) != 0)
    return errno == ENOENT ? replace(path, NULL, contents) : errno;
  /* Replacing a file that the shell has opened for us would lose what else goes there. */
  if (is_file_of(stdout, &old))
    return write_stream(stdout, contents);
  if (is_file_of(stderr, &old))
    return write_stream(stderr, contents);
  if (!S_ISREG(old.st_mode) || g_str_has_prefix(path, "/dev/fd/"))
    return write_directly(path, O_APPEND, contents);
  return replace(path, &old, contents);
}

static bool conclude(const char *name, int cause, GError **error) {
  if (cause != 0)
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_ENVIRONMENT, "cannot write %s: %s", name,
                g_strerror(cause));
  return cause == 0;
}

bool output_write(const char *path, const GString *contents, GError **error) {
  /* A pipe without a reader is an error like any other. Its signal is held, and then taken. */
  sigset_t broken_pipe;
  sigset_t usual;
  sigemptyset(&broken_pipe);
  sigaddset(&broken_pipe, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &broken_pipe, &usual);
  const bool is_standard = !path || g_str_equal(path, "-");
  const int cause = is_standard ? write_stream(stdout, contents) : write_named(path, contents);
  sigtimedwait(&broken_pipe, NULL, &(struct timespec){0});
  pthread_sigmask(SIG_SETMASK, &usual, NULL);
  return conclude(is_standard ? "standard output" : path, cause, error);
}

bool output_write_in_place(const char *path, const GString *contents, GError **error) {
  return conclude(path, write_directly(path, O_CREAT | O_TRUNC, contents), error);
}
