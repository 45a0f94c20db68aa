/* How many bits a value needs. Each term is computed in just enough of them to
 * hold its range, which gives the same result as 32 bits would. */
#ifndef HUGOC_ENGINES_SYMBOLIC_ENCODING_WIDTH_H
#define HUGOC_ENGINES_SYMBOLIC_ENCODING_WIDTH_H

#include "src/engines/symbolic/encoding/term.h"

typedef struct {
  guint bits;     /* from 1 to 32 */
  bool is_signed; /* in two's complement */
} Width;

Width width_of(Range range);
/* The width in which an operator works: both of its operands are cut or extended
 * to it, and its result is then cut to its own range. */
Width width_of_operation(const Term *term);

Range range_joining(Range a, Range b);
/* Holds every result of operator_apply(), for an operator that terms have. */
Range range_of_operator(Operator op, Range a, Range b);

#endif
