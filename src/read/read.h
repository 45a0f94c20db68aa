/* Bytes in, uml/ out. */
#ifndef HUGOC_READ_READ_H
#define HUGOC_READ_READ_H

#include "src/read/source.h"

/* Adds the files, and those that they refer to, to `model`. Each is read once,
 * its format told by its content; "-" is standard input. `paths` ends with NULL. */
void read_files(UmlModel *model, const char *const *paths, Diagnostics *diagnostics);
/* The same, but a page with PlantUML keeps its Mermaid too. */
void read_files_with_mermaid(UmlModel *model, const char *const *paths, Diagnostics *diagnostics);
/* The same for one file that has been loaded, and outlives the model. */
void read_loaded(UmlModel *model, const Source *source, Diagnostics *diagnostics);

/* The same for one file that is in memory. No reference out of it is followed. */
void read_bytes(UmlModel *model, const char *name, GBytes *bytes, Diagnostics *diagnostics);

/* A page that has both PlantUML and Mermaid is of the first. */
typedef enum {
  SOURCE_UNKNOWN,
  SOURCE_XMI,
  SOURCE_UTE,
  SOURCE_PLANTUML,
  SOURCE_MERMAID
} SourceFormat;

SourceFormat source_format(const Source *source);

#endif
