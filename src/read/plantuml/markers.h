/* The lines that begin and end a diagram: @startuml, @enduml and their kin. */
#ifndef HUGOC_READ_PLANTUML_MARKERS_H
#define HUGOC_READ_PLANTUML_MARKERS_H

#include <stdbool.h>

typedef enum { MARKER_NONE, MARKER_START, MARKER_END } MarkerKind;

typedef struct {
  MarkerKind kind;
  bool is_uml;
  const char *at;   /* its '@'; before that may stand the signs of a quote, list or comment */
  const char *rest; /* after its word */
} Marker;

Marker marker_at(const char *text);
/* Whether the line begins with a slip for @startuml. */
bool is_misspelt_start(const char *text);

#endif
