/* The stereotypes by which a scenario says how it is meant, in any format. */
#ifndef HUGOC_READ_INTENT_H
#define HUGOC_READ_INTENT_H

#include "uml/model.h"

/* Flags. A guint holds a set of them. */
typedef enum {
  INTENT_FORBIDDEN = 1,
  INTENT_ANYWHERE = 2,
  INTENT_FROM_START = 4,
  INTENT_PARTIAL = 8,
} Intent;

/* What parts the stereotypes that are joined in one. */
#define STEREOTYPE_SEPARATORS ",;"

/* What one stereotype says, whatever its capitals and blanks; 0 unless all of it is understood. */
guint intent_of(const char *stereotype);
/* The same for each of several that are joined. */
guint intents_in(const char *stereotypes);

/* Sets the scenario's fields. A contradiction is an error. */
void intent_apply(UmlInteraction *scenario, guint intents, Diagnostics *diagnostics);

/* "neg" for "illegal" or "this must not happen", "assert" for "mandatory" or "must follow", and
 * NULL for words that may only describe a case, as "not found" and "invalid password" do. */
const char *operator_claimed(const char *text);

/* Each adds a look-alike for what may be meant and is not among `intents`: in a stereotype that is
 * not understood, and in a title or name. */
void suspect_stereotypes(Arena *arena, UmlLookAlikeList *look_alikes, Place place,
                         const char *stereotypes, guint intents);
void suspect_title(Arena *arena, UmlLookAlikeList *look_alikes, Place place, const char *title,
                   guint intents);

/* "forbidden, anywhere" */
const char *intent_spell(Arena *arena, guint intents);

#endif
