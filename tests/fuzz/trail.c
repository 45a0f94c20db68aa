/* libFuzzer target for the readers of what Spin and pan write. */
#include "src/engines/spin/pan/trail.h"
#include "src/engines/spin/pan/pan_report.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  g_autoptr(Arena) arena = arena_new();
  const char *text = (const char *)data;
  Trail trail;
  if (trail_parse(arena, text, size, &trail, NULL))
    g_assert(trail.cycle == NO_LOOP || trail.cycle <= trail.transitions.len);

  const TransitionTable table = transition_table_parse(arena, text, size);
  FOR_EACH (guint transition, table.d_steps) {
    guint position = 0;
    g_assert(transition_find(table.all, transition, &position));
  }

  bool reached[4] = {false};
  PanReport report = {.arena = arena, .reached = reached, .mark_count = G_N_ELEMENTS(reached)};
  g_auto(GStrv) lines = g_strsplit(arena_strndup(arena, size > 0 ? text : "", size), "\n", -1);
  for (guint i = 0; lines[i]; i++)
    pan_report_read(&report, lines[i]);
  return 0;
}
