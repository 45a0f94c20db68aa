/* Tells text that only looks like hugoc's notation from prose. Each rule errs on the side of
 * prose, since a doubt that cries wolf is soon ignored. */
#ifndef HUGOC_READ_PLANTUML_LOOK_ALIKES_H
#define HUGOC_READ_PLANTUML_LOOK_ALIKES_H

#include "src/read/plantuml/scan.h"
#include "uml/model.h"

void add_look_alike(Arena *arena, UmlLookAlikeList *list, Place place, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

bool looks_like_expression(const char *text);
/* Whether it is code that compares values or tests a state. */
bool looks_like_condition(const char *text);
/* Adds a look-alike if the line of a note or class, which is no property, seems to be one. */
bool suspect_property(Arena *arena, UmlLookAlikeList *list, Line text);
/* The same for the heading of a `group` that is no fragment. Where something `is_claimed`
 * already, "must not happen" is only its caption. */
void suspect_heading(Arena *arena, UmlLookAlikeList *list, Line heading, bool is_claimed);
/* The same for a line of a sequence diagram that may be a message, a fragment or a condition. */
void suspect_skipped_line(Arena *arena, UmlLookAlikeList *list, Line line);
/* The same for a stereotype that is none of the blank-separated `words`, but near one. */
void suspect_stereotype(Arena *arena, UmlLookAlikeList *list, Line stereotype, const char *words);

#endif
