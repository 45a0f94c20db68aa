/* Cuts a page of Markdown, AsciiDoc, reStructuredText or Org, or a plain file, at the borders of
 * its code blocks. The format is never asked: a block is told by its own marks. */
#ifndef HUGOC_READ_PLANTUML_PAGE_H
#define HUGOC_READ_PLANTUML_PAGE_H

#include "src/read/plantuml/scan.h"

typedef enum {
  PASSAGE_TEXT, /* prose, or code in which only @startuml begins a diagram */
  PASSAGE_PLANTUML,
  PASSAGE_MERMAID,
  PASSAGE_MISSPELT, /* its marks are nearly those of PlantUML */
} PassageKind;

typedef struct {
  PassageKind kind;
  Place place;
  LineList lines;    /* without the marks of the block, and of the lists and quotes round it */
  StringList files;  /* that the block shows in place of lines of its own */
  const char *meant; /* the right marks of a misspelt block; NULL if its language is the slip */
  bool is_tagged;    /* by Liquid, Hugo or Org */
  const Line *stray_fence; /* it would open a diagram, had this block been closed; or NULL */
  const Line *cut; /* the block ends here for want of indentation, but seems to go on; or NULL */
} Passage;
typedef LIST(Passage) PassageList;

PassageList page_passages(Arena *arena, const char *path, const char *text);
/* Every line, without the blanks at its ends. */
LineList physical_lines(Arena *arena, const char *path, const char *text);

#endif
