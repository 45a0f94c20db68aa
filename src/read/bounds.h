/* The largest input that is read. docs/formats.md states the same figures. */
#ifndef HUGOC_READ_BOUNDS_H
#define HUGOC_READ_BOUNDS_H

enum {
  MEBIBYTE = 1024 * 1024,
  MAX_FILE_MEBIBYTES = 256, /* a file, and all that is unpacked from one archive */
  MAX_ARCHIVE_MEMBERS = 100000,
  MAX_REFERRED_FILES = 1000,
  MAX_NESTING = 1000,      /* XML elements; it bounds every recursion over them */
  MAX_ATTRIBUTES = 1000,   /* of one XML element */
  MAX_ELEMENTS = 5000000,  /* XML elements kept from one file */
  MAX_ARRAY_LENGTH = 4096, /* a greater multiplicity is no fixed array */
};

#endif
