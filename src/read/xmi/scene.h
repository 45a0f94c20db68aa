/* What the two halves of reading an interaction share: messages.c knows who says
 * what to whom, and fragments.c in what order. */
#ifndef HUGOC_READ_XMI_SCENE_H
#define HUGOC_READ_XMI_SCENE_H

#include "src/read/xmi/reader.h"

/* One reading of an interaction element: for itself, or in place of a use that has gates. */
typedef struct Scene {
  Reader *reader;
  const Element *source;
  UmlInteraction *interaction; /* that is being filled */
  const struct Scene *outer;   /* where the use is, or NULL */
  const Element *use;
  GHashTable *lifelines;        /* Element -> UmlLifeline */
  GHashTable *messages;         /* Element -> UmlMessage; none for one that is left out */
  GHashTable *sends, *receives; /* Element of an occurrence or gate -> Element of its message */
  GHashTable *events;           /* Element of an occurrence -> UmlFragment */
  ElementList orderings;
} Scene;

void read_lifelines(Scene *scene);
void read_messages(Scene *scene);
UmlLifelineList read_covered(Scene *scene, const Element *fragment);

/* Adds the send, receive or destruction that an occurrence is, if any. */
void read_occurrence(Scene *scene, Element *occurrence, UmlOperand *operand);

/* In durations.c. Once all events are there. */
void read_durations(Scene *scene);
/* After the fragments: adds the ends of messages that are not among them. */
void finish_messages(Scene *scene, UmlOperand *body);

#endif
