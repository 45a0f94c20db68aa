/* A set of states, each packed into the bits that its ranges need. States are
 * numbered in the order in which they were added. */
#ifndef HUGOC_ENGINES_EXPLORE_STORE_H
#define HUGOC_ENGINES_EXPLORE_STORE_H

#include "statemachines/system/system.h"

typedef struct Store Store;

#define NO_STATE G_MAXUINT32

/* For states of `width` integers, with these ranges. */
Store *store_new(const Range *ranges, guint width);
void store_free(Store *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Store, store_free)

/* The state's number. A new one remembers `parent`. NO_STATE if memory has run out. */
guint32 store_add(Store *store, const gint32 *state, guint32 parent, bool *is_new);
/* NO_STATE if it is not there. */
guint32 store_find(Store *store, const gint32 *state);
void store_get(const Store *store, guint32 number, gint32 *state);
guint32 store_parent(const Store *store, guint32 number);
guint32 store_count(const Store *store);
/* Including what its next growth will take. */
guint64 store_bytes(const Store *store);

#endif
