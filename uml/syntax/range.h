/* Reads a duration or a range of durations, in the notations of all formats: `5 s`, `2..4 s`,
 * `[l, u]`, `<= 2 * T ms`, `{value=50, unit=ms}`. */
#ifndef HUGOC_UML_SYNTAX_RANGE_H
#define HUGOC_UML_SYNTAX_RANGE_H

#include "uml/duration.h"

/* In billionths of a second, or of 1. */
typedef struct {
  gint64 length;
  guint units; /* the set of those that it is written with; empty for a bare number */
} Quantity;

typedef struct {
  Quantity min, max;
  bool is_min_strict, is_max_strict, is_unbounded;
  bool is_too_long; /* a bound passes 64 bits */
} Range;

/* Gives the value of a name, or returns false. */
typedef bool NameValue(void *context, const char *name, Quantity *value);

/* False if the text is none. A unit after the upper bound goes for a bare lower one too. */
bool parse_range(const char *text, NameValue *value_of, void *context, Range *range);
/* Gives each bare bound the unit. */
void range_assume_unit(Range *range, UmlUnit unit);

#endif
