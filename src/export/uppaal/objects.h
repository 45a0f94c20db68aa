/* The templates of the objects, and the one that lets time pass between their steps. */
#ifndef HUGOC_EXPORT_UPPAAL_OBJECTS_H
#define HUGOC_EXPORT_UPPAAL_OBJECTS_H

#include "src/export/uppaal/network.h"
#include "statemachines/lower/design.h"

/* An object that can take no step gets none. */
void add_object_templates(Network *network, const Design *design);
void add_time_template(Network *network);

/* What the clock of its timer must show for an action to be a step. */
BoundList bounds_of_action(const Network *network, const Action *action);

#endif
