/* Turns registers into states: each value of the phase registers that can be reached becomes
 * one. */
#ifndef HUGOC_OBSERVERS_REGISTERS_UNFOLD_H
#define HUGOC_OBSERVERS_REGISTERS_UNFOLD_H

#include "observers/registers/register_automaton.h"

typedef enum {
  UNFOLD_PHASES,     /* a phase that may accept at once is the accepting state */
  UNFOLD_EVERYTHING, /* counters too: the guards then read only conditions */
} Unfolding;

/* The same automaton, trimmed, with states in place of registers. */
RegisterAutomaton automaton_unfold(const RegisterAutomaton *automaton, Unfolding unfolding);

#endif
