/* An observer in Graphviz's language. */
#ifndef HUGOC_OBSERVERS_AUTOMATON_DOT_H
#define HUGOC_OBSERVERS_AUTOMATON_DOT_H

#include "observers/automaton/automaton.h"

void observer_write_dot(GString *out, const Observer *observer, const System *system);

#endif
