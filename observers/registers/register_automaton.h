/* An automaton on the workbench, and the passes that finish it. */
#ifndef HUGOC_OBSERVERS_REGISTERS_REGISTER_AUTOMATON_H
#define HUGOC_OBSERVERS_REGISTERS_REGISTER_AUTOMATON_H

#include "observers/automaton/drawn.h"
#include "observers/registers/context.h"

typedef struct {
  guint from, to;
  IndexSet letters; /* none for a silent move */
  const Expr *guard;
  const Stmt *body; /* may be NULL */
  const Drawn *drawn;
  const char *name; /* where nothing is drawn */

  /* What the fragments round it need to know */
  IndexSet lifelines;
  IndexSet awaits;    /* the orderings that must have let it happen */
  IndexSet criticals; /* the critical regions that it lies in */
  bool is_later;      /* it is never the first move of its fragment */
  bool is_ignored;    /* it puts in an event that is not progress */
  bool surrounds;     /* and is of an `ignore` round a `neg` or `assert` */
  bool overflows;     /* it would pass a bound */
  bool is_given_up;   /* likewise, and no loop round it is to approximate that */
  bool is_checkpoint; /* it may complete the progress that an endless run must keep making */
  bool is_finite;     /* it could be made for ever, but a trace makes it only finitely often */
  bool is_probe;      /* it is never made: its guard says when its fragment could move */
} Move;
typedef LIST(Move) MoveList;

typedef struct {
  Workbench *bench;
  LIST(ObserverState) states; /* the first is the initial one */
  MoveList moves;
} Draft;

guint draft_add_state(Draft *draft, ObserverState state);
/* Leaves out a move whose guard is false. */
void draft_add_move(Draft *draft, guint from, guint to, Move move);
/* The moves that leave each state, by their numbers. */
const IndexList *draft_outgoing(const Draft *draft);

/* Cuts the states that are not reached, or from which nothing can be accepted or given up. */
void draft_trim(Draft *draft);
#endif
