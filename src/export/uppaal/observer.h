/* The observer as a template. A step leaves its letters in a queue, and neither another step nor
 * time comes before the observer has read them. */
#ifndef HUGOC_EXPORT_UPPAAL_OBSERVER_H
#define HUGOC_EXPORT_UPPAAL_OBSERVER_H

#include "observers/automaton/automaton.h"
#include "src/export/uppaal/network.h"

/* Comes before the other templates, which need its queue. The first control variable is its state.
 * From each state of `lingering` it can also drop out, so that a letter which fits no move is not
 * taken for the end of a run. */
Template *observer_template(Network *network, const Observer *observer, const bool *lingering);

/* By state: whether it can follow a recurrent one, and is no verdict. */
const bool *observer_lingering_states(Arena *arena, const Observer *observer);

const Stmt *with_letters_queued(const Network *network, const Stmt *body);
const Expr *all_letters_are_read(const Network *network);

#endif
