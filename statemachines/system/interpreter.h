/* Runs the step system. A state is a plain array of interpreter_width()
 * integers, equal to another exactly if memcmp() says so; variable i is at
 * index i. An interpreter serves one thread, and allocates nothing per step. */
#ifndef HUGOC_STATEMACHINES_SYSTEM_INTERPRETER_H
#define HUGOC_STATEMACHINES_SYSTEM_INTERPRETER_H

#include "statemachines/system/system.h"

typedef struct Interpreter Interpreter;

typedef enum { OUTCOME_TAKEN, OUTCOME_HELD_BACK, OUTCOME_FAILED } Outcome;

/* What the last body did. It is valid until the next one runs. */
typedef struct {
  IndexList letters, marks;
  IndexList receivers; /* of its sends */
  const Stmt *failure;
  guint full_queue; /* the process that held the step back */
} Effects;

/* Told of each queue operation, STMT_EVENT and STMT_TRACE just before it runs. */
typedef void StmtListener(const Stmt *stmt, const gint32 *state, void *data);

/* The system must not change while the interpreter lives. */
Interpreter *interpreter_new(const System *system);
void interpreter_free(Interpreter *interpreter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Interpreter, interpreter_free)

guint interpreter_width(const Interpreter *interpreter);
/* The values that the integer at `position` of a state can have. */
Range interpreter_range(const Interpreter *interpreter, guint position);
void interpreter_start(const Interpreter *interpreter, gint32 *state);

gint32 interpreter_evaluate(Interpreter *interpreter, const Expr *expr, const gint32 *state);

/* The actions whose guards are true, in ascending order; valid until the next call. */
IndexList interpreter_enabled(Interpreter *interpreter, const gint32 *state);

#define NO_ACTION G_MAXUINT

/* An action of `process` that is eager in `state`, or NO_ACTION. */
guint interpreter_eager(Interpreter *interpreter, const gint32 *state, guint process);

/* Runs the body of an action or of an observer's move in place. Unless the step
 * is taken, `state` is garbage afterwards. */
Outcome interpreter_run(Interpreter *interpreter, const Stmt *body, gint32 *state);
const Effects *interpreter_effects(const Interpreter *interpreter);
void interpreter_listen(Interpreter *interpreter, StmtListener *listener, void *data);

typedef struct {
  guint length, deferred; /* the first `deferred` of `length` messages are deferred */
  guint width;            /* field f of message m is fields[m * width + f] */
  const gint32 *fields;
} QueueView;

QueueView interpreter_queue(const Interpreter *interpreter, const gint32 *state, guint process);

#endif
