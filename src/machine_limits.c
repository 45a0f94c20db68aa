#include "src/machine_limits.h"

#include <sys/resource.h>
#include <unistd.h>

guint64 machine_memory_mb(void) {
  static const char *const container_limits[] = {"/sys/fs/cgroup/memory.max",
                                                 "/sys/fs/cgroup/memory/memory.limit_in_bytes"};
  guint64 bytes = (guint64)sysconf(_SC_PHYS_PAGES) * (guint64)sysconf(_SC_PAGESIZE);
  for (guint i = 0; i < G_N_ELEMENTS(container_limits); i++) {
    g_autofree char *text = NULL;
    guint64 limit = 0;
    if (g_file_get_contents(container_limits[i], &text, NULL, NULL) &&
        g_ascii_string_to_unsigned(g_strstrip(text), 10, 1, G_MAXUINT64, &limit, NULL))
      bytes = MIN(bytes, limit);
  }
  struct rlimit own;
  if (getrlimit(RLIMIT_AS, &own) == 0 && own.rlim_cur != RLIM_INFINITY)
    bytes = MIN(bytes, (guint64)own.rlim_cur);
  return bytes / 1024 / 1024;
}
