/* --step: the user takes a design through a run, by commands on standard input. */
#ifndef HUGOC_PLAY_SESSION_SESSION_H
#define HUGOC_PLAY_SESSION_SESSION_H

#include "src/check/plan.h"

typedef struct {
  const CheckOptions *check;
  bool starts_with_check; /* the command line names one */
  guint32 seed;
  double time_limit; /* of each command; 0 for none */
  /* Reads and resolves the files again, with `condition` as their last property. The caller frees
   * the model, which is of no use after an error. */
  UmlModel *(*reread)(const char *condition, Diagnostics *diagnostics, void *data);
  /* Whether scenarios may be written there. */
  bool (*may_write)(const char *path, void *data, GError **error);
  void *data;
} SessionOptions;

/* Writes to standard output as it goes. Where the commands are not typed, it ends at the first that
 * is wrong, with an error among the diagnostics. Returns whether each `until` and `check` found
 * what it looked for. */
bool run_session(Arena *arena, const UmlModel *model, const SessionOptions *options,
                 Diagnostics *diagnostics);

#endif
