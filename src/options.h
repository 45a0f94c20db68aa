/* The command line. */
#ifndef HUGOC_OPTIONS_H
#define HUGOC_OPTIONS_H

#include "src/check/plan.h"
#include "uml/resolve.h"

typedef enum {
  COMMAND_CHECK,
  COMMAND_HELP,
  COMMAND_VERSION,
  COMMAND_DESCRIBE,
  COMMAND_TRACES,
  COMMAND_TRAIL,
  COMMAND_EMIT,
} MainCommand;

typedef enum { FORMAT_PROMELA, FORMAT_SMV, FORMAT_AIGER, FORMAT_DOT, FORMAT_PLANTUML } EmitFormat;

/* Lists end with NULL, and any string or list may be NULL. */
typedef struct {
  MainCommand command;
  EmitFormat format;
  const char *const *files;
  const char *const *invariants, *const *formulas;
  const char *trail, *output, *junit, *html, *runs;
  bool json, strict, quiet, fails_on_doubt;
  double time_limit; /* seconds; 0 for none */
  UmlResolveOptions resolve;
  CheckOptions check;
} Options;

/* Strings live in `arena`. After an error, only `json` is of use. */
bool options_parse(Arena *arena, char **argv, Options *options, GError **error);

void options_write_help(GString *out);

#endif
