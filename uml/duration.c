#include "uml/duration.h"

#include <string.h>

#define SECONDS(count) ((count)*UML_WHOLE)

/* From the shortest. The first spelling is the one that is written. */
static const struct {
  gint64 length;
  const char *spellings[9];
} units[] = {
    {1, {"ns", "nsec", "nanosecond", "nanoseconds"}},
    {1000, {"us", "µs", "μs", "usec", "microsecond", "microseconds"}},
    {1000000, {"ms", "msec", "msecs", "millis", "millisec", "millisecond", "milliseconds"}},
    {SECONDS(1), {"s", "sec", "secs", "second", "seconds"}},
    {SECONDS(60), {"min", "m", "mn", "mins", "minute", "minutes"}},
    {SECONDS(3600), {"h", "hr", "hrs", "hour", "hours"}},
    {SECONDS(86400), {"d", "day", "days"}},
    {SECONDS(604800), {"wk", "week", "weeks"}},
};

UmlUnit uml_unit_named(const char *word) {
  g_autofree char *lower = g_ascii_strdown(word, -1);
  for (guint i = 0; i < G_N_ELEMENTS(units); i++) {
    if (g_strv_contains(units[i].spellings, lower))
      return (UmlUnit){units[i].length, 1U << i};
  }
  return (UmlUnit){0};
}

gint64 uml_common_divisor(gint64 a, gint64 b) { return b == 0 ? a : uml_common_divisor(b, a % b); }

/* `numerator / denominator` ticks in a unit: a decimal if that is exact, else a fraction. */
static const char *spell_number(Arena *arena, gint64 numerator, gint64 denominator, gint64 tick,
                                gint64 unit) {
  const gint64 shared = uml_common_divisor(tick, unit);
  guint64 above = 0;
  guint64 below = 0;
  if (!g_uint64_checked_mul(&above, (guint64)numerator, (guint64)(tick / shared)) ||
      !g_uint64_checked_mul(&below, (guint64)denominator, (guint64)(unit / shared)) ||
      above > G_MAXINT64 || below > G_MAXINT64) {
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    return arena_strdup(arena, g_ascii_formatd(digits, sizeof digits, "%.15g",
                                               (double)numerator / (double)denominator *
                                                   (double)tick / (double)unit));
  }
  const gint64 common = uml_common_divisor((gint64)above, (gint64)below);
  const gint64 top = (gint64)above / common;
  const gint64 bottom = (gint64)below / common;
  g_assert(bottom > 0);
  if (UML_WHOLE % bottom != 0)
    return arena_printf(arena, "%" G_GINT64_FORMAT "/%" G_GINT64_FORMAT, top, bottom);
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_printf(text, "%" G_GINT64_FORMAT ".%09" G_GINT64_FORMAT, top / bottom,
                  top % bottom * (UML_WHOLE / bottom));
  while (text->str[text->len - 1] == '0')
    g_string_truncate(text, text->len - 1);
  return arena_strndup(arena, text->str, text->len - (bottom == 1));
}

/* The longest of the model's units in which the number is whole, else the shortest. */
const char *uml_spell_ticks(Arena *arena, const UmlModel *model, gint64 numerator,
                            gint64 denominator) {
  if (numerator < 0)
    return arena_printf(arena, "-%s", uml_spell_ticks(arena, model, -numerator, denominator));
  const char *spelt = NULL;
  for (guint i = 0; i < G_N_ELEMENTS(units); i++) {
    if (!(model->tick.units & (1U << i)))
      continue;
    const char *number =
        spell_number(arena, numerator, denominator, model->tick.length, units[i].length);
    if (!spelt || (numerator > 0 && !strpbrk(number, "./")))
      spelt = arena_printf(arena, "%s %s", number, units[i].spellings[0]);
  }
  return spelt ? spelt : spell_number(arena, numerator, denominator, model->tick.length, UML_WHOLE);
}

const char *uml_spell_interval(Arena *arena, const UmlModel *model, UmlInterval interval) {
  const char *min = uml_spell_ticks(arena, model, interval.min, 1);
  const char *max = uml_spell_ticks(arena, model, interval.max, 1);
  const char *above = arena_printf(arena, "%s %s", interval.is_min_strict ? ">" : ">=", min);
  const char *below = arena_printf(arena, "%s %s", interval.is_max_strict ? "<" : "<=", max);
  if (interval.is_unbounded)
    return above;
  if (interval.min == interval.max)
    return min;
  if (interval.min == 0 && !interval.is_min_strict)
    return below;
  return interval.is_min_strict || interval.is_max_strict
             ? arena_printf(arena, "%s and %s", above, below)
             : arena_printf(arena, "%s..%s", min, max);
}

const char *uml_time_word(UmlTimeKind kind) {
  static const char *const words[] = {
      [UML_AFTER] = "after", [UML_EVERY] = "every", [UML_AT] = "at"};
  return words[kind];
}
