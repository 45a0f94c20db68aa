/* The operators on 32-bit integers that the action language and the step
 * system share, with Java's meaning. Booleans are 0 and 1. */
#ifndef HUGOC_UML_OPERATOR_H
#define HUGOC_UML_OPERATOR_H

#include <glib.h>

typedef enum {
  /* one operand */
  OP_NOT,
  OP_NEGATE,
  OP_COMPLEMENT,
  /* two */
  OP_AND,
  OP_OR,
  OP_EQ,
  OP_NE,
  OP_LT,
  OP_LE,
  OP_GT,
  OP_GE,
  OP_ADD,
  OP_SUBTRACT,
  OP_MULTIPLY,
  OP_DIVIDE,
  OP_REMAINDER,
  OP_BIT_AND,
  OP_BIT_OR,
  OP_BIT_XOR,
  OP_SHIFT_LEFT,
  OP_SHIFT_RIGHT,
  OP_SHIFT_RIGHT_UNSIGNED,
  /* three */
  OP_CONDITIONAL,
} Operator;

/* As Java writes it. */
const char *operator_symbol(Operator op);

/* Total: sums wrap, shifts use the low five bits of `b`, and a zero divisor
 * gives 0. Not for OP_CONDITIONAL. */
static inline gint32 operator_apply(Operator op, gint32 a, gint32 b) {
  const guint32 x = (guint32)a;
  const guint32 y = (guint32)b;
  switch (op) {
  case OP_NOT: return !a;
  case OP_NEGATE: return (gint32)(0U - x);
  case OP_COMPLEMENT: return (gint32)~x;
  case OP_AND: return a && b;
  case OP_OR: return a || b;
  case OP_EQ: return a == b;
  case OP_NE: return a != b;
  case OP_LT: return a < b;
  case OP_LE: return a <= b;
  case OP_GT: return a > b;
  case OP_GE: return a >= b;
  case OP_ADD: return (gint32)(x + y);
  case OP_SUBTRACT: return (gint32)(x - y);
  case OP_MULTIPLY: return (gint32)(x * y);
  case OP_DIVIDE: return b == 0 ? 0 : b == -1 ? (gint32)(0U - x) : a / b;
  case OP_REMAINDER: return b == 0 || b == -1 ? 0 : a % b;
  case OP_BIT_AND: return (gint32)(x & y);
  case OP_BIT_OR: return (gint32)(x | y);
  case OP_BIT_XOR: return (gint32)(x ^ y);
  case OP_SHIFT_LEFT: return (gint32)(x << (y & 31U));
  case OP_SHIFT_RIGHT: return (gint32)(a < 0 ? ~(~x >> (y & 31U)) : x >> (y & 31U));
  case OP_SHIFT_RIGHT_UNSIGNED: return (gint32)(x >> (y & 31U));
  case OP_CONDITIONAL: break;
  }
  g_assert_not_reached();
}

#endif
