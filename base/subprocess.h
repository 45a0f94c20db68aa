/* Runs another program within a budget, with no shell. It and all its children
 * are gone when the call returns, and they die with hugoc. They are stopped while the
 * budget is paused. Thread-safe. */
#ifndef HUGOC_BASE_SUBPROCESS_H
#define HUGOC_BASE_SUBPROCESS_H

#include "base/budget.h"

#include <stdbool.h>

typedef struct {
  const char *const *argv; /* argv[0] is looked up on PATH */
  const char *directory;   /* its working and temporary folder; NULL for ours */
  const char *input;       /* standard input; NULL for none */
  /* Optional: told each line of `output` as it comes. Returning false stops the program. */
  bool (*on_line)(const char *line, void *data);
  void *data;
  /* It has jobs elsewhere to end, so it gets SIGTERM and a moment before SIGKILL. */
  bool stops_gently;
} Command;

typedef struct {
  char *output, *errors;  /* never NULL */
  int status;             /* of exit; -1 if it did not exit */
  char *cut_short;        /* why it was stopped, or what killed it; else NULL */
  guint64 tight_limit_mb; /* the memory limit, if that may be why it failed; else 0 */
} CommandResult;

/* Its absolute path, which holds in any folder; NULL if it is not on PATH. Free it. */
char *program_find(const char *name);

/* False only if it could not be started: HUGOC_ERROR_MISSING_PROGRAM if there is no
 * such program. One that prints more than 64 MB is cut short. */
bool command_run(const Command *command, const Budget *budget, CommandResult *result,
                 GError **error);
void command_result_clear(CommandResult *result);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CommandResult, command_result_clear)

/* Why a program did not end with status 0, with the last thing it said: "cc failed
 * with status 1: No space left on device". NULL if it did end so. */
char *command_failure(const char *program, const CommandResult *result);

#endif
