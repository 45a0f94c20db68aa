/* XML to a tree of elements. No DTD, entity or other resource is ever loaded. */
#ifndef HUGOC_READ_XMI_PARSE_H
#define HUGOC_READ_XMI_PARSE_H

#include "src/read/source.h"
#include "src/read/xmi/element.h"

/* Adds a root to the document. Returns false after an error. */
bool parse_xmi(Document *document, const SourceText *source, Diagnostics *diagnostics);

#endif
