/* The PlantUML and Mermaid diagrams of files, found once and read into any number of models. */
#ifndef HUGOC_READ_DRAWINGS_H
#define HUGOC_READ_DRAWINGS_H

#include "src/read/plantuml/reader.h"

typedef struct {
  const Diagram *diagram; /* as found; reading does not change it */
  bool is_mermaid;
  DiagramKind kind; /* once it has been read */
} Drawing;
typedef LIST(Drawing) DrawingList;

typedef enum { NOTATION_PLANTUML = 1, NOTATION_MERMAID = 2 } Notation;

/* Adds the diagrams in this set of notations, from top to bottom. */
void find_drawings(Reader *reader, const char *path, const char *text, guint notations,
                   DrawingList *drawings);
/* Sets the kind of each. For a review, sequence diagrams are kept as drawn, and any machine may
 * have an event that starts it. */
void read_drawings(Reader *reader, DrawingList drawings, bool is_for_review);

#endif
