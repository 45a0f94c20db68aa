/* Bytes in any encoding to text. */
#ifndef HUGOC_READ_DECODE_H
#define HUGOC_READ_DECODE_H

#include "base/diagnostics.h"

/* UTF-8 with "\n" line ends and no byte-order mark, or NULL after an error. The
 * encoding is told by a byte-order mark, else by the bytes being UTF-16 or UTF-8,
 * else by an XML declaration; failing all these it is guessed, with a warning. */
char *decode(GBytes *bytes, const char *label, Diagnostics *diagnostics);

#endif
