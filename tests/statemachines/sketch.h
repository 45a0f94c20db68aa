/* Random state machines in which a transition may lead from anywhere to anywhere. */
#ifndef HUGOC_TESTS_STATEMACHINES_SKETCH_H
#define HUGOC_TESTS_STATEMACHINES_SKETCH_H

#include <glib.h>

/* An open design in PlantUML, whose first object has the machine. Some of its states keep an
 * attribute `in_STATE` true from their entry behaviour to their exit behaviour, and those
 * assert that states are entered outermost first, left innermost first, and never twice. */
char *sketch_machine(guint seed);

#endif
