/* What all stages share while one observer is built: its registers, the limits on its size, and
 * whether it has failed. It has a pool of its own, whose variables are the registers, so that
 * only what the finished observer needs reaches the step system. */
#ifndef HUGOC_OBSERVERS_REGISTERS_CONTEXT_H
#define HUGOC_OBSERVERS_REGISTERS_CONTEXT_H

#include "base/index_set.h"
#include "observers/automaton/automaton.h"
#include "statemachines/lower/design.h"

typedef enum {
  REGISTER_PHASE,     /* --phases unfolds it into states */
  REGISTER_COUNTER,   /* always a variable */
  REGISTER_CONDITION, /* stands for an expression of the design, and is only read */
  REGISTER_INPUT,     /* a value from the design, which no move of a matcher writes */
  REGISTER_OUTPUT,    /* stands for a variable of the system, and is only written */
} RegisterRole;

typedef struct {
  const char *name;
  RegisterRole role;
  gint32 min, max, initial;
  bool is_binding;     /* it belongs to a variable of the scenario */
  const UmlType *type; /* of the value of such a variable; else NULL */
  const Expr *meaning; /* of a condition or an output, in the system's pool */
  IndexSet lifelines;  /* of a condition */
  const Expr *formula; /* of a condition with variables: what must hold too; see values.h */
} Register;

/* The registers from `first` to just before `end`. */
typedef struct {
  guint first, end;
} Span;

/* A duration constraint of the scenario; see durations.h. */
typedef struct {
  const UmlFragment *from, *to;
  bool may_overlap; /* a loop may let it begin again before it has ended */
  const Stmt *start, *stop;
  const Expr *is_running, *is_within, *is_late;
} Timing;

/* One position among the arguments of events, where the scenario has a variable. */
typedef struct {
  guint value;       /* a register, or NO_INDEX: the argument of the event being read */
  IndexList letters; /* of the events that have it */
} Argument;

/* The two registers of a variable. */
typedef struct {
  guint is_bound, value;
} Binding;

typedef struct {
  Arena *arena;
  ExprPool *pool;
  const Expr *yes, *no;
  LIST(Register) registers;
  LIST(Argument) arguments;
  LIST(Binding) stand_ins; /* for the variables in conditions, by number */
  /* NULL, or a condition that is false. Where it is taken as met, every variable fits. */
  const Expr *all_fit;
  LIST(Timing) timings;
  StopwatchList stopwatches; /* one for each of those, in the system's arena */
  bool needs_dense_time;
  Design *design;
  Diagnostics *diagnostics;
  const char *kind, *name; /* "scenario" or "property", and its name */
  Place place;
  guint64 effort;
  guint effort_limit;
  bool has_failed; /* an error was reported: what is built from now on is worthless */
} ObserverContext;

ObserverContext *observer_context_new(Design *design, const char *kind, const char *name,
                                      Place place, Diagnostics *diagnostics);
void observer_context_free(ObserverContext *context);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ObserverContext, observer_context_free)

/* Allows a twentieth of the usual work. */
void context_be_brief(ObserverContext *context);

/* Reports, unless an error came before, that the observer cannot be built. */
void context_refuse(ObserverContext *context, Place place, const char *cause, const char *hint);
/* Refuses if `count` is past `limit`. Returns whether the work can go on. */
bool context_allows(ObserverContext *context, guint64 count, guint limit, const char *things);
/* The same for the work done and the memory taken so far. */
bool context_spend(ObserverContext *context, guint effort);

guint add_register(ObserverContext *context, const char *name, RegisterRole role, gint32 max,
                   gint32 initial);
/* An expression that stands for `meaning`. */
const Expr *add_condition(ObserverContext *context, const Expr *meaning, IndexSet lifelines);
/* The registers added since there were `first`. */
Span span_since(const ObserverContext *context, guint first);

const Expr *register_is_set(ObserverContext *context, guint index);
const Expr *register_is_clear(ObserverContext *context, guint index);
const Expr *register_compare(ObserverContext *context, guint index, Operator op, gint32 value);
const Stmt *register_add(ObserverContext *context, guint index, gint32 amount);

const Expr *span_is_clear(ObserverContext *context, Span span);
const Stmt *span_clear(ObserverContext *context, Span span);
/* Into as many registers from `first` on. */
const Stmt *span_copy(ObserverContext *context, Span span, guint first);

#endif
