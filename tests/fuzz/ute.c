/* libFuzzer target for the UTE reader. */
#include "src/read/text.h"
#include "tests/fuzz/text.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_text_reader(ute_read, data, size);
  return 0;
}
