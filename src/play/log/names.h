/* The names that a log gives to created objects. Those that no state has any more are forgotten. */
#ifndef HUGOC_PLAY_LOG_NAMES_H
#define HUGOC_PLAY_LOG_NAMES_H

#include "src/play/log/circle.h"

typedef struct GivenNames GivenNames;

/* Lives in `arena`. */
GivenNames *given_names_new(Arena *arena);
/* From FIRST_NAME on. It counts as a use. */
gint32 given_name_number(GivenNames *names, const char *text);
const char *given_name_text(const GivenNames *names, gint32 number);
/* It is greater for one that was used later, and 0 for NAMELESS. */
guint64 given_name_last_use(const GivenNames *names, gint32 number);
/* No name has this number or a greater one. */
gint32 given_names_end(const GivenNames *names);
/* Call it between lines, with the circle of the created objects. */
void given_names_sweep(GivenNames *names, Desk *desk, const Circle *circle);

#endif
