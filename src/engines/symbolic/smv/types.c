/* Chooses the types. */
#include "src/engines/symbolic/smv/types.h"

static bool lies_within(Range inner, Range outer) {
  return inner.min >= outer.min && inner.max <= outer.max;
}

SmvType smv_plain_type(Range range) {
  return lies_within(range, (Range){0, 1}) ? SMV_BOOLEAN : (SmvType){.width = width_of(range)};
}

/* NuSMV refuses to assign what might lie outside an enumeration, reachable or not. */
bool smv_type_fits(SmvType from, SmvType to) {
  return from.values == to.values && lies_within(from.range, to.range) &&
         from.width.bits == to.width.bits && from.width.is_signed == to.width.is_signed;
}

static void declare(SmvTerm *terms, SmvNames *names, const Term *symbol, StringList value_names) {
  SmvTerm *term = &terms[symbol->id];
  term->identifier = smv_identifier(names, symbol->name);
  if (lies_within(symbol->range, (Range){0, (gint32)value_names.len - 1}))
    term->type = (SmvType){.values = smv_values(names, value_names), .range = symbol->range};
}

/* A choice joins the enumeration of a neighbour, if all its values lie in that. */
static void adopt(SmvTerm *terms, const Term *term, const Term *neighbour) {
  const SmvType type = terms[neighbour->id].type;
  if (term_is_operator(term, OP_CONDITIONAL) && !terms[term->id].type.values && type.values &&
      lies_within(term->range, type.range))
    terms[term->id].type = type;
}

SmvTerm *smv_type_terms(const Circuit *circuit, SmvNames *names) {
  const Terms *all = circuit->terms;
  SmvTerm *terms = ARENA_ARRAY(names->arena, SmvTerm, all->all.len);
  FOR_EACH (const Term *term, all->all) {
    terms[term->id].type = smv_plain_type(term->range);
  }
  FOR_EACH (Input input, circuit->inputs) {
    declare(terms, names, input.symbol, input.value_names);
  }
  FOR_EACH (Latch latch, circuit->latches) {
    declare(terms, names, latch.symbol, latch.value_names);
  }
  FOR_EACH (const Term *term, all->all) {
    for (guint i = 1; i < term->count; i++)
      adopt(terms, term, term->operands[i]);
  }
  FOR_EACH (Latch latch, circuit->latches) {
    adopt(terms, latch.next, latch.symbol);
  }
  const TermList roots = circuit_roots(names->arena, circuit);
  FOR_EACH (const Term *root, roots) {
    terms[root->id].uses++;
  }
  for (guint id = all->all.len; id-- > 0;) {
    const Term *term = all->all.items[id];
    for (guint i = 0; terms[id].uses > 0 && i < term->count; i++) {
      terms[term->operands[i]->id].uses++;
      if (i > 0)
        adopt(terms, term->operands[i], term);
    }
  }
  return terms;
}

void smv_append_type(GString *out, SmvType type) {
  enum { WRAP_AFTER = 60 };
  if (!type.values) {
    if (type.width.bits == 0)
      g_string_append(out, "boolean");
    else
      g_string_append_printf(out, "%s word[%u]", type.width.is_signed ? "signed" : "unsigned",
                             type.width.bits);
    return;
  }
  gsize line_start = out->len;
  for (gint32 value = type.range.min; value <= type.range.max; value++) {
    g_string_append(out, value == type.range.min ? "{" : ", ");
    if (out->len - line_start > WRAP_AFTER && value > type.range.min) {
      g_string_truncate(out, out->len - 1);
      g_string_append(out, "\n    ");
      line_start = out->len;
    }
    g_string_append(out, type.values[value]);
  }
  g_string_append_c(out, '}');
}

void smv_append_constant(GString *out, SmvType type, gint32 value) {
  const guint bits = type.width.bits;
  if (type.values) {
    g_string_append(out, type.values[CLAMP(value, type.range.min, type.range.max)]);
  } else if (bits == 0) {
    g_string_append(out, ((guint32)value & 1U) != 0 ? "TRUE" : "FALSE");
  } else {
    const guint64 modulus = G_GUINT64_CONSTANT(1) << bits;
    const guint64 low = (guint32)value % modulus;
    const bool is_negative = type.width.is_signed && low >= modulus / 2;
    g_string_append_printf(out, "%s0%cd%u_%" G_GUINT64_FORMAT, is_negative ? "-" : "",
                           type.width.is_signed ? 's' : 'u', bits,
                           is_negative ? modulus - low : low);
  }
}
