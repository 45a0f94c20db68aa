/* What is written on transitions and in states. */
#ifndef HUGOC_READ_PLANTUML_LABELS_H
#define HUGOC_READ_PLANTUML_LABELS_H

#include "src/read/plantuml/reader.h"

/* `<<local>> event, event [guard] / effect`; the transition has its source. */
void read_transition_label(Reader *reader, const UmlMachine *machine, UmlTransition *transition,
                           Line label);
/* All that follows `State :` in a diagram. */
void read_state_texts(Reader *reader, UmlMachine *machine, UmlVertex *state, LineList texts);
/* Whether `text` starts like "entry /" or "exit:". */
bool starts_with_behavior(const char *text);

#endif
