/* --describe: what was read, and what was assumed. One inventory of the model
 * is printed as text or as JSON. */
#include "base/escape.h"
#include "src/export/words.h"
#include "src/report/json_tree.h"
#include "src/report/pen.h"
#include "uml/spell.h"

#include <stddef.h>

enum { ENTRY_INDENT = 2, LONGEST_LABEL = 28 };

static const struct {
  const char *key, *noun;
  gsize offset;
} counted[] = {
    {"state_machines", "state machine", offsetof(UmlCounts, state_machines)},
    {"states", "state", offsetof(UmlCounts, states)},
    {"pseudostates", "pseudostate", offsetof(UmlCounts, pseudostates)},
    {"transitions", "transition", offsetof(UmlCounts, transitions)},
    {"interactions", "interaction", offsetof(UmlCounts, interactions)},
    {"lifelines", "lifeline", offsetof(UmlCounts, lifelines)},
    {"messages", "message", offsetof(UmlCounts, messages)},
    {"combined_fragments", "combined fragment", offsetof(UmlCounts, combined_fragments)},
};

/* An element as people read it. Programs get it in the document. */
typedef struct {
  const char *name, *detail;
} Entry;

typedef struct {
  const char *key, *title;
  LIST(Entry) entries;
} Section;

typedef struct {
  Arena *arena;
  const UmlModel *model;
  JsonObject *document;
  LIST(Section) sections;
} Inventory;

static void begin_section(Inventory *inventory, const char *key, const char *title) {
  LIST_PUSH(inventory->arena, inventory->sections, ((Section){.key = key, .title = title}));
  tree_add_array(inventory->document, key);
}

/* Returns the entry's JSON object, for further fields. */
static JsonObject *add_entry(Inventory *inventory, const char *name, Place place,
                             const char *detail) {
  Section *section = &LIST_LAST(inventory->sections);
  JsonObject *fields =
      tree_append_object(json_object_get_array_member(inventory->document, section->key));
  tree_add_text(fields, "name", name);
  if (place.file)
    tree_add_place(fields, place);
  LIST_PUSH(inventory->arena, section->entries, ((Entry){name, detail}));
  return fields;
}

static void list_files(Inventory *inventory) {
  begin_section(inventory, "files", "Files");
  FOR_EACH (UmlFile file, inventory->model->files)
    tree_add_text(add_entry(inventory, file.path, (Place){0}, file.format), "format", file.format);
}

static guint count_of(const UmlModel *model, gsize kind) {
  return G_STRUCT_MEMBER(const guint, &model->counts, counted[kind].offset);
}

static void list_classes(Inventory *inventory) {
  Arena *arena = inventory->arena;
  begin_section(inventory, "classes", "Classes");
  FOR_EACH (const UmlClass *class, inventory->model->classes) {
    if (class == inventory->model->environment->type.referent)
      continue;
    StringList states = {0};
    const char *detail = "no state machine";
    if (class->machine) {
      FOR_EACH (const UmlVertex *vertex, class->machine->vertices) {
        if (vertex->kind == UML_STATE || vertex->kind == UML_FINAL)
          LIST_PUSH(arena, states, vertex->label);
      }
      detail = arena_printf(arena, "%s among %s",
                            words_for_count(arena, class->machine->transitions.len, "transition"),
                            states.len > 0 ? string_list_join(arena, states, ", ") : "no states");
      if (class->is_created)
        detail = arena_printf(arena, "%s; 'new' creates its objects", detail);
    }
    tree_add_texts(add_entry(inventory, words_for_class(class), class->place, detail), "states",
                   states);
  }
}

static const char *spell_initial(const Inventory *inventory, UmlInitialValue initial) {
  Arena *arena = inventory->arena;
  const UmlAttribute *attribute = initial.attribute;
  StringList values = {0};
  for (guint i = 0; i < attribute->candidates.len; i++) {
    if (initial.values[i])
      LIST_PUSH(arena, values, attribute->candidates.items[i]->name);
  }
  if (attribute->set_of)
    return arena_printf(arena, "%s = {%s}", attribute->name, string_list_join(arena, values, ", "));
  for (guint i = 0; i < MAX(attribute->length, 1); i++)
    LIST_PUSH(arena, values,
              uml_spell_value(arena, inventory->model, attribute->type, initial.values[i]));
  const char *text = string_list_join(arena, values, ", ");
  return attribute->length > 0 ? arena_printf(arena, "%s = [%s]", attribute->name, text)
                               : arena_printf(arena, "%s = %s", attribute->name, text);
}

static void list_objects(Inventory *inventory) {
  Arena *arena = inventory->arena;
  begin_section(inventory, "objects", "Objects");
  FOR_EACH (const UmlObject *object, inventory->model->objects) {
    if (object == inventory->model->environment || object->is_created)
      continue;
    const char *class = words_for_class(object->type.referent);
    StringList values = {0};
    FOR_EACH (UmlInitialValue initial, object->initial)
      LIST_PUSH(arena, values, spell_initial(inventory, initial));
    const char *detail = arena_printf(arena, "of class %s%s%s", class, values.len > 0 ? ": " : "",
                                      string_list_join(arena, values, ", "));
    JsonObject *fields = add_entry(inventory, object->name, object->place, detail);
    tree_add_text(fields, "class", class);
    tree_add_texts(fields, "initial", values);
  }
}

static void list_signals(Inventory *inventory) {
  Arena *arena = inventory->arena;
  begin_section(inventory, "signals", "Signals and operations");
  FOR_EACH (const UmlSignal *signal, inventory->model->signals) {
    if (signal == inventory->model->creation || signal == inventory->model->deletion)
      continue;
    StringList parameters = {0};
    FOR_EACH (const UmlAttribute *parameter, signal->parameters)
      LIST_PUSH(arena, parameters, parameter->name ? parameter->name : "_");
    const char *kind = signal->is_operation ? "operation" : "signal";
    const char *detail = arena_printf(arena, "%s%s%s", kind, parameters.len > 0 ? " with " : "",
                                      string_list_join(arena, parameters, ", "));
    JsonObject *fields = add_entry(inventory, signal->name, signal->place, detail);
    tree_add_text(fields, "kind", kind);
    tree_add_texts(fields, "parameters", parameters);
  }
}

static void list_scenarios(Inventory *inventory) {
  Arena *arena = inventory->arena;
  begin_section(inventory, "scenarios", "Scenarios");
  FOR_EACH (const UmlInteraction *scenario, inventory->model->interactions) {
    StringList objects = {0};
    FOR_EACH (const UmlLifeline *lifeline, scenario->lifelines)
      LIST_PUSH(arena, objects, lifeline->object->name);
    const char *detail =
        arena_printf(arena, "%s%s%s%s%s", words_for_count(arena, scenario->messages.len, "message"),
                     objects.len > 0 ? " among " : "", string_list_join(arena, objects, ", "),
                     scenario->is_forbidden ? "; forbidden" : "",
                     scenario->is_fragment ? "; part of another, and checked only by name" : "");
    JsonObject *fields = add_entry(inventory, scenario->name, scenario->place, detail);
    tree_add_texts(fields, "objects", objects);
    json_object_set_boolean_member(fields, "forbidden", scenario->is_forbidden);
  }
}

static void list_properties(Inventory *inventory) {
  static const char *const kinds[] = {[UML_PROPERTY_INVARIANT] = "invariant",
                                      [UML_PROPERTY_REACHABLE] = "reachable",
                                      [UML_PROPERTY_LTL] = "ltl"};
  begin_section(inventory, "properties", "Properties");
  FOR_EACH (const UmlProperty *property, inventory->model->properties) {
    const char *kind = kinds[property->kind];
    JsonObject *fields =
        add_entry(inventory, property->name, property->formula.place,
                  arena_printf(inventory->arena, "%s: %s", kind, property->formula.text));
    tree_add_text(fields, "kind", kind);
    tree_add_text(fields, "formula", property->formula.text);
  }
}

static void list_stimuli(Inventory *inventory) {
  Arena *arena = inventory->arena;
  begin_section(inventory, "stimuli", "The environment may send");
  FOR_EACH (UmlStimulus stimulus, inventory->model->stimuli) {
    const char *name = words_for_call(arena, inventory->model, stimulus.signal, stimulus.arguments);
    const char *receiver = stimulus.receiver->name;
    tree_add_text(add_entry(inventory, name, (Place){0}, arena_printf(arena, "to %s", receiver)),
                  "receiver", receiver);
  }
}

static Inventory take_inventory(Arena *arena, const Report *report) {
  static const UmlModel nothing = {0};
  const UmlModel *model = report->model ? report->model : &nothing;
  Inventory inventory = {.arena = arena, .model = model};
  inventory.document = arena_adopt(arena, tree_new_document(), (GDestroyNotify)json_object_unref);
  JsonObject *counts = tree_add_object(inventory.document, "counts");
  for (gsize kind = 0; kind < G_N_ELEMENTS(counted); kind++)
    json_object_set_int_member(counts, counted[kind].key, count_of(model, kind));
  list_files(&inventory);
  if (report->diagnostics->errors == 0 && model->environment) {
    list_classes(&inventory);
    list_objects(&inventory);
    list_signals(&inventory);
    list_scenarios(&inventory);
    list_properties(&inventory);
    list_stimuli(&inventory);
    json_object_set_boolean_member(inventory.document, "open", model->is_open);
  }
  return inventory;
}

void describe_json(GString *out, const Report *report) {
  g_autoptr(Arena) arena = arena_new();
  JsonObject *document = take_inventory(arena, report).document;
  tree_add_diagnostics(document, report->diagnostics);
  tree_write(out, document, TREE_INDENTED);
}

static void write_section(Pen *pen, const Section *section) {
  if (section->entries.len == 0)
    return;
  guint widest = 0;
  FOR_EACH (Entry entry, section->entries) {
    guint columns = text_columns(entry.name);
    widest = columns <= LONGEST_LABEL ? MAX(widest, columns) : widest;
  }
  pen_write(pen, INK_BOLD, section->title);
  pen_end_line(pen);
  FOR_EACH (Entry entry, section->entries) {
    pen_write_entry(pen, ENTRY_INDENT, INK_ACCENT, entry.name, ENTRY_INDENT + widest + 2,
                    entry.detail);
    pen_end_line(pen);
  }
  pen_end_line(pen);
}

void describe_text(GString *out, const Report *report, const TextStyle *style) {
  g_autoptr(Arena) arena = arena_new();
  Inventory inventory = take_inventory(arena, report);
  Pen pen = {.out = out, .style = style};
  FOR_EACH (Section section, inventory.sections)
    write_section(&pen, &section);

  Section assumptions = {.title = "Assumptions"};
  FOR_EACH (const Diagnostic *diagnostic, report->diagnostics->all) {
    Entry entry = {words_for_place(arena, diagnostic->place), diagnostic->message};
    if (diagnostic->is_assumption)
      LIST_PUSH(arena, assumptions.entries, entry);
  }
  write_section(&pen, &assumptions);

  StringList counts = {0};
  for (gsize kind = 0; kind < G_N_ELEMENTS(counted); kind++)
    LIST_PUSH(arena, counts,
              words_for_count(arena, count_of(inventory.model, kind), counted[kind].noun));
  pen_write(&pen, INK_PLAIN,
            arena_printf(arena, "Read %s. Made %s.", string_list_join(arena, counts, ", "),
                         words_for_count(arena, assumptions.entries.len, "assumption")));
  pen_end_line(&pen);
}
