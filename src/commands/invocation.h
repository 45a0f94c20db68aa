/* One run of the program, and what its commands share. A command returns false after an error,
 * which is in `error` or among the diagnostics. */
#ifndef HUGOC_COMMANDS_INVOCATION_H
#define HUGOC_COMMANDS_INVOCATION_H

#include "src/options.h"
#include "src/report/report.h"
#include "src/review/review.h"

typedef struct {
  Arena *arena;
  Options options;
  UmlModel *model;
  Diagnostics *diagnostics;
  guint diagnostics_shown;
  ResultList results;
  const Review *review;           /* of --review, which has no one model */
  GString *out;                   /* for standard output, or -o */
  bool is_incomplete, is_refuted; /* of a command that has no results */
} Invocation;

/* Those that have not been shown yet. */
void show_diagnostics(Invocation *invocation);
/* Properties that are typed, not drawn. `texts` ends with NULL, or is NULL. */
void add_properties(UmlModel *model, const char *option, const char *const *texts,
                    UmlPropertyKind kind);
/* Only the form of the error message is left of what was asked for. */
void drop_options(Invocation *invocation);
void read_input(const Options *options, UmlModel *model, Diagnostics *diagnostics);
/* Reads and resolves it. */
bool load_model(Invocation *invocation, GError **error);
/* Turns `error`, if it is set, into a diagnostic. */
void note_error(const Invocation *invocation, GError **error);
TextStyle style_of_output(const Options *options);

#endif
