/* What the targets for the text formats do: read, resolve, and write as PlantUML. */
#ifndef HUGOC_TESTS_FUZZ_TEXT_H
#define HUGOC_TESTS_FUZZ_TEXT_H

#include "src/export/plantuml/model.h"
#include "src/report/report.h"
#include "uml/resolve.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef void TextReader(UmlModel *model, const char *path, const char *text,
                        Diagnostics *diagnostics);

static inline void fuzz_text_reader(TextReader *read_text, const uint8_t *data, size_t size) {
  g_autofree char *text = g_utf8_make_valid(size > 0 ? (const char *)data : "", (gssize)size);
  /* The fuzzer is not to open files of its own choosing. */
  if (strchr(text, '!') && strcasestr(text, "include"))
    return;
  g_autoptr(UmlModel) model = uml_model_new();
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  read_text(model, "fuzz", text, diagnostics);
  if (diagnostics->errors > 0 || !uml_resolve(model, &(UmlResolveOptions){0}, diagnostics))
    return;
  g_autoptr(GString) written = g_string_new(NULL);
  model_write_plantuml(written, model);
}

#endif
