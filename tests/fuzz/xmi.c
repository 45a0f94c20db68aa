/* Fuzzes the loader and the XMI reader: encodings, archives, XMI 1 and 2. */
#include "src/read/read.h"

#include <stdint.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  g_autoptr(UmlModel) model = uml_model_new();
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  g_autoptr(GBytes) bytes = g_bytes_new_static(data, size);
  read_bytes(model, "input", bytes, diagnostics);
  return 0;
}

/* Changed bytes seldom leave XML well formed. So most mutations put one attribute's value, or
 * one line, in the place of another: that crosses ids, types and kinds. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  const bool by_value = g_rand_int_range(random, 0, 3) > 0;
  const char *separator = by_value ? "\"" : "\n";
  g_autofree char *text = g_strndup((const char *)data, size);
  g_auto(GStrv) pieces = g_strsplit(text ? text : "", separator, -1);
  const int count = (int)g_strv_length(pieces);
  if (count < 3 || g_rand_int_range(random, 0, 5) == 0)
    return LLVMFuzzerMutate(data, size, max_size);

  /* Values are the odd pieces. */
  const int from = g_rand_int_range(random, 0, count - 1) | by_value;
  const int to = g_rand_int_range(random, 0, count - 1) | by_value;
  g_autofree char *replaced = pieces[to];
  pieces[to] = g_strdup(pieces[from]);
  g_autofree char *mutated = g_strjoinv(separator, pieces);
  const size_t length = strnlen(mutated, max_size);
  memcpy(data, mutated, length);
  return length;
}
