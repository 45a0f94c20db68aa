/* Tells each file's format by its content, and hands it to its reader. */
#include "src/read/read.h"

#include "src/read/source.h"
#include "src/read/text.h"
#include "src/read/typography.h"
#include "src/read/xmi/xmi.h"

#include <string.h>

static const char *skip_blanks(const char *text) { return text + strspn(text, " \t\n"); }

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
       "it reads XMI (also in .mdzip, .zargo and .zuml), PlantUML (also in Markdown, AsciiDoc "
       "and reStructuredText) and UTE"},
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

/* XMI and PlantUML files refer to others, so they are collected and read together. */
typedef struct {
  UmlModel *model;
  Diagnostics *diagnostics;
  XmiFiles *xmi;
  LIST(PlantumlFile) plantuml;
} Reading;

/* A Markdown page may well begin with HTML. */
static bool is_page_with_diagrams(const char *text) {
  g_autofree char *head = g_ascii_strdown(text, (gssize)strnlen(text, 4096));
  return !strstr(head, "<?xml") && !strstr(head, "<xmi") && !strstr(head, "<uml:") &&
         plantuml_recognizes(text);
}

static void read_source(Reading *reading, const Source *source, const char *identity) {
  UmlModel *model = reading->model;
  const char *text = g_array_index(source->texts, SourceText, 0).text;
  if (xmi_recognizes(text) && !is_page_with_diagrams(text)) {
    xmi_add(reading->xmi, source, identity);
    return;
  }
  text = typography_plain(model->arena, text);
  if (ute_recognizes(text)) {
    LIST_PUSH(model->arena, model->files, ((UmlFile){source->path, "UTE"}));
    ute_read(model, source->path, text, reading->diagnostics);
  } else if (plantuml_recognizes(text)) {
    LIST_PUSH(model->arena, model->files, ((UmlFile){source->path, "PlantUML"}));
    LIST_PUSH(model->arena, reading->plantuml, ((PlantumlFile){source->path, text}));
  } else {
    refuse(source->path, skip_blanks(text), reading->diagnostics);
  }
}

static void finish(Reading *reading) {
  xmi_read(reading->xmi);
  plantuml_read_all(reading->model, reading->plantuml.items, reading->plantuml.len,
                    reading->diagnostics);
}

void read_files(UmlModel *model, const char *const *paths, Diagnostics *diagnostics) {
  g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(XmiFiles) xmi = xmi_files_new(model, diagnostics);
  Reading reading = {.model = model, .diagnostics = diagnostics, .xmi = xmi};
  for (; *paths; paths++) {
    char *identity = source_identity(*paths);
    if (identity && !g_hash_table_add(seen, identity))
      continue;
    g_autoptr(Source) source = source_load(model, *paths, diagnostics);
    if (source)
      read_source(&reading, source, identity);
  }
  finish(&reading);
}

void read_bytes(UmlModel *model, const char *name, GBytes *bytes, Diagnostics *diagnostics) {
  g_autoptr(XmiFiles) xmi = xmi_files_new(model, diagnostics);
  Reading reading = {.model = model, .diagnostics = diagnostics, .xmi = xmi};
  g_autoptr(Source) source = source_from_bytes(model->arena, name, bytes, diagnostics);
  if (source)
    read_source(&reading, source, NULL);
  finish(&reading);
}
