/* What word processors, web pages and `cat` leave in a text format. */
#ifndef HUGOC_READ_TYPOGRAPHY_H
#define HUGOC_READ_TYPOGRAPHY_H

#include "base/arena.h"

/* A copy with the same lines, in which any space is a blank, curly quotes are straight, and
 * byte-order marks and other invisible characters are gone. `text` is valid UTF-8. */
const char *typography_plain(Arena *arena, const char *text);

#endif
