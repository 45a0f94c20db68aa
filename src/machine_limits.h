/* What the computer has to give. */
#ifndef HUGOC_MACHINE_LIMITS_H
#define HUGOC_MACHINE_LIMITS_H

#include <glib.h>

/* The least of the physical memory, the container's limit and the process's own. */
guint64 machine_memory_mb(void);

#endif
