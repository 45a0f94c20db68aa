/* The largest input that is read. docs/reference/limits.md states the same figures. */
#ifndef HUGOC_READ_BOUNDS_H
#define HUGOC_READ_BOUNDS_H

enum {
  KIBIBYTE = 1024,
  MEBIBYTE = 1024 * KIBIBYTE,
  MAX_FILE_MEBIBYTES = 256, /* a file, and all that is unpacked from one archive */
  MAX_ARCHIVE_MEMBERS = 100000,
  MAX_REFERRED_FILES = 1000,
  MAX_NESTING = 1000,         /* XML elements; it bounds every recursion over them */
  MAX_ATTRIBUTES = 1000,      /* of one XML element */
  MAX_NAMESPACES = 1000,      /* in scope at one XML element */
  MAX_XML_NAMES = 50000,      /* different tags, attribute names and namespaces in one file */
  MAX_DTD_KIBIBYTES = 64,     /* of the declarations within a file */
  MAX_ELEMENTS = 5000000,     /* XML elements kept from one file */
  MAX_COPIED_MEBIBYTES = 256, /* texts and elements, counted at each use */
  MAX_ARRAY_LENGTH = 4096,    /* a greater multiplicity is no fixed array */
  MAX_EXTENSIONS = 16,        /* state machines that each extend the next */
  MAX_GATED_USES = 1000,      /* interaction uses with gates, in all */
  MAX_GATED_DEPTH = 16,
};

#endif
