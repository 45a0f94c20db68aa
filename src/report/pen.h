/* Writes lines for a terminal: escaped, coloured and folded as the style says. */
#ifndef HUGOC_REPORT_PEN_H
#define HUGOC_REPORT_PEN_H

#include "src/report/report.h"

typedef enum { INK_PLAIN, INK_BOLD, INK_FAINT, INK_GOOD, INK_BAD, INK_DOUBT, INK_ACCENT } Ink;

/* Start one as (Pen){.out = out, .style = style}. */
typedef struct {
  GString *out;
  const TextStyle *style;
  guint column;
  /* Until the line ends, each folded part begins with `margin` and is padded to `indent`. */
  const char *margin;
  guint indent;
} Pen;

/* It is a terminal that can move its cursor. */
bool stream_is_terminal(FILE *stream);

/* Folds between words, and inside a word only if no line could hold it. */
void pen_write(Pen *pen, Ink ink, const char *text);
/* Writes spaces up to `column`. */
void pen_pad(Pen *pen, guint column);
/* The same, and the rest of the line folds to there. */
void pen_indent(Pen *pen, guint column);
void pen_end_line(Pen *pen);
/* A label at `indent` and a text at `column`, which begin a line. */
void pen_write_entry(Pen *pen, guint indent, Ink ink, const char *label, guint column,
                     const char *text);

#endif
