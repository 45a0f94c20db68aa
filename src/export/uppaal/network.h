/* A network of timed automata, over the variables, queues and clocks of a step system. */
#ifndef HUGOC_EXPORT_UPPAAL_NETWORK_H
#define HUGOC_EXPORT_UPPAAL_NETWORK_H

#include "statemachines/system/system.h"

/* `clock op time`, in the ticks of the model. */
typedef struct {
  guint clock;
  Operator op;
  gint32 time;
  const Expr *when; /* in an invariant: it counts only while this holds; NULL for always */
} Bound;
typedef LIST(Bound) BoundList;

/* An assignment or a queue operation, as the statement of that kind. */
typedef struct {
  StmtKind kind;
  guint index;
  const Expr *value; /* of a queue operation: whether it happens */
  ExprList fields;
} Update;
typedef LIST(Update) UpdateList;

/* Each step of an object is a handshake with the template that keeps the time. */
typedef enum { SYNC_NONE, SYNC_STEP, SYNC_AWAIT_STEP } Sync;

typedef struct {
  guint from, to;
  const char *name; /* may be NULL */
  Place place;
  BoundList bounds;
  const Expr *guard;
  Sync sync;
  IndexList resets;   /* clocks */
  UpdateList updates; /* all read the state before the edge, until order_updates() */
} Edge;

typedef enum { TIME_PASSES, TIME_URGENT, TIME_COMMITTED } Urgency;

typedef struct {
  const char *name;
  const gint32 *values; /* of the template's control variables; NULL if it stands for none */
  BoundList invariant;
  Urgency urgency;
} Location;

typedef struct {
  const char *name;
  IndexList control;        /* the variables whose values its locations stand for */
  LIST(Location) locations; /* the first is initial */
  LIST(Edge) edges;
} Template;

typedef enum {
  ASK_ALWAYS,
  ASK_SOMETIME, /* in some run */
  ASK_INEVITABLE,
  ASK_LEADS_TO,
  ASK_NOTHING, /* UPPAAL cannot say it, and the comment tells so */
} Modality;

/* `condition`, or else that `template` is in one of `locations`. */
typedef struct {
  const Expr *condition;
  const Template *template;
  IndexList locations;
  bool is_negated; /* only with locations */
} Predicate;

typedef struct {
  Modality modality;
  Predicate premise; /* of ASK_LEADS_TO */
  Predicate claim;
  const char *comment; /* begins with the name of the check and a colon */
} Formula;

typedef struct {
  Arena *arena;
  System *system; /* a copy of its own */
  LIST(Template *) templates;
  LIST(Formula) formulas;
  StringList letter_names;
  guint letters;    /* the process whose queue holds the letters still to read, or NO_PROCESS */
  const char *tick; /* "1 s" */
} Network;

#endif
