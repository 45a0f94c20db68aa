#include "base/pages.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

void *pages_try_new(gsize size) {
#ifdef MADV_HUGEPAGE
  void *memory = NULL;
  if (size >= HUGE_PAGE && posix_memalign(&memory, HUGE_PAGE, size) == 0) {
    madvise(memory, size / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
    return memset(memory, 0, size);
  }
#endif
  return g_try_malloc0(size);
}

void *pages_new(gsize size) {
  void *memory = pages_try_new(size);
  return memory ? memory : g_malloc0(size);
}
