/* A model as one PlantUML file: classes, objects, state machines, scenarios. */
#include "src/export/plantuml/model.h"

#include "src/export/plantuml/writer.h"

void model_write_plantuml(GString *out, const UmlModel *model) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GHashTable) class_names = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
  FOR_EACH (UmlClass *class, model->classes) {
    const char *wanted = class->name && *class->name ? class->name : "Class";
    const char *name = wanted;
    for (guint number = 2; g_hash_table_contains(taken, name); number++)
      name = arena_printf(arena, "%s_%u", wanted, number);
    g_hash_table_add(taken, (gpointer)name);
    g_hash_table_insert(class_names, class, (gpointer)name);
  }
  PlantumlWriter writer = {out, arena, model, class_names};
  plantuml_write_structure(&writer);
  FOR_EACH (const UmlClass *class, model->classes) {
    if (class->machine)
      plantuml_write_machine(&writer, class);
  }
  FOR_EACH (const UmlInteraction *interaction, model->interactions)
    plantuml_write_scenario(&writer, interaction);
}
