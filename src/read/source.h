/* A file as text: read within the bounds, unpacked if it is an archive, and decoded. */
#ifndef HUGOC_READ_SOURCE_H
#define HUGOC_READ_SOURCE_H

#include "base/diagnostics.h"
#include "uml/model.h"

typedef struct {
  const char *label; /* for places: the path, or "path(member)" */
  char *text;        /* UTF-8 with "\n" line ends and no byte-order mark */
} SourceText;

typedef struct {
  const char *path; /* "<stdin>" for standard input */
  GArray *texts;    /* of SourceText: one, or each model in an archive */
} Source;

/* The same for every path to one file. NULL if there is no such file. */
char *source_identity(const char *path);

/* Whether it is a regular file with something in it. The kernel's files, on which reading can
 * wait for ever, pass for regular ones but have no size. */
bool source_may_be_referred_to(const char *path);

/* "-" is standard input. NULL after an error. Paths and labels go into the model's arena. */
Source *source_load(UmlModel *model, const char *path, Diagnostics *diagnostics);
Source *source_from_bytes(Arena *arena, const char *path, GBytes *bytes, Diagnostics *diagnostics);
void source_free(Source *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Source, source_free)

#endif
