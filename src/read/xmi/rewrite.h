/* Passes over a document's tree that leave plain UML 2, so that the reader
 * proper knows one vocabulary. In the order in which they run: */
#ifndef HUGOC_READ_XMI_REWRITE_H
#define HUGOC_READ_XMI_REWRITE_H

#include "src/read/xmi/reader.h"

/* annotations.c: stereotypes, keywords, tagged values, and what a tool's extension knows. */
void annotate(Document *document);

/* uml1.c: the classes and state machines of UML 1. */
void upgrade_structure(Reader *reader, Document *document);

/* uml1_interactions.c: its collaborations, messages and stimuli. */
void upgrade_interactions(Reader *reader, Document *document);

/* strays.c: vertices and transitions that a tool left outside their state machine. */
void gather_strays(Document *document);

/* arrange.c: fragments that a tool lists in no order, or from several diagrams at once. */
void arrange_interactions(Document *document);
void sort_interaction(Element *interaction);

/* The fields that annotate() sets for arrange_interactions(). No XML name has a blank. */
#define FIELD_NUMBER "sequence number" /* "2", "1.10" */
#define FIELD_HEIGHT "height in diagram"
#define FIELD_DIAGRAM "diagram id"
#define FIELD_DIAGRAM_NAME "diagram name"
/* Set on an interaction whose order could not be told. */
#define FIELD_UNORDERED "is unordered"

/* The value of a tagged value of UML 1, or NULL. */
const char *tagged_value(const Element *element, const char *tag);

#endif
