#include "src/read/drawings.h"

#include "src/read/mermaid/mermaid.h"
#include "src/read/plantuml/as_drawn.h"
#include "src/read/plantuml/plantuml.h"
#include "src/read/start_event.h"

void find_drawings(Reader *reader, const char *path, const char *text, guint notations,
                   DrawingList *drawings) {
  DiagramList plantuml = {0};
  DiagramList mermaid = {0};
  if (notations & NOTATION_MERMAID)
    find_mermaid_diagrams(reader, path, text, &mermaid);
  if (notations & NOTATION_PLANTUML)
    find_plantuml_diagrams(reader, path, text, mermaid.len > 0, &plantuml);
  for (guint p = 0, m = 0; p < plantuml.len || m < mermaid.len;) {
    const bool is_mermaid =
        p == plantuml.len ||
        (m < mermaid.len && mermaid.items[m]->place.line < plantuml.items[p]->place.line);
    const Diagram *diagram = is_mermaid ? mermaid.items[m++] : plantuml.items[p++];
    LIST_PUSH(reader->arena, *drawings, ((Drawing){.diagram = diagram, .is_mermaid = is_mermaid}));
  }
}

void read_drawings(Reader *reader, DrawingList drawings, bool is_for_review) {
  DiagramList diagrams = {0};
  for (guint i = 0; i < drawings.len; i++) {
    Drawing *drawing = &drawings.items[i];
    Diagram *diagram = ARENA_NEW(reader->arena, Diagram);
    *diagram = *drawing->diagram;
    (drawing->is_mermaid ? prepare_mermaid : prepare_plantuml)(reader, diagram);
    drawing->kind = diagram->kind;
    if (is_for_review && diagram->kind == DIAGRAM_SEQUENCE)
      keep_as_drawn(reader->arena, diagram);
    LIST_PUSH(reader->arena, diagrams, diagram);
  }
  UmlModel *model = reader->model;
  guint next = model->machines.len;
  read_prepared_diagrams(reader, diagrams);
  FOR_EACH (Drawing drawing, drawings) {
    if (drawing.kind != DIAGRAM_STATE)
      continue;
    if (drawing.is_mermaid || is_for_review)
      wait_for_start_events(model, model->machines.items[next]);
    next++;
  }
}
