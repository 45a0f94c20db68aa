/* Zones as difference-bound matrices, after Bengtsson and Yi, Timed Automata: Semantics, Algorithms
 * and Tools. Entry i * size + j bounds clock i minus clock j, and clock 0 is always 0. Every
 * function takes and leaves a matrix that is canonical and not empty. */
#ifndef HUGOC_ENGINES_ZONES_DBM_H
#define HUGOC_ENGINES_ZONES_DBM_H

#include "base/arena.h"

#include <stdbool.h>

/* Twice the constant, and one more unless it is strict. A smaller bound is a tighter one. */
typedef gint64 Bound;

#define UNBOUNDED (G_MAXINT64 / 4)

static inline Bound bound_of(gint64 constant, bool is_strict) { return 2 * constant + !is_strict; }
static inline bool bound_is_strict(Bound bound) { return bound % 2 == 0; }
static inline gint64 bound_constant(Bound bound) { return (bound - !bound_is_strict(bound)) / 2; }

/* Clock `left` minus clock `right` is within `bound`. */
typedef struct {
  guint left, right;
  Bound bound;
} Constraint;

static inline Constraint at_most(guint clock, gint64 time, bool is_strict) {
  return (Constraint){clock, 0, bound_of(time, is_strict)};
}

static inline Constraint at_least(guint clock, gint64 time, bool is_strict) {
  return (Constraint){0, clock, bound_of(-time, is_strict)};
}

typedef struct {
  Bound *bounds;
  guint size;
} Zone;
typedef LIST(Zone) ZoneList;

static inline gsize zone_bytes(guint size) { return (gsize)size * size * sizeof(Bound); }

/* All clocks are 0. */
Zone zone_new(Arena *arena, guint size);
Zone zone_clone(Arena *arena, Zone zone);
void zone_assign(Zone zone, Zone source);
bool zone_includes(Zone zone, Zone part);

/* False if nothing is left, and then the zone is garbage. */
bool zone_constrain(Zone zone, Constraint constraint);
void zone_restart(Zone zone, guint clock);
/* The clock may show anything. */
void zone_free(Zone zone, guint clock);
/* Adds what it becomes, or what becomes it, as time passes. */
void zone_add_future(Zone zone);
void zone_add_past(Zone zone);

/* Extra+LU of Behrmann, Bouyer, Larsen and Pelanek, Lower and Upper Bounds in Zone-Based
 * Abstractions of Timed Automata. By clock, `lower` and `upper` have the largest constant that it
 * is yet to be compared with from below and from above, or -1. */
void zone_extrapolate(Zone zone, const gint32 *lower, const gint32 *upper);

/* What is in `zone` and in none of `others`. It lives in `arena`. */
ZoneList zone_subtract(Arena *arena, Zone zone, ZoneList others);

#endif
