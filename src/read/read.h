/* Bytes in, uml/ out. */
#ifndef HUGOC_READ_READ_H
#define HUGOC_READ_READ_H

#include "uml/model.h"

/* Adds the files, and those that they refer to, to `model`. Each is read once,
 * its format told by its content; "-" is standard input. `paths` ends with NULL. */
void read_files(UmlModel *model, const char *const *paths, Diagnostics *diagnostics);

/* The same for one file that is in memory. No reference out of it is followed. */
void read_bytes(UmlModel *model, const char *name, GBytes *bytes, Diagnostics *diagnostics);

#endif
