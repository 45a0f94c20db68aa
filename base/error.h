/* The domain of every GError that hugoc makes. */
#ifndef HUGOC_BASE_ERROR_H
#define HUGOC_BASE_ERROR_H

#include <glib.h>

#define HUGOC_ERROR g_quark_from_static_string("hugoc-error")

typedef enum {
  HUGOC_ERROR_USAGE,           /* bad options or input */
  HUGOC_ERROR_MISSING_PROGRAM, /* the message names the package */
  HUGOC_ERROR_ENVIRONMENT,     /* a folder or file cannot be written, a program cannot be started */
  HUGOC_ERROR_INTERNAL,        /* a fault of hugoc: never a verdict */
} HugocError;

#endif
