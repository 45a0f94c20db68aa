/* What is written on transitions and in states. */
#ifndef HUGOC_READ_PLANTUML_LABELS_H
#define HUGOC_READ_PLANTUML_LABELS_H

#include "src/read/plantuml/reader.h"

/* `<<local>> event, event [guard] / effect`; the transition has its source. */
void read_transition_label(Reader *reader, const UmlMachine *machine, UmlTransition *transition,
                           Line label);
/* What follows `State :`, a line or several. */
void read_state_text(Reader *reader, UmlMachine *machine, UmlVertex *state, Line text);
/* Whether `text` starts like "entry /" or "exit:". */
bool starts_with_behavior(const char *text);

#endif
