/* The PlantUML reader from end to end. Structure comes first, then behaviour,
 * then scenarios, so that each can use the names of those before it. */
#include "src/read/plantuml/reader.h"
#include "src/read/text.h"

static GHashTable *new_index(Arena *arena) {
  return arena_adopt(arena, g_hash_table_new(g_str_hash, g_str_equal),
                     (GDestroyNotify)g_hash_table_unref);
}

static void add_to_index(GHashTable *index, const char *name, gpointer element) {
  if (name && !g_hash_table_contains(index, name))
    g_hash_table_insert(index, (gpointer)name, element);
}

static Reader reader_for(UmlModel *model, Diagnostics *diagnostics) {
  Arena *arena = model->arena;
  Reader reader = {
      .model = model,
      .arena = arena,
      .diagnostics = diagnostics,
      .classes = new_index(arena),
      .enumerations = new_index(arena),
      .objects = new_index(arena),
      .object_aliases = new_index(arena),
      .signals = new_index(arena),
  };
  FOR_EACH (UmlClass *class, model->classes)
    add_to_index(reader.classes, class->name, class);
  FOR_EACH (UmlEnumeration *enumeration, model->enumerations)
    add_to_index(reader.enumerations, enumeration->name, enumeration);
  FOR_EACH (UmlObject *object, model->objects)
    add_to_index(reader.objects, object->name, object);
  FOR_EACH (UmlSignal *signal, model->signals) {
    if (!signal->is_operation)
      add_to_index(reader.signals, signal->name, signal);
  }
  return reader;
}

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
