#include "src/engines/zones/dbm.h"

#include <string.h>

#define ZERO bound_of(0, false)

static inline Bound *entry(Zone zone, guint i, guint j) {
  return &zone.bounds[(gsize)i * zone.size + j];
}

/* Of two that are not UNBOUNDED. */
static inline Bound add(Bound a, Bound b) {
  return a + b - (Bound)(((guint64)a | (guint64)b) & 1U);
}

Zone zone_new(Arena *arena, guint size) {
  const Zone zone = {arena_alloc(arena, zone_bytes(size)), size};
  for (gsize i = 0; i < (gsize)size * size; i++)
    zone.bounds[i] = ZERO;
  return zone;
}

Zone zone_clone(Arena *arena, Zone zone) {
  const Zone copy = {arena_alloc(arena, zone_bytes(zone.size)), zone.size};
  zone_assign(copy, zone);
  return copy;
}

void zone_assign(Zone zone, Zone source) {
  memcpy(zone.bounds, source.bounds, zone_bytes(zone.size));
}

bool zone_includes(Zone zone, Zone part) {
  for (gsize i = 0; i < (gsize)zone.size * zone.size; i++) {
    if (part.bounds[i] > zone.bounds[i])
      return false;
  }
  return true;
}

/* Tightens row `i` by the paths that reach clock `via` within `first`. */
static inline void tighten_row(Zone zone, guint i, Bound first, guint via) {
  Bound *row = entry(zone, i, 0);
  const Bound *onward = entry(zone, via, 0);
  for (guint j = 0; j < zone.size; j++) {
    if (onward[j] != UNBOUNDED)
      row[j] = MIN(row[j], add(first, onward[j]));
  }
}

bool zone_constrain(Zone zone, Constraint constraint) {
  if (constraint.bound >= *entry(zone, constraint.left, constraint.right))
    return true;
  const Bound back = *entry(zone, constraint.right, constraint.left);
  if (back != UNBOUNDED && add(back, constraint.bound) < ZERO)
    return false;
  for (guint i = 0; i < zone.size; i++) {
    const Bound first = *entry(zone, i, constraint.left);
    if (first != UNBOUNDED && add(first, constraint.bound) < *entry(zone, i, constraint.right))
      tighten_row(zone, i, add(first, constraint.bound), constraint.right);
  }
  return true;
}

void zone_restart(Zone zone, guint clock) {
  for (guint i = 0; i < zone.size; i++) {
    *entry(zone, clock, i) = *entry(zone, 0, i);
    *entry(zone, i, clock) = *entry(zone, i, 0);
  }
  *entry(zone, clock, clock) = ZERO;
}

void zone_free(Zone zone, guint clock) {
  for (guint i = 0; i < zone.size; i++) {
    *entry(zone, clock, i) = UNBOUNDED;
    *entry(zone, i, clock) = *entry(zone, i, 0);
  }
  *entry(zone, clock, clock) = ZERO;
}

void zone_add_future(Zone zone) {
  for (guint i = 1; i < zone.size; i++)
    *entry(zone, i, 0) = UNBOUNDED;
}

void zone_add_past(Zone zone) {
  for (guint j = 1; j < zone.size; j++) {
    Bound least = ZERO;
    for (guint i = 1; i < zone.size; i++)
      least = MIN(least, *entry(zone, i, j));
    *entry(zone, 0, j) = least;
  }
}

/* Floyd and Warshall. Nothing leads on from a clock whose row is unbounded. */
static void make_canonical(Zone zone, const bool *is_open) {
  for (guint via = 0; via < zone.size; via++) {
    for (guint i = 0; !is_open[via] && i < zone.size; i++) {
      if (i != via && *entry(zone, i, via) != UNBOUNDED)
        tighten_row(zone, i, *entry(zone, i, via), via);
    }
  }
}

void zone_extrapolate(Zone zone, const gint32 *lower, const gint32 *upper) {
  bool *is_open = g_newa(bool, zone.size);
  Bound *least = entry(zone, 0, 0);
  memset(is_open, 0, zone.size * sizeof *is_open);
  for (guint i = 1; i < zone.size; i++) {
    Bound *row = entry(zone, i, 0);
    is_open[i] = least[i] < bound_of(-lower[i], true);
    for (guint j = 0; j < zone.size; j++) {
      if (j != i && (is_open[i] || row[j] > bound_of(lower[i], false) ||
                     (j != 0 && least[j] < bound_of(-upper[j], true))))
        row[j] = UNBOUNDED;
    }
  }
  for (guint j = 1; j < zone.size; j++) {
    if (least[j] < bound_of(-upper[j], true))
      least[j] = MIN(bound_of(-upper[j], true), ZERO);
  }
  make_canonical(zone, is_open);
}

/* Adds the parts of `zone` outside `other`, which do not overlap. */
static void cut(Arena *arena, Zone zone, Zone other, ZoneList *parts) {
  const Zone rest = zone_clone(arena, zone);
  const guint before = parts->len;
  for (guint i = 0; i < zone.size; i++) {
    for (guint j = 0; j < zone.size; j++) {
      const Bound bound = *entry(other, i, j);
      if (bound >= *entry(rest, i, j))
        continue;
      const Zone beyond = zone_clone(arena, rest);
      if (zone_constrain(beyond, (Constraint){j, i, 1 - bound}))
        LIST_PUSH(arena, *parts, beyond);
      if (!zone_constrain(rest, (Constraint){i, j, bound})) {
        parts->len = before;
        LIST_PUSH(arena, *parts, zone);
        return;
      }
    }
  }
}

ZoneList zone_subtract(Arena *arena, Zone zone, ZoneList others) {
  ZoneList parts = {0};
  FOR_EACH (const Zone other, others) {
    if (zone_includes(other, zone))
      return parts;
  }
  LIST_PUSH(arena, parts, zone);
  FOR_EACH (const Zone other, others) {
    ZoneList left = {0};
    FOR_EACH (const Zone part, parts) {
      cut(arena, part, other, &left);
    }
    parts = left;
  }
  return parts;
}
