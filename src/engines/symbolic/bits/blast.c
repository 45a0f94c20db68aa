/* Turns terms into gates. */
#include "src/engines/symbolic/bits/blast.h"

#include "src/engines/symbolic/bits/bits.h"

/* A bit that starts as 1 is kept negated, since ABC starts every latch as 0. */
static Literal initial_bit(const Latch *latch, guint index) {
  return ((guint32)latch->initial >> index) & 1U;
}

static void declare_symbols(Aig *aig, const Circuit *circuit, Bits *bits) {
  FOR_EACH (Input input, circuit->inputs) {
    const Bits own = bits[input.symbol->id] = bits_new(aig, width_of(input.symbol->range));
    for (guint i = 0; i < own.width.bits; i++)
      own.at[i] = aig_add_input(aig);
  }
  FOR_EACH (Latch latch, circuit->latches) {
    const Bits own = bits[latch.symbol->id] = bits_new(aig, width_of(latch.symbol->range));
    for (guint i = 0; i < own.width.bits; i++)
      own.at[i] = aig_add_latch(aig, latch.is_flag) ^ initial_bit(&latch, i);
  }
}

static void blast_terms(Aig *aig, const Circuit *circuit, Bits *bits) {
  TermList roots = circuit_roots(aig->arena, circuit);
  LIST_PUSH(aig->arena, roots, circuit->is_busy);
  LIST_PUSH(aig->arena, roots, circuit->is_pure);
  g_autofree bool *is_needed = terms_needed(circuit->terms, roots);
  FOR_EACH (const Term *term, circuit->terms->all) {
    if (circuit_must_stop(circuit))
      return;
    if (!is_needed[term->id] || term->kind == TERM_SYMBOL)
      continue;
    Bits operands[G_N_ELEMENTS(term->operands)] = {0};
    for (guint i = 0; i < term->count; i++)
      operands[i] = bits[term->operands[i]->id];
    bits[term->id] = term->kind == TERM_CONSTANT
                         ? bits_constant(aig, width_of(term->range), term->range.min)
                         : bits_apply(aig, term, operands);
  }
}

static void connect_latches(Aig *aig, const Circuit *circuit, const Bits *bits) {
  guint index = 0;
  FOR_EACH (Latch latch, circuit->latches) {
    for (guint i = 0; i < bits[latch.symbol->id].width.bits; i++)
      aig->latches.items[index++].next = bits_get(bits[latch.next->id], i) ^ initial_bit(&latch, i);
  }
}

/* Liveness to safety (Biere, Artho and Schuppan): an input says where the loop
 * starts, and copies of the first `count` latches remember that state. */
static Literal closes_lasso(Blasted *blasted, guint count, Literal recurs) {
  Aig *aig = blasted->aig;
  const Literal saves = aig_add_input(aig);
  blasted->saves = aig_or(aig, blasted->saves, saves);
  const Literal has_saved = aig_add_latch(aig, false);
  const Literal starts_loop = aig_and(aig, saves, aig_not(has_saved));
  LIST_LAST(aig->latches).next = aig_or(aig, has_saved, saves);
  const Literal had_recurred = aig_add_latch(aig, false);
  Literal closes = aig_or(aig, had_recurred, aig_and(aig, has_saved, recurs));
  LIST_LAST(aig->latches).next = closes;
  for (guint i = 0; i < count && !circuit_must_stop(blasted->circuit); i++) {
    const AigLatch latch = aig->latches.items[i];
    if (latch.now == recurs)
      aig->latches.items[i].is_flag = false; /* `had_recurred` reads it */
    if (latch.is_flag)
      continue;
    const Literal copy = aig_add_latch(aig, false);
    LIST_LAST(aig->latches).next = aig_if(aig, starts_loop, latch.now, copy);
    closes = aig_and(aig, closes, aig_not(aig_xor(aig, copy, latch.now)));
  }
  return closes;
}

Blasted blast(Arena *arena, const Circuit *circuit) {
  Aig *aig = aig_new(arena);
  g_autofree Bits *bits = g_new0(Bits, circuit->terms->all.len);
  declare_symbols(aig, circuit, bits);
  blast_terms(aig, circuit, bits);
  if (circuit->pacer->stopped)
    return (Blasted){.circuit = circuit};
  connect_latches(aig, circuit, bits);
  Blasted blasted = {.circuit = circuit,
                     .aig = aig,
                     .is_allowed = bits_get(bits[circuit->is_allowed->id], 0),
                     .is_busy = bits_get(bits[circuit->is_busy->id], 0),
                     .is_pure = bits_get(bits[circuit->is_pure->id], 0)};
  const guint latches = aig->latches.len;
  FOR_EACH (Target target, circuit->targets) {
    Literal reached = bits_get(bits[target.reached->id], 0);
    const Literal recurs = bits_get(bits[target.recurs->id], 0);
    LIST_PUSH(arena, blasted.reached, reached);
    LIST_PUSH(arena, blasted.recurs, recurs);
    blasted.any_recurs = aig_or(aig, blasted.any_recurs, recurs);
    if (recurs != LITERAL_FALSE)
      reached = aig_or(aig, reached, closes_lasso(&blasted, latches, recurs));
    LIST_PUSH(arena, blasted.targets, reached);
  }
  return blasted;
}

void blasted_decode(const Blasted *blasted, const bool *inputs, Trace *trace) {
  gint32 *values = trace_add_step(trace, blasted->circuit);
  FOR_EACH (Input input, blasted->circuit->inputs) {
    guint32 value = 0;
    for (guint i = 0; i < width_of(input.symbol->range).bits; i++)
      value |= (guint32)*inputs++ << i;
    *values++ = (gint32)value;
  }
}
