/* The stereotypes of links that fail: how they are written, and which hold between two objects. */
#ifndef HUGOC_UML_FAULTS_H
#define HUGOC_UML_FAULTS_H

#include "uml/model.h"

enum { UML_MOST_LOST = 1000 };

/* Adds "lossy 2, delayed" to `*faults`, which is made if it is NULL. A word that is none of these
 * is an error where `is_required`, and else decoration that may be a look-alike. */
void uml_read_faults(UmlModel *model, Diagnostics *diagnostics, const char *text, Place place,
                     bool is_required, UmlFaults **faults);
/* Gives a warning and a look-alike if the decoration `text`, which may be NULL, seems meant as a
 * fault. On a link a slip or a kindred word is enough. Elsewhere it takes the very word, set off
 * by brackets or by "network". */
void uml_suspect_faults(UmlModel *model, Diagnostics *diagnostics, const char *text, Place place,
                        bool is_on_link);
/* Whether a link's label only says in words what `faults` has. */
bool uml_repeats_faults(Arena *arena, const char *label, const UmlFaults *faults);
/* "lossy 2", "delayed 1..5 ms" and so on. */
StringList uml_spell_faults(Arena *arena, const UmlFaults *faults);

/* Of a resolved model: all that can happen to a message. Only one between two different objects
 * that both have a state machine has any. */
UmlFaults uml_faults_between(const UmlModel *model, const UmlObject *sender,
                             const UmlObject *receiver, bool is_timed);
/* For asking that of many pairs: by object, the numbers of the wires that lead from it. */
const IndexList *uml_wires_by_sender(Arena *arena, const UmlModel *model);
/* uml_faults_between(), given the sender's wires. */
UmlFaults uml_faults_along(const UmlModel *model, IndexList wires, const UmlObject *sender,
                           const UmlObject *receiver, bool is_timed);

#endif
