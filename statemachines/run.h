/* A run in the user's terms: what reports show. Only replaying a list of
 * actions on the unreduced system makes one. */
#ifndef HUGOC_STATEMACHINES_RUN_H
#define HUGOC_STATEMACHINES_RUN_H

#include "statemachines/lower/design.h"

#define NO_LOOP G_MAXUINT

/* What an engine finds: actions to take from the start. The last may fail or be
 * held back. An infinite run repeats those from index `loop` on. */
typedef struct {
  IndexList actions;
  guint loop;
  /* For a timed system: when each action is taken, in these parts of the model's tick */
  const gint64 *times;
  gint64 parts;
} Witness;

typedef struct {
  guint number; /* the same in its send, its receive and the queues between */
  const UmlObject *sender, *receiver;
  const UmlSignal *signal;
  bool is_reply;
  bool is_lost;      /* its link loses it */
  bool is_duplicate; /* its link made it, so it has no send event */
  LIST(gint32) arguments;
  const char *text; /* "verifyPIN(3)" */
} RunMessage;
typedef LIST(const RunMessage *) RunMessageList;

typedef struct {
  EventKind kind;            /* never EVENT_STEP */
  const UmlObject *object;   /* on whose lifeline it lies */
  const RunMessage *message; /* NULL for a termination */
} RunEvent;

typedef struct {
  const UmlAttribute *attribute;
  const gint32 *values; /* one, or one per element of an array */
  const char *text;     /* "3", "bank", "[1, 2]" */
} RunValue;

typedef struct {
  const UmlObject *object;
  LIST(const UmlVertex *) active; /* each state before its contents */
  LIST(const UmlVertex *) quiescent;
  LIST(RunValue) attributes;
  RunMessageList input, deferred;
  const RunMessage *awaited_call; /* it waits for this call to return */
  bool is_terminated;
  bool is_unborn; /* it is of a pool, and has not been created yet */
} RunObject;

/* By object index. An object that a step leaves alone keeps its pointer. */
typedef LIST(const RunObject *) RunConfiguration;

typedef struct {
  const Origin *origin;
  const RunMessage *consumed; /* what it fires on, defers or discards, even if received before */
  LIST(RunEvent) events;
  const RunMessage *delivered; /* of STEP_DELIVER */
  RunMessageList duplicates;
  StringList traces;
  gint64 time;            /* see Run.parts */
  RunConfiguration after; /* as before, if the step fails or is held back */
  /* Only of the last step */
  const char *failure; /* why it fails: "assertion failed: x < 3" */
  Place failure_place;
  const UmlObject *full_queue; /* whose queue holds it back */
  const char *no_room; /* what does, if it is no queue; `full_queue` is then an object near that */
} RunStep;

typedef struct {
  const UmlModel *model;
  RunConfiguration start;
  LIST(RunStep) steps;
  guint loop;
  gint64 parts; /* its times count in these parts of the model's tick; 0 if it is not timed */
} Run;

/* The run lives in `arena`, and must not outlive the design. NULL if an action
 * is not enabled when its turn comes, or one before the last is not taken, or the
 * clocks do not allow the times. */
Run *run_replay(Arena *arena, const Design *design, const Witness *witness);

/* Gives its times to a witness of system_in_ticks(timed, length, ...). */
void witness_count_ticks(Arena *arena, const System *timed, gint32 length, Witness *witness);

/* "1.5 s"; NULL if the run is not timed. */
const char *run_spell_time(Arena *arena, const Run *run, gint64 time);

RunConfiguration run_final_configuration(const Run *run);
UmlType run_argument_type(const RunMessage *message, guint index);
/* The labels of the active vertices that contain no active one. */
StringList run_innermost_states(Arena *arena, const RunObject *object);

#endif
