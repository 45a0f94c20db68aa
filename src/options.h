/* The command line. */
#ifndef HUGOC_OPTIONS_H
#define HUGOC_OPTIONS_H

#include "src/check/plan.h"
#include "src/play/simulate/runs.h"
#include "uml/resolve.h"

typedef enum {
  COMMAND_CHECK,
  COMMAND_HELP,
  COMMAND_VERSION,
  COMMAND_DESCRIBE,
  COMMAND_TRACES,
  COMMAND_TRAIL,
  COMMAND_EMIT,
  COMMAND_STEP,
  COMMAND_TESTS,
  COMMAND_LOG,
  COMMAND_REVIEW,
} MainCommand;

typedef enum {
  FORMAT_PROMELA,
  FORMAT_SMV,
  FORMAT_AIGER,
  FORMAT_DOT,
  FORMAT_PLANTUML,
  FORMAT_UPPAAL
} EmitFormat;

/* Lists end with NULL, and any string or list may be NULL. */
typedef struct {
  MainCommand command;
  EmitFormat format;
  const char *const *files;
  const char *const *invariants, *const *formulas;
  const char *trail, *output, *junit, *html, *runs;
  bool json, strict, quiet, fails_on_doubt;
  const char *tests, *log, *sarif;
  bool watches, reads_mermaid;
  bool writes_mermaid;      /* as --runs */
  guint review_kinds;       /* a bit for each CheckKind that --check names and src/review/ makes */
  SimulateOptions simulate; /* with no runs unless it is asked for */
  bool names_check;         /* some option chooses what to check */
  double time_limit;        /* seconds; 0 for none */
  UmlResolveOptions resolve;
  CheckOptions check;
} Options;

/* Strings live in `arena`. After an error, only `json` is of use. */
bool options_parse(Arena *arena, char **argv, Options *options, GError **error);

void options_write_help(GString *out);

#endif
