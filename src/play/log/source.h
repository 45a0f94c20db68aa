/* Reads a file or standard input line by line, in constant memory. */
#ifndef HUGOC_PLAY_LOG_SOURCE_H
#define HUGOC_PLAY_LOG_SOURCE_H

#include "base/budget.h"

typedef struct LogSource LogSource;

/* `path` may be "-". With `is_read_twice`, a pipe is copied to a temporary file on the way. */
LogSource *log_source_open(const char *path, bool is_read_twice, const Budget *budget,
                           GError **error);
void log_source_free(LogSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(LogSource, log_source_free)

enum { LONGEST_LOG_LINE = 1 << 20 };

typedef enum { READ_LINE, READ_TOO_LONG, READ_END, READ_STOPPED, READ_FAILED } ReadStatus;

/* The line has no end mark, and is the caller's to change until the next call. READ_STOPPED means
 * that the budget is exhausted, and READ_FAILED sets `error`. */
ReadStatus log_source_next(LogSource *source, char **line, gsize *length, GError **error);
bool log_source_rewind(LogSource *source, GError **error);

#endif
