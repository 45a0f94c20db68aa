/* The textbook circuits: ripple carry, shift and add, restoring division. */
#include "src/engines/symbolic/bits/bits.h"

Bits bits_new(Aig *aig, Width width) {
  return (Bits){width, ARENA_ARRAY(aig->arena, Literal, width.bits)};
}

Bits bits_constant(Aig *aig, Width width, gint32 value) {
  const Bits result = bits_new(aig, width);
  for (guint i = 0; i < width.bits; i++)
    result.at[i] = ((guint32)value >> i) & 1U;
  return result;
}

static Bits resize(Aig *aig, Bits a, Width width) {
  if (width.bits <= a.width.bits)
    return (Bits){width, a.at};
  const Bits result = bits_new(aig, width);
  for (guint i = 0; i < width.bits; i++)
    result.at[i] = bits_get(a, i);
  return result;
}

static Bits single(Aig *aig, Literal literal) {
  const Bits result = bits_new(aig, (Width){1, false});
  result.at[0] = literal;
  return result;
}

/* From here on, a result has the width of the first integer that is passed. */

static Bits choose(Aig *aig, Literal test, Bits then, Bits otherwise) {
  const Bits result = bits_new(aig, then.width);
  for (guint i = 0; i < then.width.bits; i++)
    result.at[i] = aig_if(aig, test, then.at[i], bits_get(otherwise, i));
  return result;
}

static Bits bitwise(Aig *aig, Literal (*gate)(Aig *, Literal, Literal), Bits a, Bits b) {
  const Bits result = bits_new(aig, a.width);
  for (guint i = 0; i < a.width.bits; i++)
    result.at[i] = gate(aig, a.at[i], bits_get(b, i));
  return result;
}

/* a + b, or a - b where `subtracts`. */
static Bits add(Aig *aig, Bits a, Bits b, Literal subtracts) {
  const Bits result = bits_new(aig, a.width);
  Literal carry = subtracts;
  for (guint i = 0; i < a.width.bits; i++) {
    const Literal differ = aig_xor(aig, a.at[i], aig_xor(aig, bits_get(b, i), subtracts));
    result.at[i] = aig_xor(aig, differ, carry);
    carry = aig_if(aig, differ, carry, a.at[i]);
  }
  return result;
}

static Bits negate_if(Aig *aig, Literal test, Bits a) {
  return add(aig, bits_new(aig, a.width), a, test);
}

/* From the top, so that comparisons of one integer with many constants share their gates. */
static Literal equal(Aig *aig, Bits a, Bits b) {
  Literal all = LITERAL_TRUE;
  for (guint i = a.width.bits; i-- > 0;)
    all = aig_and(aig, all, aig_not(aig_xor(aig, a.at[i], bits_get(b, i))));
  return all;
}

static Literal less(Aig *aig, Bits a, Bits b) {
  Literal is_less = LITERAL_FALSE;
  for (guint i = 0; i < a.width.bits; i++) {
    const bool is_sign = a.width.is_signed && i == a.width.bits - 1;
    const Literal mine = is_sign ? a.at[i] : aig_not(a.at[i]);
    const Literal other = is_sign ? aig_not(bits_get(b, i)) : bits_get(b, i);
    const Literal both = aig_and(aig, mine, other);
    is_less = aig_or(aig, both, aig_and(aig, is_less, aig_or(aig, mine, other)));
  }
  return is_less;
}

static Bits shift_by(Aig *aig, Bits a, bool is_left, guint distance) {
  const Bits result = bits_new(aig, a.width);
  for (guint i = is_left ? distance : 0; i < a.width.bits; i++)
    result.at[i] = bits_get(a, is_left ? i - distance : i + distance);
  return result;
}

static Bits shift(Aig *aig, Bits a, bool is_left, Bits distance) {
  for (guint i = 0; i < distance.width.bits; i++)
    a = choose(aig, distance.at[i], shift_by(aig, a, is_left, 1U << i), a);
  return a;
}

static Bits multiply(Aig *aig, Bits a, Bits b) {
  const Bits zero = bits_new(aig, a.width);
  Bits sum = zero;
  for (guint i = 0; i < a.width.bits; i++) {
    const Bits row = choose(aig, bits_get(b, i), shift_by(aig, a, true, i), zero);
    sum = add(aig, sum, row, LITERAL_FALSE);
  }
  return sum;
}

static Literal sign_of(Bits a) { return bits_get(a, a.width.bits); }

static Bits magnitude_of(Aig *aig, Bits a) {
  return resize(aig, negate_if(aig, sign_of(a), a), (Width){a.width.bits, false});
}

/* The remainder is kept only one bit wider than the divisor, which has its own width. */
static Bits divide(Aig *aig, Bits a, Bits b, bool wants_remainder) {
  const Bits dividend = magnitude_of(aig, a);
  const Bits divisor = magnitude_of(aig, b);
  const Bits quotient = bits_new(aig, dividend.width);
  Bits remainder = bits_new(aig, (Width){divisor.width.bits + 1, false});
  for (guint i = dividend.width.bits; i-- > 0;) {
    remainder = shift_by(aig, remainder, true, 1);
    remainder.at[0] = dividend.at[i];
    quotient.at[i] = aig_not(less(aig, remainder, divisor));
    remainder = choose(aig, quotient.at[i], add(aig, remainder, divisor, LITERAL_TRUE), remainder);
  }
  const Bits result = wants_remainder ? negate_if(aig, sign_of(a), resize(aig, remainder, a.width))
                                      : negate_if(aig, aig_xor(aig, sign_of(a), sign_of(b)),
                                                  resize(aig, quotient, a.width));
  const Bits zero = bits_new(aig, a.width);
  return choose(aig, equal(aig, b, zero), zero, result);
}

static Bits compute(Aig *aig, const Term *term, const Bits *operands) {
  const Width width = width_of_operation(term);
  const Bits a = resize(aig, operands[0], width);
  const Bits b = operands[MIN(term->count - 1, 1U)];
  switch (term->op) {
  case OP_NOT: return single(aig, aig_not(a.at[0]));
  case OP_NEGATE: return negate_if(aig, LITERAL_TRUE, a);
  case OP_COMPLEMENT: return bitwise(aig, aig_xor, a, bits_constant(aig, width, -1));
  case OP_AND:
  case OP_BIT_AND: return bitwise(aig, aig_and, a, b);
  case OP_OR:
  case OP_BIT_OR: return bitwise(aig, aig_or, a, b);
  case OP_BIT_XOR: return bitwise(aig, aig_xor, a, b);
  case OP_EQ: return single(aig, equal(aig, a, b));
  case OP_LT: return single(aig, less(aig, a, b));
  case OP_LE: return single(aig, aig_not(less(aig, resize(aig, b, width), a)));
  case OP_ADD: return add(aig, a, b, LITERAL_FALSE);
  case OP_SUBTRACT: return add(aig, a, b, LITERAL_TRUE);
  case OP_MULTIPLY: return multiply(aig, a, b);
  case OP_DIVIDE:
  case OP_REMAINDER: return divide(aig, a, b, term->op == OP_REMAINDER);
  case OP_SHIFT_LEFT:
  case OP_SHIFT_RIGHT:
  case OP_SHIFT_RIGHT_UNSIGNED: return shift(aig, a, term->op == OP_SHIFT_LEFT, b);
  case OP_CONDITIONAL: return choose(aig, a.at[0], resize(aig, b, width), operands[2]);
  default: g_assert_not_reached();
  }
}

Bits bits_apply(Aig *aig, const Term *term, const Bits *operands) {
  return resize(aig, compute(aig, term, operands), width_of(term->range));
}
