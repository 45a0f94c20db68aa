/* The names that occur in texts and scenarios. A model's instances, parts and attributes matter
 * only as far as these reach. collect_mentions() makes it. */
#ifndef HUGOC_UML_RESOLVE_SYMBOLS_MENTIONS_H
#define HUGOC_UML_RESOLVE_SYMBOLS_MENTIONS_H

#include "base/names.h"
#include "uml/model.h"

typedef struct {
  Names *names;         /* all that some text or lifeline has */
  Names *messages;      /* those that a scenario draws from one lifeline to another */
  Names *replies;       /* in the scope of a lifeline: the operations that it replies to */
  Names *as_collection; /* before a word such as `size`, or as what a variable ranges over */
  Names *as_single;     /* anywhere else but as the receiver of a message */
  Names *created;       /* after `new`, with no arguments or named ones: each class that says so */
  guint tokens;         /* in the texts as written */
} Mentions;

/* An attribute that no text mentions cannot change a verdict. */
bool is_mentioned(const Mentions *mentions, const UmlAttribute *attribute);

#endif
