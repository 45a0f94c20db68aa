/* Which checks to make, and which of them can share a search. */
#ifndef HUGOC_CHECK_PLAN_H
#define HUGOC_CHECK_PLAN_H

#include "observers/observe.h"
#include "src/check/result.h"
#include "src/engines/choice.h"
#include "statemachines/lower/cache.h"

/* As `kinds`: only the scenarios and properties that the command line names. */
#define NAMED_CHECKS_ONLY (1U << (CHECK_TIMELOCK + 1))
/* As `kinds`: all of them, but `timelock` only where durations count. */
#define ALL_CHECKS (~(1U << CHECK_TIMELOCK))

typedef struct {
  guint kinds;                  /* a bit for each CheckKind; 0 for the default */
  const char *const *scenarios; /* NULL-terminated, or NULL */
  const char *const *forbidden; /* likewise */
  ScenarioOptions scenario;
  bool is_fair;
  bool is_timed; /* --timed */
  bool reduces;
  bool keeps_witness; /* show the engine's run as it is, unshortened */
  guint queue_size;   /* 0: the queues grow */
  /* Where they grow, a search that has met a full queue can prove nothing. It goes on until its
   * task is so old, since with short queues it may find a run sooner. */
  double grace_seconds;
  Engine engine;
  EngineOptions engine_options;
  bool is_memory_shared; /* among checks that run side by side; else they take turns */
} CheckOptions;

typedef struct {
  Result *result;
  const UmlProperty *property; /* for CHECK_PROPERTY */
  ScenarioOptions matching;    /* for CHECK_SCENARIO: the options, and what it says itself */
} Check;
typedef LIST(Check) CheckList;

/* Checks of one step system. A scenario, an LTL property and `timelock` are always alone. */
typedef struct {
  CheckList checks;
} Task;

typedef struct {
  const UmlModel *model;
  DesignCache *designs;
  const CheckOptions *options;
  ResultList results; /* in the order of the report */
  LIST(Task) tasks;
} Plan;

/* A scenario or property that has an error, or nothing to compare, gets its result at once and
 * no task. NULL, with an error, if a name is unknown or nothing is chosen. */
Plan *plan_checks(Arena *arena, const UmlModel *model, const CheckOptions *options,
                  Diagnostics *diagnostics, GError **error);
/* The same for --emit and --trail, where each result has a task: a scenario is translated though
 * no machine takes part, a property that cannot be read is left out, and any error gives NULL. */
Plan *plan_translation(Arena *arena, const UmlModel *model, const CheckOptions *options,
                       Diagnostics *diagnostics, GError **error);

/* Makes the result unknown, and takes back whatever was found. */
void leave_unchecked(Result *result, const char *reason);
/* As such a reason: the first error among `problems`, or else what --strict made one. */
const char *reason_of_error(Arena *arena, DiagnosticList problems);

/* Whether durations count, for `scenario`, or for any other check if that is NULL. */
bool check_is_timed(const UmlModel *model, const CheckOptions *options,
                    const UmlInteraction *scenario);
bool check_needs_observer(Check check);
/* `AG not deadlock` and `EF deadlock` are about deadlocks alone, which every reduction keeps. */
bool check_is_about_deadlock(Check check);

#endif
