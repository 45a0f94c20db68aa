/* Statements of the step system: deterministic, and free of loops. They run in
 * order, each reading what the ones before it wrote. Like expressions they form
 * a DAG, in which every large shared part is a STMT_BLOCK. */
#ifndef HUGOC_STATEMACHINES_SYSTEM_STMT_H
#define HUGOC_STATEMACHINES_SYSTEM_STMT_H

#include "base/diagnostics.h"
#include "statemachines/system/expr.h"

typedef enum {
  FAILURE_ASSERT,
  FAILURE_ERROR, /* a zero divisor, a null reference, a bad index, a choice with no way out */
} FailureKind;

typedef enum {
  EVENT_SEND,
  EVENT_RECEIVE,
  EVENT_TERMINATE, /* `sender` and `receiver` are the object */
  EVENT_STEP,      /* for observers only: the last event of every step of `sender` */
} EventKind;

/* Which part of a message's way an EVENT_SEND is. */
typedef enum {
  LEG_DIRECT,  /* from its sender into the receiver's queue */
  LEG_LOST,    /* it is sent, and never arrives */
  LEG_DEPARTS, /* it is sent, and stays on a link for now */
  LEG_ARRIVES, /* from the link into the queue: no send event */
  LEG_COPY,    /* the message before it, once more: no send event */
  LEG_INSTANT, /* a create or delete message, which no queue holds */
  LEG_NO_ROOM, /* no message at all: it only holds the step back */
} MessageLeg;

#define NO_PROCESS G_MAXUINT

/* Objects and signals go by their indices in the model. */
typedef struct {
  EventKind kind;
  guint sender, receiver, signal;
  bool is_reply;      /* from the callee to the caller; the argument is the result */
  ExprList arguments; /* one per parameter */
  MessageLeg leg;
} Event;

typedef enum {
  STMT_SEQUENCE, /* `body`; if empty, it does nothing */
  STMT_BLOCK,    /* body.items[0], shared under the name `text`, which may recur */
  STMT_IF,       /* `value`: body.items[0], else body.items[1] */
  STMT_ASSIGN,   /* variable `index` becomes `value` */

  /* On the queue of process `index`. A step takes or defers at most once, and
   * only from its own queue, when there is input, and before it sends. */
  STMT_SEND,  /* appends `fields`. If the queue is full the step is held back, unless it fails. */
  STMT_TAKE,  /* removes the first input message */
  STMT_DEFER, /* moves it to the end of the deferred ones, and sets its FIELD_LETTER to 0 */
  STMT_FLUSH, /* turns the deferred messages into the first input messages */

  STMT_FAIL, /* the step fails here with `failure`, explained by `text` and `place` */
  STMT_MARK, /* the step, if it is taken, reaches mark `index` */
  STMT_EMIT, /* shows the observer letter `value`, unless that is 0 */

  /* For runs only. To an engine they do nothing. */
  STMT_EVENT, /* `event`. Takes and deferrals stand for their own receive events. */
  STMT_TRACE, /* `text` */
} StmtKind;

typedef struct Stmt Stmt;
typedef LIST(const Stmt *) StmtList;

struct Stmt {
  StmtKind kind;
  guint id;   /* below expr_pool_statement_count() */
  guint size; /* statements when written out as a tree, up to EXPR_SIZE_LIMIT */
  guint index;
  const Expr *value;
  StmtList body;
  ExprList fields;    /* one for each field of the queue */
  const Event *event; /* also of a STMT_SEND, where it says what the fields stand for */
  bool is_silent;     /* a STMT_TAKE that is no receive event */
  FailureKind failure;
  const char *text;
  Place place;
};

/* A copy of `shape` in the pool. */
const Stmt *stmt_new(ExprPool *pool, Stmt shape);

/* These simplify, and take NULL for a statement that does nothing. */
const Stmt *stmt_nothing(ExprPool *pool);
const Stmt *stmt_sequence(ExprPool *pool, StmtList body);
const Stmt *stmt_then(ExprPool *pool, const Stmt *first, const Stmt *second);
const Stmt *stmt_block(ExprPool *pool, const char *name, const Stmt *body);
const Stmt *stmt_if(ExprPool *pool, const Expr *test, const Stmt *then, const Stmt *otherwise);
const Stmt *stmt_assign(ExprPool *pool, guint variable, const Expr *value);
const Stmt *stmt_set(ExprPool *pool, guint variable, gint32 value);

typedef struct {
  gint32 value;
  const Stmt *body;
} StmtCase;
typedef LIST(StmtCase) StmtCaseList;

/* Runs the one case that `subject` equals, if any. The values must ascend. */
const Stmt *stmt_switch(ExprPool *pool, const Expr *subject, StmtCaseList cases);

static inline bool stmt_is_nothing(const Stmt *stmt) {
  return !stmt || (stmt->kind == STMT_SEQUENCE && stmt->body.len == 0);
}

#endif
