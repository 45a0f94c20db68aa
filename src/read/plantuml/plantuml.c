/* The PlantUML reader from end to end. Structure comes first, then behaviour,
 * then scenarios, so that each can use the names of those before it. */
#include "src/read/plantuml/plantuml.h"

#include "src/read/held.h"
#include "src/read/plantuml/look_alikes.h"
#include "src/read/text.h"

static DiagramList of_kind(Arena *arena, DiagramList diagrams, DiagramKind kind) {
  DiagramList chosen = {0};
  FOR_EACH (Diagram *diagram, diagrams) {
    if (diagram->kind == kind)
      LIST_PUSH(arena, chosen, diagram);
  }
  return chosen;
}

/* What looks like notation outside a scenario concerns every check. */
static void hand_over_look_alikes(Reader *reader, Diagram *diagram) {
  Arena *arena = reader->arena;
  guint kept = 0;
  FOR_EACH (Statement statement, diagram->statements) {
    if (statement.lacks_braces)
      continue;
    diagram->statements.items[kept++] = statement;
    if (statement.note && diagram->kind != DIAGRAM_OTHER &&
        looks_like_condition(statement.line.text))
      add_look_alike(arena, &diagram->look_alikes, statement.line.place,
                     "{%s} is not checked; did you mean {invariant %s}?", statement.line.text,
                     statement.line.text);
  }
  diagram->statements.len = kept;
  FOR_EACH (UmlLookAlike look_alike, diagram->look_alikes)
    LIST_PUSH(arena, reader->model->look_alikes, look_alike);
}

void prepare_diagram(Reader *reader, Diagram *diagram, LineList lines, ParseFunction *parse) {
  Arena *arena = reader->arena;
  Diagnostics *outer = diagnostics_hold(&reader->diagnostics);
  parse(reader, diagram, lines);
  const bool is_scenario = diagram->kind == DIAGRAM_SEQUENCE;
  diagnostics_release(&reader->diagnostics, outer, arena, is_scenario ? &diagram->errors : NULL);
  suspect_intents(arena, diagram);
  if (!is_scenario)
    hand_over_look_alikes(reader, diagram);
  if (diagram->kind == DIAGRAM_OTHER)
    diagnose_warning(reader->diagnostics, diagram->place,
                     "diagram '%s' is skipped: it is no state, sequence, class or object diagram",
                     diagram_name(arena, diagram));
}

static void parse_plantuml(Reader *reader, Diagram *diagram, LineList lines) {
  strip_decoration(reader, diagram, lines);
  diagram->kind = diagram_kind(reader->arena, diagram);
}

void prepare_plantuml(Reader *reader, Diagram *diagram) {
  prepare_diagram(reader, diagram, preprocess(reader, diagram->lines), parse_plantuml);
}

void read_prepared_diagrams(Reader *reader, DiagramList diagrams) {
  read_structure_diagrams(reader, of_kind(reader->arena, diagrams, DIAGRAM_STRUCTURE));
  read_state_diagrams(reader, of_kind(reader->arena, diagrams, DIAGRAM_STATE));
  read_sequence_diagrams(reader, of_kind(reader->arena, diagrams, DIAGRAM_SEQUENCE));
}

void plantuml_read_all(UmlModel *model, const PlantumlFile *files, guint count,
                       Diagnostics *diagnostics) {
  Reader reader = reader_for(model, diagnostics);
  DiagramList diagrams = {0};
  for (guint i = 0; i < count; i++)
    find_diagrams(&reader, files[i].path, files[i].text, &diagrams);
  FOR_EACH (Diagram *diagram, diagrams)
    prepare_plantuml(&reader, diagram);
  read_prepared_diagrams(&reader, diagrams);
}
