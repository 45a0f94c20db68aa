/* The whole way from parsed files to the model. */
#include "src/read/xmi/files.h"
#include "src/read/xmi/rewrite.h"

static guint *counter_of(UmlCounts *counts, const Element *element) {
  switch (element->meta) {
  case META_MACHINE: return &counts->state_machines;
  case META_STATE: return g_str_equal(element->feature, "top") ? NULL : &counts->states;
  case META_FINAL_STATE: return &counts->states;
  case META_PSEUDOSTATE:
    return element_says(element, "kind", "final") ? &counts->states : &counts->pseudostates;
  case META_TRANSITION: return &counts->transitions;
  case META_INTERACTION: return &counts->interactions;
  case META_LIFELINE: return &counts->lifelines;
  case META_MESSAGE: return &counts->messages;
  case META_COMBINED_FRAGMENT: return &counts->combined_fragments;
  default:
    return element_has_type(element, "ClassifierRole") &&
                   element_child(element->parent, "interaction")
               ? &counts->lifelines
               : NULL;
  }
}

static void count(UmlCounts *counts, Document *document) {
  const ElementList elements = document_elements(document);
  FOR_EACH (const Element *element, elements) {
    guint *counter = counter_of(counts, element);
    if (counter && (!element->id || document_find(document, element->id) == element))
      ++*counter;
  }
}

static void add_file(UmlModel *model, const Document *document) {
  const char *version = document->is_xmi1 ? "XMI 1" : "XMI 2";
  const char *tool = document->dialect->tool;
  const UmlFile file = {document->path,
                        tool ? arena_printf(model->arena, "%s (%s)", version, tool) : version};
  LIST_PUSH(model->arena, model->files, file);
}

static void rewrite(Reader *reader, Document *document) {
  if (document->is_xmi1) {
    upgrade_structure(reader, document);
    upgrade_interactions(reader, document);
  }
  if (document->dialect->quirks & QUIRK_STRAY_VERTICES)
    gather_strays(document);
  if (document->dialect->quirks & QUIRK_UNORDERED_FRAGMENTS)
    arrange_interactions(document);
}

/* Umbrello keeps behaviour only as shapes, which would leave "nothing to check" unexplained. */
static bool has_drawn_behavior(const Element *element) {
  static const char *const shapes[] = {"statewidget", "messagewidget", NULL};
  for (const char *const *shape = shapes; *shape; shape++) {
    if (element_extension(element, *shape))
      return true;
  }
  return false;
}

/* Eclipse and RSA can keep any element in a file of its own. A package, class or whole behaviour
 * is read from there. A piece of a behaviour is not, and the rest would mean something else. */
static void check_parts_elsewhere(Reader *reader, const Element *element) {
  static const char *const wholes[] = {"packagedElement", "ownedMember", "nestedClassifier",
                                       "ownedBehavior", NULL};
  static const char *const pieces[] = {"region",   "subvertex", "transition", "connectionPoint",
                                       "fragment", "operand",   NULL};
  FOR_EACH (const Field field, element->fields) {
    const ReferenceList parts =
        field.is_href ? field_references(element, &field) : (ReferenceList){0};
    FOR_EACH (const Reference part, parts) {
      if (g_strv_contains(pieces, field.feature) && part.file && !element->document->is_xmi1)
        diagnose_error(reader->diagnostics, part.place,
                       "%s: its %s is kept in '%s', and a behaviour must be in one file",
                       element_describe(element), field.feature, part.file)
            ->hint = "have the tool put it back into this file";
      else if (g_strv_contains(wholes, field.feature) && reference_lacks_file(element, &part) &&
               !reference_is_to_library(&part))
        complain(reader, SEVERITY_WARNING, element, field.feature, &part);
    }
  }
}

static void take(Reader *reader, Document *document) {
  add_file(reader->model, document);
  count(&reader->model->counts, document);
  rewrite(reader, document);
  const ElementList elements = document_elements(document);
  FOR_EACH (Element *element, elements) {
    LIST_PUSH(reader->scratch, reader->elements, element);
    check_parts_elsewhere(reader, element);
    if (has_drawn_behavior(element))
      diagnose_error(reader->diagnostics, (Place){.file = document->path},
                     "Umbrello keeps state and sequence diagrams only as drawings, which hugoc "
                     "does not read")
          ->hint = "redraw them in PlantUML, or in a tool that writes them to XMI";
  }
}

void xmi_read(XmiFiles *files) {
  if (files->documents.len == 0)
    return;
  files_link(files);
  Arena *arena = files->arena;
  Reader reader = {.model = files->model,
                   .diagnostics = files->diagnostics,
                   .scratch = arena,
                   .first_path = files->documents.items[0]->path,
                   .active = arena_table(arena),
                   .unbounded = arena_table(arena),
                   .users = arena_table(arena),
                   .attributes = arena_string_table(arena),
                   .signals = arena_string_table(arena),
                   .missed_files = arena_string_table(arena),
                   .lacks_a_file = files->diagnostics->errors > 0};
  FOR_EACH (Document *document, files->documents)
    annotate(document);
  FOR_EACH (Document *document, files->documents)
    take(&reader, document);
  FOR_EACH (Element *element, reader.elements)
    element_index(element);
  read_classes(&reader);
  read_machines(&reader);
  read_objects(&reader);
  read_interactions(&reader);
  read_constraints(&reader);
}
