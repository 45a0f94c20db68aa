/* The stages of the PlantUML reader, for those who bring their own diagrams. */
#ifndef HUGOC_READ_PLANTUML_PLANTUML_H
#define HUGOC_READ_PLANTUML_PLANTUML_H

#include "src/read/plantuml/page.h"
#include "src/read/plantuml/reader.h"

/* As find_diagrams(), which warns of each block of Mermaid. */
void find_plantuml_diagrams(Reader *reader, const char *path, const char *text,
                            bool is_mermaid_read, DiagramList *diagrams);
/* Warns where the markup round a block loses a diagram, or part of one. */
void report_slips(Reader *reader, const Passage *passage);

/* Fills `statements` and `kind` from `lines`. */
typedef void ParseFunction(Reader *reader, Diagram *diagram, LineList lines);

/* Runs `parse`, and sends its errors and look-alikes where they belong. */
void prepare_diagram(Reader *reader, Diagram *diagram, LineList lines, ParseFunction *parse);
/* The same for a diagram that find_diagrams() found. */
void prepare_plantuml(Reader *reader, Diagram *diagram);
/* Each prepared state or sequence diagram adds one machine or interaction, in their order. */
void read_prepared_diagrams(Reader *reader, DiagramList diagrams);

#endif
