/* The readers of text formats. `text` is valid UTF-8 with "\n" line ends and no
 * byte-order mark, and has been through typography_plain(); `path` lives as long as the model. */
#ifndef HUGOC_READ_TEXT_H
#define HUGOC_READ_TEXT_H

#include "uml/model.h"

/* PlantUML, or a page with PlantUML in its code blocks. */
bool plantuml_recognizes(const char *text);

typedef struct {
  const char *path, *text;
} PlantumlFile;

/* All the PlantUML of a model, after its other files: what a diagram means
 * (whose machine it is, which arrows are replies) depends on the rest. */
void plantuml_read_all(UmlModel *model, const PlantumlFile *files, guint count,
                       Diagnostics *diagnostics);

bool ute_recognizes(const char *text);
void ute_read(UmlModel *model, const char *path, const char *text, Diagnostics *diagnostics);

#endif
