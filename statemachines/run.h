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
} Witness;

typedef struct {
  guint number; /* the same in its send, its receive and the queues between */
  const UmlObject *sender, *receiver;
  const UmlSignal *signal;
  bool is_reply;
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
} RunObject;

/* By object index. An object that a step leaves alone keeps its pointer. */
typedef LIST(const RunObject *) RunConfiguration;

typedef struct {
  const Origin *origin;
  const RunMessage *consumed; /* what it fires on, defers or discards, even if received before */
  LIST(RunEvent) events;
  StringList traces;
  RunConfiguration after; /* as before, if the step fails or is held back */
  /* Only of the last step */
  const char *failure; /* why it fails: "assertion failed: x < 3" */
  Place failure_place;
  const UmlObject *full_queue; /* whose queue holds it back */
} RunStep;

typedef struct {
  const UmlModel *model;
  RunConfiguration start;
  LIST(RunStep) steps;
  guint loop;
} Run;

/* The run lives in `arena`, and must not outlive the design. NULL if an action
 * is not enabled when its turn comes, or one before the last is not taken. */
Run *run_replay(Arena *arena, const Design *design, const Witness *witness);

RunConfiguration run_final_configuration(const Run *run);
UmlType run_argument_type(const RunMessage *message, guint index);
/* The labels of the active vertices that contain no active one. */
StringList run_innermost_states(Arena *arena, const RunObject *object);

#endif
