/* Tells each file's format by its content, and hands it to its reader. */
#include "src/read/read.h"

#include "src/read/drawings.h"
#include "src/read/mermaid/mermaid.h"
#include "src/read/text.h"
#include "src/read/typography.h"
#include "src/read/xmi/xmi.h"

#include <string.h>

static void refuse(const char *path, const char *text, Diagnostics *diagnostics) {
  static const struct {
    const char *start, *mark; /* the text begins with one, and holds the other */
    const char *message, *hint;
  } others[] = {
      {"{", "\"_type\"", "this is a StarUML project (.mdj), which hugoc does not read",
       "export it with StarUML's XMI extension"},
      {"version https://git-lfs", "", "this is a Git LFS pointer, not the model itself",
       "run 'git lfs pull'"},
      {"I-Logix-RPY-Archive", "", "this is a Rhapsody project, which hugoc does not read",
       "export it with Rhapsody's XMI Toolkit"},
      {"(object Petal", "", "this is a Rational Rose model, which hugoc does not read",
       "export it as XMI"},
      {"", "", "this file is in no format that hugoc reads",
       "it reads XMI (also in .mdzip, .zargo and .zuml), PlantUML and Mermaid (also in "
       "Markdown, AsciiDoc and reStructuredText) and UTE"},
  };
  const Place place = {.file = path};
  if (!*text) {
    diagnose_error(diagnostics, place, "the file is empty");
    return;
  }
  gsize i = 0;
  while (!g_str_has_prefix(text, others[i].start) || !strstr(text, others[i].mark))
    i++;
  diagnose_error(diagnostics, place, "%s", others[i].message)->hint = others[i].hint;
}

typedef struct {
  const char *path, *text;
  guint notations;
} Page;

/* XMI and PlantUML files refer to others, so they are collected and read together. */
typedef struct {
  UmlModel *model;
  Diagnostics *diagnostics;
  XmiFiles *xmi;
  bool reads_both; /* notations of one page */
  LIST(Page) pages;
} Reading;

/* A Markdown page may well begin with HTML. */
static bool is_page_with_diagrams(const char *text) {
  g_autofree char *head = g_ascii_strdown(text, (gssize)strnlen(text, 4096));
  return !strstr(head, "<?xml") && !strstr(head, "<xmi") && !strstr(head, "<uml:") &&
         (plantuml_recognizes(text) || mermaid_recognizes(text));
}

SourceFormat source_format(const Source *source) {
  const char *text = g_array_index(source->texts, SourceText, 0).text;
  if (xmi_recognizes(text) && !is_page_with_diagrams(text))
    return SOURCE_XMI;
  g_autoptr(Arena) arena = arena_new();
  text = typography_plain(arena, text);
  return ute_recognizes(text)        ? SOURCE_UTE
         : plantuml_recognizes(text) ? SOURCE_PLANTUML
         : mermaid_recognizes(text)  ? SOURCE_MERMAID
                                     : SOURCE_UNKNOWN;
}

static void read_source(Reading *reading, const Source *source, const char *identity) {
  UmlModel *model = reading->model;
  const SourceFormat format = source_format(source);
  if (format == SOURCE_XMI) {
    xmi_add(reading->xmi, source, identity);
    return;
  }
  const char *text =
      typography_plain(model->arena, g_array_index(source->texts, SourceText, 0).text);
  if (format == SOURCE_UTE) {
    LIST_PUSH(model->arena, model->files, ((UmlFile){source->path, "UTE"}));
    ute_read(model, source->path, text, reading->diagnostics);
  } else if (format == SOURCE_UNKNOWN) {
    refuse(source->path, skip_blanks(text), reading->diagnostics);
  } else {
    static const char *const names[] = {NULL, "PlantUML", "Mermaid", "PlantUML and Mermaid"};
    guint notations = format == SOURCE_PLANTUML ? NOTATION_PLANTUML : NOTATION_MERMAID;
    if (reading->reads_both && mermaid_recognizes(text))
      notations |= NOTATION_MERMAID;
    LIST_PUSH(model->arena, model->files, ((UmlFile){source->path, names[notations]}));
    LIST_PUSH(model->arena, reading->pages, ((Page){source->path, text, notations}));
  }
}

/* What a diagram means (whose machine it is, which arrows are replies) depends on the rest. */
static void finish(Reading *reading) {
  xmi_read(reading->xmi);
  Reader reader = reader_for(reading->model, reading->diagnostics);
  DrawingList drawings = {0};
  FOR_EACH (Page page, reading->pages)
    find_drawings(&reader, page.path, page.text, page.notations, &drawings);
  read_drawings(&reader, drawings, false);
}

static void read_paths(Reading reading, const char *const *paths) {
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(XmiFiles) xmi = xmi_files_new(reading.model, reading.diagnostics);
  reading.xmi = xmi;
  for (; *paths; paths++) {
    char *identity = source_identity(*paths);
    if (identity && !g_hash_table_add(seen, identity))
      continue;
    g_autoptr(Source) source = source_load(reading.model, *paths, reading.diagnostics);
    if (source)
      read_source(&reading, source, identity);
  }
  finish(&reading);
}

void read_files(UmlModel *model, const char *const *paths, Diagnostics *diagnostics) {
  read_paths((Reading){.model = model, .diagnostics = diagnostics}, paths);
}

void read_files_with_mermaid(UmlModel *model, const char *const *paths, Diagnostics *diagnostics) {
  read_paths((Reading){.model = model, .diagnostics = diagnostics, .reads_both = true}, paths);
}

static void read_one(UmlModel *model, const Source *source, const char *identity,
                     Diagnostics *diagnostics) {
  g_autoptr(XmiFiles) xmi = xmi_files_new(model, diagnostics);
  Reading reading = {.model = model, .diagnostics = diagnostics, .xmi = xmi};
  read_source(&reading, source, identity);
  finish(&reading);
}

void read_loaded(UmlModel *model, const Source *source, Diagnostics *diagnostics) {
  g_autofree char *identity = source_identity(source->path);
  read_one(model, source, identity, diagnostics);
}

void read_bytes(UmlModel *model, const char *name, GBytes *bytes, Diagnostics *diagnostics) {
  g_autoptr(Source) source = source_from_bytes(model->arena, name, bytes, diagnostics);
  if (source)
    read_one(model, source, NULL, diagnostics);
}
