/* How an argument reaches the observer. Engines pass nothing but letters, so an event whose
 * argument a variable needs comes after letters that spell it: the hexadecimal digits from the
 * first that is not 0, and for a negative value those of its complement and then a sign. */
#ifndef HUGOC_OBSERVERS_ASSEMBLE_DIGITS_H
#define HUGOC_OBSERVERS_ASSEMBLE_DIGITS_H

#include "observers/terms/alphabet.h"

/* Makes the design spell the context's arguments, and the finished automaton read them. Call it
 * before design_instrument(). Returns the letters that it adds, in the system's arena. */
IndexSet spell_arguments(RegisterAutomaton *automaton, Alphabet *alphabet);

#endif
