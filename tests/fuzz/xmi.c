/* Fuzzes the loader and the XMI reader: encodings, archives, XMI 1 and 2. */
#include "src/read/read.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  g_autoptr(UmlModel) model = uml_model_new();
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
  read_bytes(model, "input", bytes, diagnostics);
  return 0;
}
