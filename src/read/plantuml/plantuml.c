/* The PlantUML reader from end to end. Structure comes first, then behaviour,
 * then scenarios, so that each can use the names of those before it. */
#include "src/read/plantuml/reader.h"
#include "src/read/text.h"

static DiagramList of_kind(Arena *arena, DiagramList diagrams, DiagramKind kind) {
  DiagramList chosen = {0};
  FOR_EACH (Diagram *diagram, diagrams) {
    if (diagram->kind == kind)
      LIST_PUSH(arena, chosen, diagram);
  }
  return chosen;
}

void plantuml_read_all(UmlModel *model, const PlantumlFile *files, guint count,
                       Diagnostics *diagnostics) {
  Reader reader = reader_for(model, diagnostics);
  DiagramList diagrams = {0};
  for (guint i = 0; i < count; i++)
    find_diagrams(&reader, files[i].path, files[i].text, &diagrams);
  FOR_EACH (Diagram *diagram, diagrams) {
    strip_decoration(&reader, diagram, preprocess(&reader, diagram->lines));
    diagram->kind = diagram_kind(reader.arena, diagram);
    if (diagram->kind == DIAGRAM_OTHER)
      diagnose_warning(diagnostics, diagram->place,
                       "diagram '%s' is skipped: it is no state, sequence, class or object diagram",
                       diagram_name(reader.arena, diagram));
  }
  read_structure_diagrams(&reader, of_kind(reader.arena, diagrams, DIAGRAM_STRUCTURE));
  read_state_diagrams(&reader, of_kind(reader.arena, diagrams, DIAGRAM_STATE));
  read_sequence_diagrams(&reader, of_kind(reader.arena, diagrams, DIAGRAM_SEQUENCE));
}
