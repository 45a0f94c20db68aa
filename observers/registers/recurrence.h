/* Büchi acceptance for a term that may go on for ever. */
#ifndef HUGOC_OBSERVERS_REGISTERS_RECURRENCE_H
#define HUGOC_OBSERVERS_REGISTERS_RECURRENCE_H

#include "observers/registers/register_automaton.h"

typedef struct {
  MoveList moves;
  guint running, given_up; /* states */
  const Expr *lasts;       /* all that goes on for ever has made progress, and nothing is owed */
  IndexList seen;          /* the registers that record that progress */
} Recurrence;

/* Adds the moves, and a recurrent state that those enter which complete some progress. Returns
 * that state. */
guint automaton_add_recurrence(RegisterAutomaton *automaton, Recurrence recurrence);

#endif
