/* The work of lowering one object: it adds actions to the system.
 *
 * Code is built from its end. A function that takes `rest` returns a statement
 * that does its own part and then `rest`, in the same step or a later one. */
#ifndef HUGOC_STATEMACHINES_LOWER_BUILDER_H
#define HUGOC_STATEMACHINES_LOWER_BUILDER_H

#include "statemachines/lower/layout.h"

/* An action that goes on with a compound transition once `variable` has `value`. */
typedef struct {
  guint variable;
  gint32 value;
  guint action;
} Continuation;

/* Whose parameters a behaviour reads: see scopes.h. */
typedef struct {
  const UmlRegion *region; /* of the transition's source */
  const UmlSignal *signal; /* of its trigger; NULL for an any-receive event */
} Scope;

/* What is built once per element, and then shared. */
typedef enum {
  MEMO_BEHAVIOR,
  MEMO_ABORT,
  MEMO_EXIT,
  MEMO_DEFAULT_ENTRY,
  MEMO_BUSY,
  MEMO_CONTENDED,
  MEMO_CLAIMED,
  MEMO_ENABLED,
  MEMO_COUNT,
} Memo;

typedef struct {
  Design *design;
  Diagnostics *diagnostics;
  Arena *arena;
  ExprPool *pool;
  ObjectLayout *layout;
  const Chart *chart;
  const Origin *origin; /* of the transition being built */
  LIST(Action) actions;
  LIST(Continuation) continuations;
  GHashTable *parameters; /* name -> 1 + its variable */
  IndexList parameter_variables;
  LIST(Scope) scopes;
  /* Temporaries, each NO_VARIABLE until it is needed. */
  guint choice;     /* the choices of this step, as digits of mixed radix */
  guint has_worked; /* this step has run a behaviour, or has made one possible */
  guint scope;      /* that of the code which runs */
  guint no_room;    /* a `new` of this step has found none */
  GHashTable *memos[MEMO_COUNT];
} Builder;

gconstpointer builder_recall(const Builder *builder, Memo memo, gconstpointer element);
gconstpointer builder_remember(Builder *builder, Memo memo, gconstpointer element,
                               gconstpointer value);

Origin *builder_origin(const Builder *builder, StepKind kind, const UmlVertex *vertex);
void builder_add_action(Builder *builder, const Origin *origin, const Expr *guard,
                        const Stmt *body);
/* An action that is enabled while `variable` has `value` and `condition` holds. */
void builder_add_continuation(Builder *builder, const Origin *origin, guint variable, gint32 value,
                              const Expr *condition, const Stmt *body);
/* Ends the step, and runs `rest` in a later one in which `condition` holds. */
const Stmt *builder_pause(Builder *builder, guint thread, const Expr *condition, const Stmt *rest);

guint builder_temporary(const Builder *builder, const char *name, Range range);
/* A value from 0 to count - 1, after `prelude` has run. Every one is explored. */
const Expr *builder_choose(Builder *builder, guint count, StmtList *prelude);
guint builder_parameter(Builder *builder, const char *name, UmlType type);
const Stmt *builder_note_work(Builder *builder);
const Stmt *builder_mark(const Builder *builder, guint mark);
const Stmt *builder_event(const Builder *builder, Event event);
const Stmt *builder_block(const Builder *builder, const char *what, const char *element,
                          const Stmt *body);

/* STATEMENTS(builder, a, b, c) runs them in order. Any may be NULL. The arguments
 * are evaluated in no fixed order, so at most one may add variables or actions. */
#define STATEMENTS(builder, ...)                                                                   \
  stmt_sequence((builder)->pool,                                                                   \
                (StmtList){.items = (const Stmt *[]){__VA_ARGS__},                                 \
                           .len = sizeof((const Stmt *[]){__VA_ARGS__}) / sizeof(const Stmt *)})

bool builder_has_too_many_outcomes(Builder *builder);
/* Adds the actions to the system, each once for every outcome of its choices.
 * False, after an error, if there are too many. */
bool builder_finish(Builder *builder);

#endif
