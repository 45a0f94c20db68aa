/* What every engine is asked, and what it answers. An engine knows the step
 * system and the observer, and no UML. It changes neither, nor their pool, so
 * several engines can work on one query at once, each in a thread. */
#ifndef HUGOC_ENGINES_ENGINE_H
#define HUGOC_ENGINES_ENGINE_H

#include "base/budget.h"
#include "observers/automaton/automaton.h"
#include "statemachines/run.h"

/* Something to look for. */
typedef enum {
  GOAL_STATE,     /* a state in which `condition` is true */
  GOAL_FAILURE,   /* a step that fails with `failure` */
  GOAL_HELD_BACK, /* a step that is held back */
  GOAL_DISCARD,   /* a step that is taken and reaches MARK_DISCARD */
  GOAL_COVERAGE,  /* every coverage mark, each by some step that is taken; it has no witness */
  GOAL_ACCEPT,    /* a run, finite or not, that the observer accepts */
} GoalKind;

typedef struct {
  GoalKind kind;
  const char *name; /* of the check: any text */
  const Expr *condition;
  FailureKind failure;
  bool stops_time; /* for zones only: a timelock, in place of `condition`, which is false */
} Goal;

/* With an observer, every goal is sought in the product. */
typedef struct {
  const System *system;
  const Observer *observer; /* may be NULL */
  LIST(Goal) goals;
} Query;

typedef enum {
  FINDING_UNKNOWN,
  FINDING_FOUND,
  FINDING_ABSENT, /* proved, for the system's queue sizes */
} Finding;

typedef struct {
  Finding finding;
  const char *reason; /* why it is unknown, in the user's terms */
  Witness witness;    /* every step, eager ones too; none of the observer's moves */
  bool *reached;      /* for GOAL_COVERAGE, by mark; exact if absent, and a subset if unknown */
  /* If absent: whether the search met a step that was held back. An engine that
   * cannot tell leaves it unknown, and is then asked for GOAL_HELD_BACK. */
  Finding held_back;
  /* From the race, or with EngineOptions.grace_end: a run whose last step is held back, or none. */
  Witness filling;
  bool is_abandoned;  /* it is unknown because of EngineOptions.ends_when_held_back */
  const char *engine; /* "spin" */
  guint64 states;     /* stored; 0 for an engine that stores none */
  const char
      *configurations; /* how many are reachable, in decimal, if it counted them; else NULL */
  guint bound;         /* solver steps, if `has_bound` */
  bool has_bound;
} Answer;

typedef enum { STEPS_DYNAMIC, STEPS_STATIC, STEPS_INTERLEAVING } StepSemantics;

/* What a search tells the race while it runs. Both are set atomically. */
typedef struct {
  gint meets_full_queue;
  gint lacks_tables; /* it does without, since local states repeat too seldom */
} Bulletin;

typedef struct {
  Budget budget;
  guint jobs;              /* cores that it may use: at least 1 */
  const char *keep;        /* --keep; may be NULL */
  bool favours_saturation; /* in the race: it has proved the same for shorter queues */
  guint unsearched_size;   /* in the race: a queue size whose search was abandoned, or 0 */
  /* --explore */
  guint64 max_states;       /* 0 for no limit */
  bool is_exhaustive;       /* go on after everything is covered, to count the states */
  bool ends_when_held_back; /* the goals that are open then are unknown; also for the race */
  gint64 grace_end;         /* but not before this time; as g_get_monotonic_time(), or 0 */
  Bulletin *bulletin;       /* may be NULL; walks write to it too */
  /* --bmc, --pdr, --nusmv */
  StepSemantics steps;
  bool has_steps; /* the user chose them; else --nusmv with BDDs interleaves */
  guint bound;    /* if `has_bound`; else the engine chooses */
  bool has_bound;
  /* --spin */
  guint swarm;          /* 0, or the number of bit-state searches */
  const char *launcher; /* may be NULL */
} EngineOptions;

/* Fills one zeroed answer per goal, with memory from `arena`. A search that is
 * cut short, or a program that dies or babbles, gives FINDING_UNKNOWN. It returns
 * false only for a missing program or a folder that cannot be written. */
typedef bool EngineFunction(Arena *arena, const Query *query, const EngineOptions *options,
                            Answer *answers, GError **error);

#define ABANDONED_REASON "a step was held back"

/* The answers of an engine whose budget ended before it could search. Returns true. */
static inline bool engine_give_up(const char *engine, const Query *query, const Budget *budget,
                                  Answer *answers) {
  for (guint i = 0; i < query->goals.len; i++)
    answers[i] = (Answer){.engine = engine, .reason = budget_exhausted(budget)};
  return true;
}

#endif
