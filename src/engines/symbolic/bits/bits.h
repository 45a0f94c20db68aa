/* Integers as rows of literals, and the operators on them. */
#ifndef HUGOC_ENGINES_SYMBOLIC_BITS_BITS_H
#define HUGOC_ENGINES_SYMBOLIC_BITS_BITS_H

#include "src/engines/symbolic/bits/aig.h"
#include "src/engines/symbolic/encoding/width.h"

typedef struct {
  Width width;
  Literal *at; /* the lowest bit first */
} Bits;

/* All false. */
Bits bits_new(Aig *aig, Width width);
Bits bits_constant(Aig *aig, Width width, gint32 value);
/* An operator term, from the bits of its operands. */
Bits bits_apply(Aig *aig, const Term *term, const Bits *operands);

/* Bit `index` of the integer, however few bits it is kept in. */
static inline Literal bits_get(Bits bits, guint index) {
  if (index < bits.width.bits)
    return bits.at[index];
  return bits.width.is_signed ? bits.at[bits.width.bits - 1] : LITERAL_FALSE;
}

#endif
