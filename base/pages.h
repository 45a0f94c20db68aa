/* Memory for large tables. Their accesses land anywhere, and with small pages most would first wait
 * for an address. */
#ifndef HUGOC_BASE_PAGES_H
#define HUGOC_BASE_PAGES_H

#include <glib.h>

enum { HUGE_PAGE = 2 * 1024 * 1024 };

/* As g_try_malloc0(), but on huge pages if it fills one and the system has them. Free it with
 * g_free(). */
void *pages_try_new(gsize size);
/* The same, as g_malloc0(). */
void *pages_new(gsize size);

#endif
