/* Lays a template out. Locations stand in columns, by their distance from the initial one. Beside
 * each location its edges lie one below the other, each under its labels, so that no text overlaps.
 */
#ifndef HUGOC_EXPORT_UPPAAL_DRAWING_H
#define HUGOC_EXPORT_UPPAAL_DRAWING_H

#include "src/export/uppaal/symbols.h"

typedef struct {
  gint x, y;
} Point;

typedef struct {
  const char *kind; /* as in UPPAAL's XML */
  const char *text;
  Point at;
} Label;
typedef LIST(Label) LabelList;

typedef struct {
  Point at;
  Label name;
  LabelList labels;
} DrawnLocation;

typedef struct {
  LabelList labels;
  LIST(Point) nails;
} DrawnEdge;

/* By the numbers of the template's locations and edges. */
typedef struct {
  DrawnLocation *locations;
  DrawnEdge *edges;
} TemplateDrawing;

TemplateDrawing draw_template(const Symbols *symbols, const Template *template);

#endif
