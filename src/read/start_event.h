/* Reads the label on an initial arrow as the event that starts the machine. */
#ifndef HUGOC_READ_START_EVENT_H
#define HUGOC_READ_START_EVENT_H

#include "uml/model.h"

/* In each top region whose initial arrows have triggers, a new state waits for those. */
void wait_for_start_events(UmlModel *model, UmlMachine *machine);

#endif
