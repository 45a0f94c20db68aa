/* An observer while it is built: states, and moves whose guards and bodies read and write the
 * registers of its context. */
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
  IndexSet awaits;      /* the orderings that must have let it happen */
  IndexSet criticals;   /* the critical regions that it lies in */
  const Expr *compares; /* where traces are followed at once: what it asks of its arguments */
  bool is_later;        /* it is never the first move of its fragment */
  bool is_ignored;      /* it puts in an event that is not progress */
  bool surrounds;       /* and is of an `ignore` round a `neg` or `assert` */
  bool overflows;       /* it would pass a bound */
  bool is_given_up;     /* likewise, and no loop round it is to approximate that */
  bool is_checkpoint;   /* it may complete the progress that an endless run must keep making */
  bool is_finite;       /* it could be made for ever, but a trace makes it only finitely often */
  bool is_probe;        /* it is never made: its guard says when its fragment could move */
} Move;
typedef LIST(Move) MoveList;

typedef struct {
  ObserverContext *context;
  LIST(ObserverState) states; /* the first is the initial one */
  MoveList moves;
} RegisterAutomaton;

guint automaton_add_state(RegisterAutomaton *automaton, ObserverState state);
/* Leaves out a move whose guard is false. */
void automaton_add_move(RegisterAutomaton *automaton, guint from, guint to, Move move);
/* The moves that leave each state, by their numbers. */
const IndexList *automaton_outgoing(const RegisterAutomaton *automaton);

/* Cuts the states that are not reached, or from which nothing can be accepted or given up. */
void automaton_trim(RegisterAutomaton *automaton);
#endif
