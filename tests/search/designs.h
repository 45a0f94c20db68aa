/* Random designs of a hub and its members, most of them symmetric and some only nearly so. */
#ifndef HUGOC_TESTS_SEARCH_DESIGNS_H
#define HUGOC_TESTS_SEARCH_DESIGNS_H

#include <glib.h>

/* As PlantUML, with invariants and LTL properties. The caller frees it. */
char *random_hub_design(guint32 seed);

#endif
