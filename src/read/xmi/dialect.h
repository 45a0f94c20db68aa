/* The tools that write XMI, and where each departs from the standard in a way
 * that a reader could not tolerate in every file. */
#ifndef HUGOC_READ_XMI_DIALECT_H
#define HUGOC_READ_XMI_DIALECT_H

typedef enum {
  QUIRK_LOCAL_MEANS_EXTERNAL = 1 << 0, /* every transition is written as local */
  QUIRK_NAMED_ANY_IS_SIGNAL = 1 << 1,  /* an AnyReceiveEvent is the default kind of event */
  QUIRK_EMPTY_REGIONS = 1 << 2,        /* a region without vertices is no part of the design */
  QUIRK_PARTIAL_EXPORT = 1 << 3,       /* what lies outside the exported package is left dangling */
  QUIRK_UNORDERED_FRAGMENTS = 1 << 4,  /* only the tool's extension has the order of messages */
  QUIRK_STRAY_VERTICES = 1 << 5,       /* vertices and transitions lie outside their machine */
  QUIRK_ESCAPED_TEXTS = 1 << 6,        /* names and texts are escaped as in a URI */
  QUIRK_SHARED_SIGNALS = 1 << 7,       /* triggers of one signal are different events */
  QUIRK_REAL_TIME = 1 << 8,            /* UML-RT: an interface's operations are signals */
  QUIRK_MILLISECONDS = 1 << 9,         /* a duration without a unit is in milliseconds */
} Quirk;

typedef struct {
  const char *tool; /* NULL if it is not known */
  const char *sign; /* what tells it, in a file's exporter or namespaces */
  unsigned quirks;
} Dialect;

/* Never NULL. `signs` has the exporter's name and the namespaces. */
const Dialect *dialect_of(const char *signs);

#endif
