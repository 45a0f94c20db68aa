/* Finds assignments and sends that stand where a state diagram has no behaviour. Each function
 * adds a look-alike to the model, with the spelling that would run the code. */
#ifndef HUGOC_READ_PLANTUML_STRAY_CODE_H
#define HUGOC_READ_PLANTUML_STRAY_CODE_H

#include "src/read/plantuml/reader.h"

/* In the part of a label that is read as its triggers. */
void suspect_code_in_events(Reader *reader, const UmlMachine *machine, Line events);
/* In the text of a state that is read as a description. */
void suspect_code_in_description(Reader *reader, const UmlMachine *machine, Line text);

#endif
