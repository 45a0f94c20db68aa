/* The parts of a circuit. */
#include "src/engines/symbolic/encoding/circuit.h"

#include <stdlib.h>

const Term *circuit_add_latch(Circuit *circuit, const char *name, Range range, Latch latch) {
  latch.symbol = term_symbol(circuit->terms, name, range);
  if (!latch.next)
    latch.next = latch.symbol;
  if (latch.symbol->kind == TERM_SYMBOL)
    LIST_PUSH(circuit->terms->arena, circuit->latches, latch);
  return latch.symbol;
}

static int compare_with_latch(const void *symbol, const void *latch) {
  const guint id = ((const Term *)symbol)->id;
  const guint other = ((const Latch *)latch)->symbol->id;
  return (id > other) - (id < other);
}

void circuit_set_next(Circuit *circuit, const Term *symbol, const Term *next) {
  if (symbol->kind != TERM_SYMBOL)
    return;
  Latch *latch = bsearch(symbol, circuit->latches.items, circuit->latches.len, sizeof(Latch),
                         compare_with_latch);
  g_assert(latch);
  latch->next = next;
}

const Term *circuit_add_flag(Circuit *circuit, const char *name, const Term *event) {
  return circuit_add_latch(circuit, name, (Range){0, event != circuit->terms->no},
                           (Latch){.next = event, .is_flag = true});
}

const Term *circuit_add_input(Circuit *circuit, const char *name, StringList value_names) {
  const Term *symbol = term_symbol(circuit->terms, name, (Range){0, (gint32)value_names.len - 1});
  if (symbol->kind == TERM_SYMBOL)
    LIST_PUSH(circuit->terms->arena, circuit->inputs, ((Input){symbol, value_names}));
  return symbol;
}

TermList circuit_roots(Arena *arena, const Circuit *circuit) {
  TermList roots = {0};
  LIST_PUSH(arena, roots, circuit->is_allowed);
  FOR_EACH (Latch latch, circuit->latches) {
    LIST_PUSH(arena, roots, latch.next);
  }
  FOR_EACH (Target target, circuit->targets) {
    LIST_PUSH(arena, roots, target.reached);
    LIST_PUSH(arena, roots, target.recurs);
  }
  return roots;
}
