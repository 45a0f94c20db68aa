/* Interval arithmetic on 32-bit integers that wrap. */
#include "src/engines/symbolic/encoding/width.h"

Width width_of(Range range) {
  if (range.min >= 0)
    return (Width){g_bit_storage((guint32)range.max), false};
  const guint32 magnitude = MAX(~(guint32)range.min, (guint32)MAX(range.max, 0));
  return (Width){magnitude == 0 ? 1 : g_bit_storage(magnitude) + 1, true};
}

Range range_joining(Range a, Range b) { return (Range){MIN(a.min, b.min), MAX(a.max, b.max)}; }

Width width_of_operation(const Term *term) {
  const Range first = term->operands[0]->range;
  switch (term->op) {
  case OP_EQ:
  case OP_LT:
  case OP_LE: return width_of(range_joining(first, term->operands[1]->range));
  case OP_DIVIDE:
  case OP_REMAINDER:
    return width_of(range_joining(term->range, range_joining(first, term->operands[1]->range)));
  case OP_SHIFT_RIGHT: return width_of(first);
  case OP_SHIFT_RIGHT_UNSIGNED: return first.min < 0 ? (Width){32, false} : width_of(first);
  /* The low bits of the others depend only on the low bits of their operands. */
  default: return width_of(term->range);
  }
}

/* A result that may wrap may be anything. */
static Range between(gint64 min, gint64 max) {
  return min < G_MININT32 || max > G_MAXINT32 ? RANGE_INT32 : (Range){(gint32)min, (gint32)max};
}

static Range spanning(gint64 a, gint64 b, gint64 c, gint64 d) {
  return between(MIN(MIN(a, b), MIN(c, d)), MAX(MAX(a, b), MAX(c, d)));
}

static gint64 magnitude_of(Range range) { return MAX(-(gint64)range.min, range.max); }

static Range product(Range a, gint64 min, gint64 max) {
  return spanning(a.min * min, a.min * max, a.max * min, a.max * max);
}

static Range quotient(Range a, Range b) {
  if (b.min > 0)
    return spanning(a.min / b.min, a.min / b.max, a.max / b.min, a.max / b.max);
  if (b.min == 0)
    return range_joining(a, (Range){0, 0});
  return between(-magnitude_of(a), magnitude_of(a));
}

/* It has the sign of the dividend. */
static Range remainder_of(Range a, Range b) {
  const gint64 most = MAX(magnitude_of(b) - 1, 0);
  return between(MAX(MIN(a.min, 0), -most), MIN(MAX(a.max, 0), most));
}

static Range bitwise(Operator op, Range a, Range b) {
  if (op == OP_BIT_AND && (a.min >= 0 || b.min >= 0))
    return (Range){0, MIN(a.min >= 0 ? a.max : G_MAXINT32, b.min >= 0 ? b.max : G_MAXINT32)};
  const Width width = width_of(range_joining(a, b));
  const gint64 limit = (gint64)1 << (width.bits - width.is_signed);
  return between(width.is_signed ? -limit : 0, limit - 1);
}

static Range shifted(Operator op, Range a, Range b) {
  if (b.min < 0 || b.max > 31)
    b = (Range){0, 31};
  if (op == OP_SHIFT_LEFT)
    return product(a, (gint64)1 << b.min, (gint64)1 << b.max);
  if (op == OP_SHIFT_RIGHT_UNSIGNED && a.min < 0)
    return between(0, G_MAXUINT32 >> b.min);
  return spanning(operator_apply(op, a.min, b.min), operator_apply(op, a.min, b.max),
                  operator_apply(op, a.max, b.min), operator_apply(op, a.max, b.max));
}

Range range_of_operator(Operator op, Range a, Range b) {
  switch (op) {
  case OP_EQ: return (Range){0, a.min <= b.max && b.min <= a.max};
  case OP_LT: return (Range){a.max < b.min, a.min < b.max};
  case OP_LE: return (Range){a.max <= b.min, a.min <= b.max};
  case OP_NEGATE: return between(-(gint64)a.max, -(gint64)a.min);
  case OP_COMPLEMENT: return between(-1 - (gint64)a.max, -1 - (gint64)a.min);
  case OP_ADD: return between((gint64)a.min + b.min, (gint64)a.max + b.max);
  case OP_SUBTRACT: return between((gint64)a.min - b.max, (gint64)a.max - b.min);
  case OP_MULTIPLY: return product(a, b.min, b.max);
  case OP_DIVIDE: return quotient(a, b);
  case OP_REMAINDER: return remainder_of(a, b);
  case OP_BIT_AND:
  case OP_BIT_OR:
  case OP_BIT_XOR: return bitwise(op, a, b);
  case OP_SHIFT_LEFT:
  case OP_SHIFT_RIGHT:
  case OP_SHIFT_RIGHT_UNSIGNED: return shifted(op, a, b);
  default: return (Range){0, 1};
  }
}
