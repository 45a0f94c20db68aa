#include "src/play/log/source.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK = 1 << 16, PATIENCE_MS = 100 };

struct LogSource {
  const char *path;
  const Budget *budget;
  int fd;
  int copy;     /* of what was read from a pipe; else -1 */
  off_t origin; /* where reading began */
  gsize start, end;
  bool has_ended;
  char buffer[LONGEST_LOG_LINE + CHUNK + 1];
};

static bool fail(const LogSource *source, const char *deed, GError **error) {
  g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE, "cannot %s the log '%s': %s", deed,
              source->path, g_strerror(errno));
  return false;
}

LogSource *log_source_open(const char *path, bool is_read_twice, const Budget *budget,
                           GError **error) {
  g_autoptr(LogSource) source = g_new0(LogSource, 1);
  source->path = path;
  source->budget = budget;
  source->copy = -1;
  source->fd = g_str_equal(path, "-") ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
  if (source->fd < 0) {
    fail(source, "open", error);
    return NULL;
  }
  source->origin = lseek(source->fd, 0, SEEK_CUR);
  if (is_read_twice && source->origin < 0) {
    g_autofree char *name = NULL;
    source->copy = g_file_open_tmp("hugoc-log-XXXXXX", &name, error);
    if (source->copy < 0)
      return NULL;
    unlink(name);
  }
  return g_steal_pointer(&source);
}

void log_source_free(LogSource *source) {
  if (source->fd >= 0)
    close(source->fd);
  if (source->copy >= 0)
    close(source->copy);
  g_free(source);
}

static bool keep_copy(const LogSource *source, const char *bytes, gssize count, GError **error) {
  while (source->copy >= 0 && count > 0) {
    const gssize written = write(source->copy, bytes, (gsize)count);
    if (written < 0)
      return fail(source, "make a temporary copy of", error);
    bytes += written;
    count -= written;
  }
  return true;
}

/* A silent pipe must not outlast the budget, so it may come back with nothing new. */
static bool fill(LogSource *source, GError **error) {
  memmove(source->buffer, source->buffer + source->start, source->end - source->start);
  source->end -= source->start;
  source->start = 0;
  if (poll(&(struct pollfd){source->fd, POLLIN, 0}, 1, PATIENCE_MS) <= 0)
    return true;
  char *room = source->buffer + source->end;
  const gssize count = read(source->fd, room, CHUNK);
  if (count < 0)
    return errno == EINTR || errno == EAGAIN || fail(source, "read", error);
  source->end += (gsize)count;
  source->has_ended = count == 0;
  return keep_copy(source, room, count, error);
}

ReadStatus log_source_next(LogSource *source, char **line, gsize *length, GError **error) {
  for (;;) {
    *line = source->buffer + source->start;
    const gsize held = source->end - source->start;
    const char *mark = memchr(*line, '\n', held);
    *length = mark ? (gsize)(mark - *line) : held;
    if (*length > LONGEST_LOG_LINE)
      return READ_TOO_LONG;
    if (mark || (source->has_ended && held > 0)) {
      (*line)[*length] = '\0';
      source->start += *length + (mark != NULL);
      return READ_LINE;
    }
    if (source->has_ended)
      return READ_END;
    if (budget_exhausted(source->budget))
      return READ_STOPPED;
    if (!fill(source, error))
      return READ_FAILED;
  }
}

bool log_source_rewind(LogSource *source, GError **error) {
  if (source->copy >= 0) {
    close(source->fd);
    source->fd = source->copy;
    source->copy = -1;
    source->origin = 0;
  }
  source->start = source->end = 0;
  source->has_ended = false;
  return lseek(source->fd, source->origin, SEEK_SET) >= 0 || fail(source, "read again", error);
}
