/* What a model says of itself in braces: {const N = 3}, {timed} and {untimed}. */
#ifndef HUGOC_READ_DIRECTIVE_H
#define HUGOC_READ_DIRECTIVE_H

#include "uml/model.h"

/* `text` is what stands in the braces. Returns false if it is no directive. */
bool read_directive(UmlModel *model, Diagnostics *diagnostics, const char *text, Place place);

#endif
