/* Writes AIGER, which numbers the inputs first, then the latches, then the gates. */
#include "src/engines/symbolic/aiger/aiger.h"

#include "base/escape.h"
#include "src/engines/symbolic/encoding/encode.h"
#include "src/engines/symbolic/encoding/width.h"
#include "src/engines/symbolic/symbolic.h"

Literal aiger_fold_constraint(const Blasted *blasted) {
  Aig *aig = blasted->aig;
  if (blasted->is_allowed == LITERAL_TRUE)
    return LITERAL_TRUE;
  const Literal has_strayed = aig_add_latch(aig, false);
  LIST_LAST(aig->latches).next = aig_or(aig, has_strayed, aig_not(blasted->is_allowed));
  return aig_not(has_strayed);
}

static Literal renumber(const guint *numbers, Literal literal) {
  return 2 * numbers[literal_node(literal)] + literal_is_negated(literal);
}

static void append_difference(GString *out, guint difference) {
  for (; difference >= 0x80; difference >>= 7)
    g_string_append_c(out, (char)(0x80 | (difference & 0x7f)));
  g_string_append_c(out, (char)difference);
}

/* A symbol ends at a newline, and ABC takes no two that are alike: hence the position. */
static void append_symbol(GString *out, char kind, guint position, const char *name) {
  g_autofree char *line = printable_line(name);
  g_string_append_printf(out, "%c%u %s@%c%u\n", kind, position, g_strdelimit(line, " ", '_'), kind,
                         position);
}

static void append_bit_symbols(GString *out, char kind, guint *position, const Term *symbol) {
  for (guint bit = 0; bit < width_of(symbol->range).bits; bit++) {
    g_autofree char *name = g_strdup_printf("%s[%u]", symbol->name, bit);
    append_symbol(out, kind, (*position)++, name);
  }
}

static void append_symbols(GString *out, const Blasted *blasted, AigerOutputList outputs) {
  guint position = 0;
  FOR_EACH (Input input, blasted->circuit->inputs) {
    append_bit_symbols(out, 'i', &position, input.symbol);
  }
  while (position < blasted->aig->inputs.len)
    append_symbol(out, 'i', position++, "loop starts");
  position = 0;
  FOR_EACH (Latch latch, blasted->circuit->latches) {
    if (circuit_must_stop(blasted->circuit))
      return;
    append_bit_symbols(out, 'l', &position, latch.symbol);
  }
  while (position < blasted->aig->latches.len && !circuit_must_stop(blasted->circuit))
    append_symbol(out, 'l', position++, "history");
  for (position = 0; position < outputs.len; position++)
    append_symbol(out, 'o', position, outputs.items[position].name);
}

void aiger_append(GString *out, const Blasted *blasted, AigerOutputList outputs) {
  const Aig *aig = blasted->aig;
  g_autoptr(Arena) arena = arena_new();
  guint *numbers = ARENA_ARRAY(arena, guint, aig->nodes.len);
  guint count = 0;
  LiteralList roots = {0};
  FOR_EACH (Literal input, aig->inputs) {
    numbers[literal_node(input)] = ++count;
  }
  FOR_EACH (AigLatch latch, aig->latches) {
    numbers[literal_node(latch.now)] = ++count;
    LIST_PUSH(arena, roots, latch.next);
  }
  FOR_EACH (AigerOutput output, outputs) {
    LIST_PUSH(arena, roots, output.literal);
  }
  g_autofree bool *is_needed = aig_cone(aig, roots);
  IndexList gates = {0};
  for (guint node = 0; node < aig->nodes.len; node++) {
    if (is_needed[node] && aig_is_gate(aig, node)) {
      numbers[node] = ++count;
      LIST_PUSH(arena, gates, node);
    }
  }

  g_string_append_printf(out, "aig %u %u %u %u %u\n", count, aig->inputs.len, aig->latches.len,
                         outputs.len, gates.len);
  FOR_EACH (Literal root, roots) {
    g_string_append_printf(out, "%u\n", renumber(numbers, root));
  }
  FOR_EACH (guint node, gates) {
    const Literal a = renumber(numbers, aig->nodes.items[node].left);
    const Literal b = renumber(numbers, aig->nodes.items[node].right);
    append_difference(out, 2 * numbers[node] - MAX(a, b));
    append_difference(out, MAX(a, b) - MIN(a, b));
  }
  append_symbols(out, blasted, outputs);
  g_string_append(out, "c\nMade by hugoc. An output can become 1 if its check has a witness.\n");
}

void aiger_write(GString *out, const Query *query, StepSemantics steps) {
  g_autoptr(Arena) arena = arena_new();
  const Blasted blasted = blast(arena, circuit_encode(arena, query, steps, false, NULL));
  const Literal is_a_run = aiger_fold_constraint(&blasted);
  AigerOutputList outputs = {0};
  for (guint i = 0; i < blasted.targets.len; i++) {
    const AigerOutput output = {blasted.circuit->targets.items[i].name,
                                aig_and(blasted.aig, is_a_run, blasted.targets.items[i])};
    LIST_PUSH(arena, outputs, output);
  }
  aiger_append(out, &blasted, outputs);
}
