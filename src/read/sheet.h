/* One file as a review reads it: first whole, and then each group of machines apart. */
#ifndef HUGOC_READ_SHEET_H
#define HUGOC_READ_SHEET_H

#include "uml/model.h"

typedef struct SheetSource SheetSource;

typedef struct {
  const char *path;
  const char *text; /* NULL unless it is PlantUML or Mermaid */
  /* All that it draws, not to be resolved. In its interactions a note is a condition. */
  UmlModel *drawn;
  SheetSource *source;
} Sheet;

/* Lives in `arena`. NULL if it holds nothing that hugoc reads. */
Sheet *sheet_read(Arena *arena, const char *path, Diagnostics *diagnostics);
/* A model to be resolved, of those machines in `drawn` whose indices are given in ascending order.
 * Where `text` is NULL it always has the classes. It lives in `arena`. */
UmlModel *sheet_read_machines(Arena *arena, const Sheet *sheet, IndexList machines,
                              bool with_classes, Diagnostics *diagnostics);

#endif
