/* What a reader put into a model, as text that a test can compare. */
#ifndef HUGOC_TESTS_TEXT_LISTING_H
#define HUGOC_TESTS_TEXT_LISTING_H

#include "uml/model.h"

/* The unresolved model, an element a line, and then the diagnostics. */
char *list_model(const UmlModel *model, const Diagnostics *diagnostics);

#endif
