#include "src/report/progress.h"

#include "base/escape.h"
#include "base/lock.h"
#include "src/export/words.h"
#include "src/report/pen.h"

/* In microseconds. A log gets few lines, since they stay. */
enum {
  TERMINAL_DELAY = G_USEC_PER_SEC,
  TERMINAL_INTERVAL = G_USEC_PER_SEC / 4,
  LOG_DELAY = 5 * G_USEC_PER_SEC,
  LOG_INTERVAL = 15 * G_USEC_PER_SEC,
};

#define ERASE_LINE "\r\033[K"

struct ProgressMeter {
  gint64 started;
  GMutex mutex; /* guards what follows */
  FILE *stream;
  bool is_terminal, is_showing;
  gint64 due; /* since `started` */
};

ProgressMeter *progress_meter_new(FILE *stream) {
  ProgressMeter *meter = g_new0(ProgressMeter, 1);
  g_mutex_init(&meter->mutex);
  meter->stream = stream;
  meter->is_terminal = stream_is_terminal(stream);
  meter->started = g_get_monotonic_time();
  meter->due = meter->is_terminal ? TERMINAL_DELAY : LOG_DELAY;
  return meter;
}

static const char *progress_line(Arena *arena, const Progress *progress, gint64 elapsed) {
  StringList parts = {0};
  if (progress->states > 0)
    LIST_PUSH(arena, parts, words_for_count(arena, progress->states, "state"));
  if (progress->depth > 0)
    LIST_PUSH(arena, parts,
              arena_printf(arena, "depth %s", words_for_number(arena, progress->depth)));
  if (progress->memory_mb > 0)
    LIST_PUSH(arena, parts,
              arena_printf(arena, "%s MB", words_for_number(arena, progress->memory_mb)));
  LIST_PUSH(arena, parts, arena_printf(arena, "%d s", (int)(elapsed / G_USEC_PER_SEC)));
  return arena_printf(arena, "%s: %s", progress->engine ? progress->engine : "searching",
                      string_list_join(arena, parts, ", "));
}

void progress_meter_show_at(ProgressMeter *meter, const Progress *progress, gint64 elapsed) {
  lock_acquire(&meter->mutex);
  if (elapsed >= meter->due) {
    g_autoptr(Arena) arena = arena_new();
    const char *line = progress_line(arena, progress, elapsed);
    if (meter->is_terminal) {
      /* A line that wraps could not be erased. */
      line = text_shorten(arena, line, text_style_for(meter->stream).width - 1);
      (void)fprintf(meter->stream, ERASE_LINE "%s", line);
      meter->is_showing = true;
    } else {
      (void)fprintf(meter->stream, "hugoc: %s\n", line);
    }
    (void)fflush(meter->stream);
    meter->due = elapsed + (meter->is_terminal ? TERMINAL_INTERVAL : LOG_INTERVAL);
  }
  lock_release(&meter->mutex);
}

void progress_meter_show(const Progress *progress, void *data) {
  ProgressMeter *meter = data;
  progress_meter_show_at(meter, progress, g_get_monotonic_time() - meter->started);
}

void progress_meter_free(ProgressMeter *meter) {
  if (!meter)
    return;
  if (meter->is_showing) {
    (void)fputs(ERASE_LINE, meter->stream);
    (void)fflush(meter->stream);
  }
  g_mutex_clear(&meter->mutex);
  g_free(meter);
}
