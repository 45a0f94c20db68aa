/* How an argument reaches the observer. Engines pass nothing but letters, so an event whose
 * argument a variable needs comes after letters that spell it: the hexadecimal digits from the
 * first that is not 0, and for a negative value those of its complement and then a sign. */
#ifndef HUGOC_OBSERVERS_ASSEMBLE_DIGITS_H
#define HUGOC_OBSERVERS_ASSEMBLE_DIGITS_H

#include "observers/terms/alphabet.h"

typedef struct {
  IndexSet digits; /* the letters that it adds, in the system's arena */
  Prelude prelude; /* makes the design emit them; it lives as long as the context */
} Spelling;

/* Makes the finished automaton read the context's arguments, and learn of each new object that a
 * variable could take for an older one. `reads_steps` says that every step shows it a letter. */
Spelling spell_arguments(RegisterAutomaton *automaton, Alphabet *alphabet, bool reads_steps);

#endif
