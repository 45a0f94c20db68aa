#include "statemachines/reduce/domain.h"

enum { SMALL = 64 };

static bool is_small(Domain domain) { return domain.min >= 0 && domain.max < SMALL; }

static Domain tighten(Domain domain) {
  if (domain_is_empty(domain))
    return DOMAIN_EMPTY;
  if (!is_small(domain))
    return (Domain){domain.min, domain.max, G_MAXUINT64};
  const guint64 members =
      domain.members & (G_MAXUINT64 << domain.min) & (G_MAXUINT64 >> (SMALL - 1 - domain.max));
  if (members == 0)
    return DOMAIN_EMPTY;
  return (Domain){__builtin_ctzll(members), SMALL - 1 - __builtin_clzll(members), members};
}

Domain domain_between(gint64 min, gint64 max) {
  if (min < G_MININT32 || max > G_MAXINT32)
    return (Domain){G_MININT32, G_MAXINT32, G_MAXUINT64};
  return tighten((Domain){min, max, G_MAXUINT64});
}

bool domain_has(Domain domain, gint64 value) {
  return value >= domain.min && value <= domain.max &&
         (!is_small(domain) || (domain.members >> value & 1U));
}

bool domain_equal(Domain first, Domain second) {
  return first.min == second.min && first.max == second.max && first.members == second.members;
}

Domain domain_union(Domain first, Domain second) {
  if (domain_is_empty(first) || domain_is_empty(second))
    return domain_is_empty(first) ? second : first;
  return tighten((Domain){MIN(first.min, second.min), MAX(first.max, second.max),
                          first.members | second.members});
}

Domain domain_intersect(Domain first, Domain second) {
  return tighten((Domain){MAX(first.min, second.min), MIN(first.max, second.max),
                          first.members & second.members});
}

Domain domain_restrict(Domain left, Operator comparison, Domain right) {
  if (domain_is_empty(left) || domain_is_empty(right))
    return DOMAIN_EMPTY;
  switch (comparison) {
  case OP_EQ: return domain_intersect(left, right);
  case OP_LT: left.max = MIN(left.max, right.max - 1); break;
  case OP_LE: left.max = MIN(left.max, right.max); break;
  case OP_GT: left.min = MAX(left.min, right.min + 1); break;
  case OP_GE: left.min = MAX(left.min, right.min); break;
  default:
    if (right.min != right.max)
      break;
    if (is_small(left) && is_small(right))
      left.members &= ~right.members;
    left.min += left.min == right.min;
    left.max -= left.max == right.min;
  }
  return tighten(left);
}

static Domain compare(Operator op, Domain left, Domain right) {
  static const Operator opposite[] = {[OP_EQ] = OP_NE, [OP_NE] = OP_EQ, [OP_LT] = OP_GE,
                                      [OP_GE] = OP_LT, [OP_GT] = OP_LE, [OP_LE] = OP_GT};
  return domain_between(domain_is_empty(domain_restrict(left, opposite[op], right)),
                        !domain_is_empty(domain_restrict(left, op, right)));
}

static Domain enumerate(Operator op, Domain left, Domain right) {
  Domain results = DOMAIN_EMPTY;
  for (gint64 a = left.min; a <= left.max; a++) {
    for (gint64 b = right.min; domain_has(left, a) && b <= right.max; b++) {
      if (!domain_has(right, b))
        continue;
      const gint32 result = operator_apply(op, (gint32)a, (gint32)b);
      results = domain_union(results, domain_between(result, result));
    }
  }
  return results;
}

static Domain multiply(Domain left, Domain right) {
  const gint64 corners[] = {left.min * right.min, left.min * right.max, left.max * right.min,
                            left.max * right.max};
  gint64 min = corners[0];
  gint64 max = corners[0];
  for (guint i = 1; i < G_N_ELEMENTS(corners); i++) {
    min = MIN(min, corners[i]);
    max = MAX(max, corners[i]);
  }
  return domain_between(min, max);
}

/* The least 2^n - 1 that is at least `value`. */
static gint64 all_ones(gint64 value) { return ((gint64)1 << g_bit_storage((gulong)value)) - 1; }

static Domain apply_to_intervals(Operator op, Domain left, Domain right) {
  const bool are_natural = left.min >= 0 && right.min >= 0;
  const gint64 largest_left = MAX(-left.min, left.max);
  const gint64 largest_remainder = MAX(MAX(-right.min, right.max) - 1, 0);
  switch (op) {
  case OP_NEGATE: return domain_between(-left.max, -left.min);
  case OP_COMPLEMENT: return domain_between(-left.max - 1, -left.min - 1);
  case OP_ADD: return domain_between(left.min + right.min, left.max + right.max);
  case OP_SUBTRACT: return domain_between(left.min - right.max, left.max - right.min);
  case OP_MULTIPLY: return multiply(left, right);
  case OP_DIVIDE:
    return are_natural ? domain_between(0, left.max / MAX(right.min, 1))
                       : domain_between(-largest_left, largest_left);
  case OP_REMAINDER:
    return domain_between(CLAMP(left.min, -largest_remainder, 0),
                          CLAMP(left.max, 0, largest_remainder));
  case OP_BIT_AND:
    if (left.min >= 0 || right.min >= 0)
      return domain_between(0, are_natural     ? MIN(left.max, right.max)
                               : left.min >= 0 ? left.max
                                               : right.max);
    break;
  case OP_BIT_OR:
  case OP_BIT_XOR:
    if (are_natural)
      return domain_between(0, all_ones(MAX(left.max, right.max)));
    break;
  case OP_SHIFT_RIGHT: return domain_between(MIN(left.min, 0), MAX(left.max, 0));
  default: break;
  }
  return domain_between(G_MININT32, G_MAXINT32);
}

Domain domain_apply(Operator op, Domain left, Domain right) {
  if (domain_is_empty(left) || domain_is_empty(right))
    return DOMAIN_EMPTY;
  if (op >= OP_EQ && op <= OP_GE)
    return compare(op, left, right);
  const gint64 left_size = left.max - left.min + 1;
  const gint64 right_size = right.max - right.min + 1;
  if (left_size <= SMALL && right_size <= SMALL && left_size * right_size <= SMALL)
    return enumerate(op, left, right);
  return apply_to_intervals(op, left, right);
}
