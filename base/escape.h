/* Keeps text from a model text, wherever it is written. What cannot be shown
 * (control characters, bytes that are not UTF-8) is spelt as in C: \n, \x1b. */
#ifndef HUGOC_BASE_ESCAPE_H
#define HUGOC_BASE_ESCAPE_H

#include "base/arena.h"

#include <stdbool.h>

bool character_is_showable(gunichar character);

/* One line that is safe on a terminal. NULL is taken as empty, here and below. */
void escape_line(GString *out, const char *text);
/* For the content and the quoted attributes of XML, HTML and SVG. Line breaks stay. */
void escape_markup(GString *out, const char *text);
/* One line, for the inside of a quoted Graphviz string. */
void escape_dot(GString *out, const char *text);
/* For a comment in generated code: a space for each that cannot be shown. Free it. */
char *printable_line(const char *text);

/* The terminal columns that escape_line() fills. */
guint text_columns(const char *text);
/* The columns of one printable character. */
guint character_columns(gunichar character);
/* The text as escape_line() writes it, ending in "..." if it is wider than `columns`. */
const char *text_shorten(Arena *arena, const char *text, guint columns);

#endif
