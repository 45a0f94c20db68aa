/* Labels without their formatting. */
#ifndef HUGOC_READ_PLANTUML_MARKUP_H
#define HUGOC_READ_PLANTUML_MARKUP_H

#include "src/read/plantuml/scan.h"

/* Drops creole and HTML tags, and turns "\n" into a line end. Escapes such as
 * <U+002F> stay, so that what they stand for is not taken for syntax. */
Line markup_strip(Arena *arena, Line label);
/* A piece of a stripped label on one line, its escapes decoded. */
const char *markup_decode(Arena *arena, const char *text);
/* The same for code, in which a line end may end a statement or a comment. */
const char *markup_decode_lines(Arena *arena, const char *text);
/* Stripped and decoded. */
const char *markup_plain(Arena *arena, const char *text);

#endif
