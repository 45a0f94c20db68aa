/* Units of time, and how a number of ticks is spelt in those of its model. */
#ifndef HUGOC_UML_DURATION_H
#define HUGOC_UML_DURATION_H

#include "uml/model.h"

/* Lengths of time count in billionths: this is a second, or the bare number 1. */
#define UML_WHOLE G_GINT64_CONSTANT(1000000000)

typedef struct {
  gint64 length;
  guint bit; /* in UmlTick.units */
} UmlUnit;

/* For "ms", "s", "days" and so on. Its length is 0 for any other word. */
UmlUnit uml_unit_named(const char *word);

/* `numerator / denominator` ticks, as "1.5 s", "1/3 ms" or "7". `denominator` is positive. */
const char *uml_spell_ticks(Arena *arena, const UmlModel *model, gint64 numerator,
                            gint64 denominator);
/* "5 s", "2 s..4 s", "<= 5 s", "> 1 s", "> 1 s and < 2 s" */
const char *uml_spell_interval(Arena *arena, const UmlModel *model, UmlInterval interval);
/* "after", "every" or "at" */
const char *uml_time_word(UmlTimeKind kind);

/* Of two numbers that are not negative. */
gint64 uml_common_divisor(gint64 a, gint64 b);

#endif
