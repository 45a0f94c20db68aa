#include "src/explain/search/inquiry.h"

void raise_doubt(const Inquiry *inquiry, DoubtKind kind, Place place, const Run *run,
                 const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = arena_adopt(inquiry->arena, g_strdup_vprintf(format, arguments), g_free);
  va_end(arguments);
  result_add_doubt(inquiry->arena, inquiry->check.result, (Doubt){kind, place, message, run});
}
