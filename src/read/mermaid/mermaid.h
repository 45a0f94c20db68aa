/* The Mermaid reader. It parses Mermaid's own syntax, and leaves labels, notes, fragments and
 * members, in which hugoc's conventions lie, to the PlantUML reader. */
#ifndef HUGOC_READ_MERMAID_MERMAID_H
#define HUGOC_READ_MERMAID_MERMAID_H

#include "src/read/plantuml/reader.h"

/* Mermaid, or a page with Mermaid in its code blocks. */
bool mermaid_recognizes(const char *text);
/* Adds the diagrams of a file or page, with their `lines`, and the heading above as `title`. */
void find_mermaid_diagrams(Reader *reader, const char *path, const char *text,
                           DiagramList *diagrams);
/* Makes one of those ready for read_prepared_diagrams(). */
void prepare_mermaid(Reader *reader, Diagram *diagram);

#endif
