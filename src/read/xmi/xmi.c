/* The whole way from parsed files to the model. */
#include "src/read/xmi/files.h"
#include "src/read/xmi/reader.h"

#include <string.h>

static void add_stereotype(Element *element, const char *name) {
  if (element && name)
    LIST_PUSH(element->document->arena, element->stereotypes, name);
}

/* An application stands beside the model and names its element: <P:end base_State="id"/>.
 * Eclipse keeps keywords in an annotation, and UML 1 refers to the stereotype. */
static void apply_stereotypes(Element *element) {
  FOR_EACH (const Field field, element->fields) {
    if (g_str_has_prefix(field.feature, "base_"))
      add_stereotype(peek(element, field.feature), element->feature);
  }
  FOR_EACH (const Element *annotation, element->extensions) {
    if (!element_says(annotation, "source", "UML") &&
        !element_says(annotation, "source", "keywords"))
      continue;
    FOR_EACH (const Element *detail, annotation->children)
      add_stereotype(element, element_text(detail, "key"));
  }
  const ReferenceList applied = references(element, "stereotype");
  FOR_EACH (const Reference reference, applied)
    add_stereotype(element, reference.target ? element_name(reference.target) : reference.id);
}

static guint *counter_of(UmlCounts *counts, Metaclass meta) {
  switch (meta) {
  case META_MACHINE: return &counts->state_machines;
  case META_STATE:
  case META_FINAL_STATE: return &counts->states;
  case META_PSEUDOSTATE: return &counts->pseudostates;
  case META_TRANSITION: return &counts->transitions;
  case META_INTERACTION: return &counts->interactions;
  case META_LIFELINE: return &counts->lifelines;
  case META_MESSAGE: return &counts->messages;
  case META_COMBINED_FRAGMENT: return &counts->combined_fragments;
  default: return NULL;
  }
}

static void count(UmlCounts *counts, const Element *element) {
  guint *counter = counter_of(counts, element->meta);
  if (counter && (!element->id || document_find(element->document, element->id) == element))
    ++*counter;
}

static void add_file(UmlModel *model, const Document *document) {
  const char *version = document->is_xmi1 ? "XMI 1" : "XMI 2";
  const char *tool = document->dialect->tool;
  const UmlFile file = {document->path,
                        tool ? arena_printf(model->arena, "%s (%s)", version, tool) : version};
  LIST_PUSH(model->arena, model->files, file);
}

void xmi_read(XmiFiles *files) {
  files_link(files);
  g_autoptr(GHashTable) active = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) signals = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) unbounded = g_hash_table_new(NULL, NULL);
  Reader reader = {.unbounded = unbounded,
                   .active = active,
                   .signals = signals,
                   .model = files->model,
                   .diagnostics = files->diagnostics,
                   .scratch = files->arena,
                   .lacks_a_file = files->has_failed};
  FOR_EACH (Document *document, files->documents) {
    add_file(files->model, document);
    const ElementList elements = document_elements(document);
    FOR_EACH (Element *element, elements) {
      apply_stereotypes(element);
      count(&files->model->counts, element);
      LIST_PUSH(reader.scratch, reader.elements, element);
    }
  }
  read_classes(&reader);
  read_machines(&reader);
  read_objects(&reader);
  read_interactions(&reader);
  read_constraints(&reader);
}
