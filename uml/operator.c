#include "uml/operator.h"

const char *operator_symbol(Operator op) {
  static const char *const symbols[] = {
      [OP_NOT] = "!",          [OP_NEGATE] = "-",
      [OP_COMPLEMENT] = "~",   [OP_AND] = "&&",
      [OP_OR] = "||",          [OP_EQ] = "==",
      [OP_NE] = "!=",          [OP_LT] = "<",
      [OP_LE] = "<=",          [OP_GT] = ">",
      [OP_GE] = ">=",          [OP_ADD] = "+",
      [OP_SUBTRACT] = "-",     [OP_MULTIPLY] = "*",
      [OP_DIVIDE] = "/",       [OP_REMAINDER] = "%",
      [OP_BIT_AND] = "&",      [OP_BIT_OR] = "|",
      [OP_BIT_XOR] = "^",      [OP_SHIFT_LEFT] = "<<",
      [OP_SHIFT_RIGHT] = ">>", [OP_SHIFT_RIGHT_UNSIGNED] = ">>>",
      [OP_CONDITIONAL] = "?",
  };
  return symbols[op];
}
