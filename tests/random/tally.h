/* Counts what has happened, by name: how often, and in how many designs. */
#ifndef HUGOC_TESTS_RANDOM_TALLY_H
#define HUGOC_TESTS_RANDOM_TALLY_H

#include "base/arena.h"

typedef struct {
  const char *name;
  guint times, designs;
  guint last_design;
} Count;

typedef struct {
  Arena *arena;
  GHashTable *counts; /* by name */
  guint design;       /* raise it before each design */
} Tally;

typedef LIST(Count *) CountList;

Tally *tally_new(Arena *arena);
/* Under the name "subject: what". */
void tally_add(Tally *tally, const char *subject, const char *what, guint times);
guint tally_times(const Tally *tally, const char *subject, const char *what);
/* In the order of their names. */
CountList tally_counts(const Tally *tally);

#endif
