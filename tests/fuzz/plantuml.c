/* libFuzzer target for the PlantUML reader. */
#include "src/read/text.h"
#include "tests/fuzz/text.h"

static void read_one(UmlModel *model, const char *path, const char *text,
                     Diagnostics *diagnostics) {
  plantuml_read_all(model, &(PlantumlFile){path, text}, 1, diagnostics);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_text_reader(read_one, data, size);
  return 0;
}
