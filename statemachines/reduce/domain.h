/* Sets of integers for the range analysis: an interval, and for small ones
 * exactly which of its members. */
#ifndef HUGOC_STATEMACHINES_REDUCE_DOMAIN_H
#define HUGOC_STATEMACHINES_REDUCE_DOMAIN_H

#include "statemachines/system/system.h"

/* `members` counts only if the interval lies within 0 to 63. */
typedef struct {
  gint64 min, max;
  guint64 members;
} Domain;

#define DOMAIN_EMPTY ((Domain){1, 0, 0})

static inline bool domain_is_empty(Domain domain) { return domain.min > domain.max; }

/* All 32-bit integers, if the bounds lie beyond them. */
Domain domain_between(gint64 min, gint64 max);
bool domain_has(Domain domain, gint64 value);
bool domain_equal(Domain first, Domain second);
Domain domain_union(Domain first, Domain second);
Domain domain_intersect(Domain first, Domain second);

/* Holds every result of operator_apply(). */
Domain domain_apply(Operator op, Domain left, Domain right);
/* The members of `left` for which the comparison with some member of `right` holds. */
Domain domain_restrict(Domain left, Operator comparison, Domain right);

#endif
