/* The letters of a scenario. Two visible events share a letter if the scenario
 * cannot tell them apart, and each letter lies on one lifeline. A lifeline goes
 * by the index of its object. */
#ifndef HUGOC_OBSERVERS_TERMS_ALPHABET_H
#define HUGOC_OBSERVERS_TERMS_ALPHABET_H

#include "observers/automaton/drawn.h"
#include "observers/registers/steps.h"

/* It lives in the system's arena. With `partial`, signals that are neither drawn nor
 * considered are hidden. */
Alphabet *alphabet_new(ObserverContext *context, const UmlInteraction *scenario, bool partial);

IndexSet alphabet_lifelines(const Alphabet *alphabet);
/* The letters of all sends, receives and terminations. */
IndexSet alphabet_events(const Alphabet *alphabet);
guint alphabet_lifeline_of(const Alphabet *alphabet, guint letter);
StringList alphabet_names(const Alphabet *alphabet);

/* A send, receive or destruction of the scenario. It lives as long as the alphabet. */
const Drawn *alphabet_describe(Alphabet *alphabet, const UmlFragment *fragment);
/* The letters that match it. */
IndexSet alphabet_matching(Alphabet *alphabet, const Drawn *drawn);
/* The letters that an `ignore` or `consider` puts in. */
IndexSet alphabet_ignored_by(const Alphabet *alphabet, const UmlFragment *fragment);

/* From now on every step ends with a letter. Call it once at most. */
const StepLetters *alphabet_show_steps(Alphabet *alphabet, bool tell_apart);
/* A letter that is no event, but part of a value; see observers/assemble/digits.h. */
guint alphabet_add_digit(Alphabet *alphabet, const char *name);
/* These letters are not to be emitted. */
void alphabet_hide(Alphabet *alphabet, IndexSet letters);

/* A LetterFunction, whose data is the alphabet. */
const Expr *alphabet_letter_of(ExprPool *pool, const Event *event, void *data);

#endif
