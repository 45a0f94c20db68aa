/* Text from a model, made fit for a terminal or for a comment in generated code. */
#ifndef HUGOC_SUPPORT_PRINTABLE_H
#define HUGOC_SUPPORT_PRINTABLE_H

#include <glib.h>
#include <stdbool.h>

/* False for what moves the cursor, ends a line or reorders the text around it, and
 * for U+FFFE and U+FFFF, for which XML has no place. */
bool character_is_printable(gunichar character);

/* Valid UTF-8 with a space for each other character, and none at the end. Free it. */
char *printable_line(const char *text);

#endif
