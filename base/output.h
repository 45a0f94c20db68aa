/* Writes files, and notices when that fails. */
#ifndef HUGOC_BASE_OUTPUT_H
#define HUGOC_BASE_OUTPUT_H

#include <glib.h>
#include <stdbool.h>

/* Writes to `path`, or to standard output if that is NULL or "-". A regular file
 * is replaced only by a whole one, and keeps its permissions and the symbolic
 * links to it. A device, a pipe or a name like /dev/stdout is written directly. */
bool output_write(const char *path, const GString *contents, GError **error);

/* For scratch files, where a failure may leave a part. */
bool output_write_in_place(const char *path, const GString *contents, GError **error);

#endif
