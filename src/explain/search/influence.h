/* Which classes and attributes can influence what a check is about, as far as the texts tell.
 * It errs towards saying that they can. */
#ifndef HUGOC_EXPLAIN_SEARCH_INFLUENCE_H
#define HUGOC_EXPLAIN_SEARCH_INFLUENCE_H

#include "src/explain/search/inquiry.h"
#include "uml/concern.h"

typedef struct {
  const Inquiry *inquiry;
  GHashTable *sources;    /* the classes and attributes that can */
  GHashTable *attributes; /* the names of the latter, in lower case */
  GHashTable *takers;     /* likewise of a signal -> those classes that take it, an ElementList */
  /* The check asks that something goes on happening, or that nothing is stuck. So more ways to
   * move can turn a failure into a pass. */
  bool is_about_progress;
  GHashTable *sent; /* the signals that some behaviour sends, and their generals */
} Influence;

const Influence *find_influence(Arena *arena, const Inquiry *inquiry);

/* Whether an object of this class or a special one can. A NULL class is any. */
bool class_has_influence(const Influence *influence, const UmlClass *class);
bool attribute_has_influence(const Influence *influence, const UmlAttribute *attribute);
/* Whether its machine has a trigger for a signal that no behaviour sends. */
bool awaits_unsent(const Influence *influence, const UmlClass *class);
/* Whether a text names something that can: an attribute that it seems to set, a signal that it
 * seems to send, or an assertion. */
bool text_has_influence(const Influence *influence, const Concern *text);

#endif
