#include "src/read/xmi/files.h"

#include "src/read/bounds.h"
#include "src/read/xmi/parse.h"
#include "src/read/xmi/reference.h"

#include <string.h>

XmiFiles *xmi_files_new(UmlModel *model, Diagnostics *diagnostics) {
  Arena *arena = arena_new();
  XmiFiles *files = ARENA_NEW(arena, XmiFiles);
  *files = (XmiFiles){.arena = arena, .model = model, .diagnostics = diagnostics};
  files->loaded = arena_string_table(arena);
  return files;
}

void xmi_files_free(XmiFiles *files) { arena_free(files->arena); }

bool xmi_recognizes(const char *text) {
  text += strspn(text, " \t\n");
  return text[0] == '<' && (g_ascii_isalpha(text[1]) || text[1] == '?' || text[1] == '!');
}

static bool is_uml(const Element *root) {
  static const char *const roots[] = {"XMI", "Model", "Package", "Profile", NULL};
  return g_strv_contains(roots, root->type) || root->meta != META_OTHER ||
         element_child(root, "XMI");
}

static void refuse_root(const Element *root, Diagnostics *diagnostics) {
  static const struct {
    const char *root, *what, *hint;
  } others[] = {
      {"gaphor", "a Gaphor model", "redraw it in PlantUML, or in a tool that writes XMI"},
      {"PROJECT", "a StarUML 5 project", "export it as XMI"},
      {"mxfile", "a draw.io drawing", "a drawing holds no model; write it in PlantUML"},
      {"html", "a web page", "download the raw file, not the page that shows it"},
      {"Diagram", "a diagram's layout", "the model is in the .uml file beside it"},
      {"SashWindowsMngr", "a Papyrus window layout", "the model is in the .uml file beside it"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(others); i++) {
    if (g_str_equal(root->feature, others[i].root)) {
      diagnose_error(diagnostics, root->place, "this is %s, which hugoc does not read",
                     others[i].what)
          ->hint = others[i].hint;
      return;
    }
  }
  diagnose_error(diagnostics, root->place, "this is XML, but no UML model in XMI: its root is <%s>",
                 root->feature)
      ->hint = "export the model as XMI";
}

/* Models also refer to files of other kinds, so only a named one must be UML. */
static Document *parse_source(XmiFiles *files, const Source *source, const char *identity,
                              bool is_named) {
  Document *document = document_new(files->arena, source->path, identity);
  for (guint i = 0; i < source->texts->len; i++) {
    const SourceText *text = &g_array_index(source->texts, SourceText, i);
    if (!is_named && !xmi_recognizes(text->text))
      return NULL;
    if (!parse_xmi(document, text, files->diagnostics))
      return NULL;
    if (is_uml(LIST_LAST(document->roots)))
      continue;
    if (is_named)
      refuse_root(LIST_LAST(document->roots), files->diagnostics);
    return NULL;
  }
  return document;
}

static void remember(XmiFiles *files, const char *identity, Document *document) {
  if (identity)
    g_hash_table_insert(files->loaded, (char *)arena_strdup(files->arena, identity), document);
}

void xmi_add(XmiFiles *files, const Source *source, const char *identity) {
  Document *document = parse_source(files, source, identity, true);
  remember(files, identity, document);
  if (document)
    LIST_PUSH(files->arena, files->documents, document);
}

/* The path of the regular file that an href names, or NULL. No other scheme is followed. */
static char *locate(const Document *from, const char *file) {
  g_autofree char *unescaped = g_uri_unescape_string(file, NULL);
  g_autofree char *slashed = g_strdelimit(g_strdup(unescaped ? unescaped : file), "\\", '/');
  g_autofree char *folder = g_path_get_dirname(from->path);
  g_autofree char *path = NULL;
  const char *const workspace = "platform:/resource/";
  if (!from->identity)
    return NULL;
  if (g_str_has_prefix(slashed, workspace)) {
    /* An Eclipse project's folder lies beside one of those that hold the referring file. */
    g_autoptr(GString) above = g_string_new(folder);
    for (int i = 0; i < 8 && !(path && g_file_test(path, G_FILE_TEST_EXISTS)); i++) {
      g_free(path);
      path =
          g_build_filename(g_string_append(above, "/..")->str, slashed + strlen(workspace), NULL);
    }
  } else if (g_str_has_prefix(slashed, "file:/")) {
    path = g_strdup(slashed + strlen("file:"));
  } else if (!g_uri_peek_scheme(slashed)) {
    const bool stands_alone = g_path_is_absolute(slashed) || g_str_equal(folder, ".");
    path = stands_alone ? g_strdup(slashed) : g_build_filename(folder, slashed, NULL);
  }
  const bool is_file = path && source_may_be_referred_to(path);
  return is_file ? g_steal_pointer(&path) : NULL;
}

static Document *load(XmiFiles *files, const char *path, Place place) {
  g_autofree char *identity = source_identity(path);
  void *known = NULL;
  if (!identity || g_hash_table_lookup_extended(files->loaded, identity, NULL, &known))
    return known;
  if (g_hash_table_size(files->loaded) >= MAX_REFERRED_FILES) {
    diagnose_error(files->diagnostics, place, "references lead to more than the limit of %d files",
                   MAX_REFERRED_FILES);
    return NULL;
  }
  g_autoptr(Source) source = source_load(files->model, path, files->diagnostics);
  Document *document = source ? parse_source(files, source, identity, false) : NULL;
  remember(files, identity, document);
  return document;
}

/* How many of the references `candidate` has a target for. Ids may be short and recur by
 * chance, so a target must have the stated type, and the name that it has in `original`. */
static guint count_targets(Document *candidate, const ReferenceList *wanted, Document *original) {
  guint count = 0;
  FOR_EACH (const Reference reference, *wanted) {
    const Element *target = document_find(candidate, reference.id);
    const Element *twin = original ? document_find(original, reference.id) : target;
    count += target && (!reference.type || metaclass_of(reference.type) == target->meta) &&
             g_strcmp0(element_name(target), element_name(twin)) == 0;
  }
  return count;
}

static bool has_any(Document *document, const ReferenceList *wanted) {
  FOR_EACH (const Reference reference, *wanted) {
    if (document_find(document, reference.id))
      return true;
  }
  return false;
}

static bool is_among(const DocumentList *documents, const Document *document) {
  FOR_EACH (const Document *other, *documents) {
    if (other == document)
      return true;
  }
  return false;
}

/* A named file stands in for the one that an href names if it has the same elements: it is a
 * copy, or the file was renamed or moved. An archive's members refer to each other likewise. */
static Document *choose(XmiFiles *files, const DocumentList *named, Document *from,
                        const ReferenceList *wanted) {
  const Reference *first = &wanted->items[0];
  g_autofree char *path = locate(from, first->file);
  Document *original = path ? load(files, path, first->place) : NULL;
  if (is_among(&files->documents, original))
    return original;
  Document *best = NULL;
  guint most = original ? MAX(count_targets(original, wanted, NULL), 1) - 1 : 0;
  FOR_EACH (Document *candidate, *named) {
    const guint count = candidate == from ? 0 : count_targets(candidate, wanted, original);
    if (count > most) {
      best = candidate;
      most = count;
    }
  }
  if (best)
    return best;
  if (original)
    LIST_PUSH(files->arena, files->documents, original);
  const bool may_be_own = !original && (from->roots.len > 1 || strstr(first->file, "?resource="));
  return may_be_own && has_any(from, wanted) ? from : original;
}

static bool may_refer(const Field *field) {
  static const char *const texts[] = {"name", "body", "value", "specification", "URI", NULL};
  return field->is_href || (strchr(field->value, '#') && !g_strv_contains(texts, field->feature) &&
                            (strstr(field->value, ".uml#") || strstr(field->value, ".xmi#")));
}

static void link_document(XmiFiles *files, const DocumentList *named, Document *document) {
  g_autoptr(GHashTable) by_file = g_hash_table_new(g_str_hash, g_str_equal);
  LIST(ReferenceList *) groups = {0};
  const ElementList elements = document_elements(document);
  FOR_EACH (const Element *element, elements) {
    FOR_EACH (const Field field, element->fields) {
      const ReferenceList found =
          may_refer(&field) ? field_references(element, &field) : (ReferenceList){0};
      FOR_EACH (const Reference reference, found) {
        if (!reference.file)
          continue;
        ReferenceList *group = g_hash_table_lookup(by_file, reference.file);
        if (!group) {
          group = ARENA_NEW(files->arena, ReferenceList);
          g_hash_table_insert(by_file, (char *)reference.file, group);
          LIST_PUSH(files->arena, groups, group);
        }
        LIST_PUSH(files->arena, *group, reference);
      }
    }
  }
  FOR_EACH (const ReferenceList *group, groups) {
    g_hash_table_insert(document->referred, (char *)group->items[0].file,
                        choose(files, named, document, group));
  }
}

void files_link(XmiFiles *files) {
  DocumentList named = {0};
  FOR_EACH (Document *document, files->documents)
    LIST_PUSH(files->arena, named, document);
  FOR_EACH (Document *document, files->documents)
    link_document(files, &named, document);
}
