/* Gives machines that have been read, and not yet resolved, the meaning that a review takes. */
#ifndef HUGOC_REVIEW_SKETCH_H
#define HUGOC_REVIEW_SKETCH_H

#include "uml/model.h"

/* In a machine with
 * no guards and no effects, a label is only the name of an event, and no label means some event. */
void read_as_sketches(UmlModel *model);
/* Whether this is what an arrow without a label waits for. */
bool is_some_event(const UmlSignal *signal);

#endif
