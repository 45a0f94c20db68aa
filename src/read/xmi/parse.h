/* XML to a tree of elements, in which the many spellings of XMI are one. */
#ifndef HUGOC_READ_XMI_PARSE_H
#define HUGOC_READ_XMI_PARSE_H

#include "src/read/source.h"
#include "src/read/xmi/element.h"

/* Adds a root to the document. Returns false after an error. */
bool parse_xmi(Document *document, const SourceText *source, Diagnostics *diagnostics);

#endif
