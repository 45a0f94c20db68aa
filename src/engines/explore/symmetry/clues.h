/* Reads the actions for clues to the roles of values and variables.
 *
 * Slots are variables, and the fields of each signal for each kind of receiver. Those that are
 * copied to or compared with each other form a type. */
#ifndef HUGOC_ENGINES_EXPLORE_SYMMETRY_CLUES_H
#define HUGOC_ENGINES_EXPLORE_SYMMETRY_CLUES_H

#include "src/engines/tables/partition.h"

typedef enum {
  CLUE_REACHES, /* only with this value does a step touch the process `about` */
  CLUE_SIGNS,   /* the process `about` writes this value as a constant */
  CLUE_SELECTS, /* only with this value does a step touch the variable `about` */
  CLUE_INITIAL, /* it is the first value of a variable */
} ClueKind;

typedef struct {
  guint type;
  gint32 value;
  ClueKind kind;
  guint about;
} Clue;

typedef struct {
  guint kind, signal, field, type;
} FieldType;

#define SEVERAL_PROCESSES (NO_PROCESS - 1)

typedef struct {
  guint type_count;
  guint *variable_types;
  LIST(FieldType) field_types;
  LIST(Clue) clues; /* ascending, in the order of their fields */
  /* By variable: the process that touches it and is not its owner; NO_PROCESS, or
   * SEVERAL_PROCESSES. */
  guint *visitors;
} Clues;

/* They live in `arena`. The work is bounded, so a huge system may yield only some. */
Clues clues_gather(Arena *arena, const Partition *partition, const guint *kinds);

#endif
