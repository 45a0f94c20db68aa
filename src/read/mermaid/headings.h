/* The headings of a page, which name the diagrams below them. */
#ifndef HUGOC_READ_MERMAID_HEADINGS_H
#define HUGOC_READ_MERMAID_HEADINGS_H

#include "src/read/plantuml/scan.h"

/* The last one in these lines of prose, without its markup; NULL if there is none. */
const char *last_heading(Arena *arena, LineList prose);

#endif
