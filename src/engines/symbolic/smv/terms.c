/* Prints terms from the top. What is nested too deeply becomes a definition too,
 * which bounds the recursion. Every operator inside another has parentheses. */
#include "src/engines/symbolic/smv/terms.h"

enum { DEEPEST = 3, LONG_CHAIN = 4 };

static void print_as(SmvPrinter *printer, const Term *term, SmvType type, guint depth);

static SmvType type_of(const SmvPrinter *printer, const Term *term) {
  return printer->terms[term->id].type;
}

static bool is_anonymous(const SmvPrinter *printer, const Term *term) {
  const SmvTerm *known = &printer->terms[term->id];
  return !known->identifier && !term->name && known->uses <= 1;
}

static const char *identify(SmvPrinter *printer, const Term *term) {
  SmvTerm *known = &printer->terms[term->id];
  if (!known->identifier) {
    Arena *arena = printer->names->arena;
    known->identifier = term->name ? smv_identifier(printer->names, term->name)
                                   : arena_printf(arena, "_%u", ++printer->anonymous);
    LIST_PUSH(arena, printer->undefined, term);
  }
  return known->identifier;
}

/* ---- Conversions ---- */

/* Opens the conversion of a boolean or word, for close_conversion() to end. A signed
 * resize() would keep the sign bit, so words are cut by selecting bits. */
static void open_conversion(GString *out, Width from, Width to) {
  if (from.bits == 0 && to.bits == 0)
    return;
  if (to.bits == 0)
    g_string_append(out, "bool(");
  else if (to.is_signed != (from.is_signed && from.bits <= to.bits))
    g_string_append(out, to.is_signed ? "signed(" : "unsigned(");
  if (MAX(from.bits, 1U) < to.bits)
    g_string_append(out, "extend(");
  if (from.bits == 0)
    g_string_append(out, "word1(");
}

static void close_conversion(GString *out, Width from, Width to) {
  if (from.bits == 0 && to.bits == 0)
    return;
  if (from.bits == 0)
    g_string_append_c(out, ')');
  if (from.bits > to.bits)
    g_string_append_printf(out, "[%u:0]", MAX(to.bits, 1U) - 1);
  else if (MAX(from.bits, 1U) < to.bits)
    g_string_append_printf(out, ", %u)", to.bits - MAX(from.bits, 1U));
  if (to.bits == 0 || to.is_signed != (from.is_signed && from.bits <= to.bits))
    g_string_append_c(out, ')');
}

/* To or from an enumeration: a table, defined once. */
static const char *convert_by_table(SmvPrinter *printer, const Term *term, SmvType to) {
  Arena *arena = printer->names->arena;
  const SmvType from = type_of(printer, term);
  g_autofree char *key =
      g_strdup_printf("%u %p %d %d", term->id, (const void *)to.values, to.range.min, to.range.max);
  const char *identifier = g_hash_table_lookup(printer->converted, key);
  if (identifier)
    return identifier;
  const char *source = identify(printer, term);
  identifier = arena_printf(arena, "%s#%u", source, g_hash_table_size(printer->converted));
  g_hash_table_insert(printer->converted, g_steal_pointer(&key), (gpointer)identifier);

  const Range limits = to.values ? to.range : from.range;
  const gint32 last = MIN(term->range.max, limits.max);
  GString *out = printer->conversions;
  g_string_append_printf(out, "  %s := case\n", identifier);
  for (gint32 value = MAX(term->range.min, limits.min); value < last; value++) {
    g_string_append_printf(out, "    %s = ", source);
    smv_append_constant(out, from, value);
    g_string_append(out, " : ");
    smv_append_constant(out, to, value);
    g_string_append(out, ";\n");
  }
  g_string_append(out, "    TRUE : ");
  smv_append_constant(out, to, last);
  g_string_append(out, ";\n  esac;\n");
  return identifier;
}

/* ---- Operators ---- */

/* A conjunction or disjunction, with those of its operands that are the same. */
static void print_chain(SmvPrinter *printer, const Term *term, guint depth) {
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  g_autoptr(GPtrArray) parts = g_ptr_array_new();
  g_ptr_array_add(pending, (gpointer)term);
  while (pending->len > 0) {
    const Term *part = g_ptr_array_steal_index(pending, pending->len - 1);
    if (part != term && !(term_is_operator(part, term->op) && is_anonymous(printer, part))) {
      g_ptr_array_add(parts, (gpointer)part);
      continue;
    }
    g_ptr_array_add(pending, (gpointer)part->operands[1]);
    g_ptr_array_add(pending, (gpointer)part->operands[0]);
  }
  for (guint i = 0; i < parts->len; i++) {
    if (i > 0)
      g_string_append_printf(printer->out, "%s%c ", parts->len > LONG_CHAIN ? "\n    " : " ",
                             term->op == OP_AND ? '&' : '|');
    print_as(printer, parts->pdata[i], SMV_BOOLEAN, depth + 1);
  }
}

static void print_choice(SmvPrinter *printer, const Term *term, guint depth) {
  GString *out = printer->out;
  const SmvType type = type_of(printer, term);
  const bool is_table = depth == 0;
  g_string_append(out, is_table ? "case" : "");
  do {
    g_string_append(out, is_table ? "\n    " : "");
    print_as(printer, term->operands[0], SMV_BOOLEAN, depth + 1);
    g_string_append(out, is_table ? " : " : " ? ");
    print_as(printer, term->operands[1], type, depth + 1);
    g_string_append(out, is_table ? ";" : " : ");
    term = term->operands[2];
  } while (is_table && term_is_operator(term, OP_CONDITIONAL) && is_anonymous(printer, term));
  g_string_append(out, is_table ? "\n    TRUE : " : "");
  print_as(printer, term, type, depth + 1);
  g_string_append(out, is_table ? ";\n  esac" : "");
}

static void print_binary(SmvPrinter *printer, const Term *term, const char *symbol, SmvType type,
                         guint depth) {
  print_as(printer, term->operands[0], type, depth + 1);
  g_string_append_printf(printer->out, " %s ", symbol);
  print_as(printer, term->operands[1], type, depth + 1);
}

static void print_equality(SmvPrinter *printer, const Term *term, const char *symbol, guint depth) {
  const SmvType left = type_of(printer, term->operands[0]);
  const Term *right = term->operands[1];
  const bool is_by_name =
      left.values && (right->kind == TERM_CONSTANT || smv_type_fits(type_of(printer, right), left));
  const Range both = range_joining(term->operands[0]->range, right->range);
  print_binary(printer, term, symbol, is_by_name ? left : smv_plain_type(both), depth);
}

/* NuSMV aborts on what might be a shift past the width. */
static Width width_in_smv(const Term *term) {
  Width width = width_of_operation(term);
  if (term->op >= OP_SHIFT_LEFT && term->op <= OP_SHIFT_RIGHT_UNSIGNED &&
      1U << width_of(term->operands[1]->range).bits > width.bits + 1)
    width.bits = 32;
  return width;
}

static void print_with_bit(SmvPrinter *printer, const Term *term, SmvType type, guint bit) {
  g_string_append_c(printer->out, '(');
  print_as(printer, term, type, DEEPEST);
  g_string_append(printer->out, " | ");
  smv_append_constant(printer->out, type, (gint32)(1U << bit));
  g_string_append_c(printer->out, ')');
}

/* NuSMV aborts on a zero divisor. While it orders the variables it tries every branch of the
 * divisor and heeds no guard, so each branch here sets a bit: one that is set already. */
static void print_division(SmvPrinter *printer, const Term *term, SmvType type, guint depth) {
  GString *out = printer->out;
  const Term *divisor = term->operands[1];
  const char *symbol = term->op == OP_DIVIDE ? "/" : "mod";
  if (divisor->kind == TERM_CONSTANT && divisor->range.min != 0) {
    print_binary(printer, term, symbol, type, depth);
    return;
  }
  print_as(printer, divisor, type, DEEPEST);
  g_string_append(out, " = ");
  smv_append_constant(out, type, 0);
  g_string_append(out, " ? ");
  smv_append_constant(out, type, 0);
  g_string_append(out, " : ");
  print_as(printer, term->operands[0], type, depth + 1);
  g_string_append_printf(out, " %s (", symbol);
  for (guint bit = type.width.bits - 1; bit > 0; bit--) {
    print_with_bit(printer, divisor, type, bit);
    g_string_append(out, " = ");
    print_as(printer, divisor, type, DEEPEST);
    g_string_append(out, " ? ");
    print_with_bit(printer, divisor, type, bit);
    g_string_append(out, "\n    : ");
  }
  print_with_bit(printer, divisor, type, 0);
  g_string_append_c(out, ')');
}

static void print_arithmetic(SmvPrinter *printer, const Term *term, SmvType type, guint depth) {
  GString *out = printer->out;
  const Term *right = term->operands[1];
  if (term->count == 1) {
    g_string_append(out, term->op == OP_NEGATE ? "- " : "!");
    print_as(printer, term->operands[0], type, depth + 1);
  } else if (term->op >= OP_SHIFT_LEFT) {
    print_as(printer, term->operands[0], type, depth + 1);
    g_string_append(out, term->op == OP_SHIFT_LEFT ? " << " : " >> ");
    print_as(printer, right, (SmvType){.width = width_of(right->range)}, depth + 1);
  } else if (term->op == OP_DIVIDE || term->op == OP_REMAINDER) {
    print_division(printer, term, type, depth);
  } else {
    print_binary(printer, term, term->op == OP_BIT_XOR ? "xor" : operator_symbol(term->op), type,
                 depth);
  }
}

static void print_negation(SmvPrinter *printer, const Term *operand, guint depth) {
  const SmvType type = type_of(printer, operand);
  if (operand->kind == TERM_SYMBOL && type.values) {
    g_string_append_printf(printer->out, "%s = %s", identify(printer, operand), type.values[0]);
  } else if (term_is_operator(operand, OP_EQ) && is_anonymous(printer, operand)) {
    print_equality(printer, operand, "!=", depth);
  } else {
    g_string_append_c(printer->out, '!');
    print_as(printer, operand, SMV_BOOLEAN, depth + 1);
  }
}

/* In its own type, without parentheses. */
static void print_operator(SmvPrinter *printer, const Term *term, guint depth) {
  switch (term->op) {
  case OP_NOT: print_negation(printer, term->operands[0], depth); return;
  case OP_AND:
  case OP_OR: print_chain(printer, term, depth); return;
  case OP_CONDITIONAL: print_choice(printer, term, depth); return;
  case OP_EQ: print_equality(printer, term, "=", depth); return;
  default: break;
  }
  const SmvType word = {.width = width_in_smv(term)};
  const SmvType result = type_of(printer, term);
  if (term->op == OP_LT || term->op == OP_LE || smv_type_fits(word, result)) {
    print_arithmetic(printer, term, word, depth);
    return;
  }
  open_conversion(printer->out, word.width, result.width);
  g_string_append_c(printer->out, '(');
  print_arithmetic(printer, term, word, depth);
  g_string_append_c(printer->out, ')');
  close_conversion(printer->out, word.width, result.width);
}

/* It would take several lines. */
static bool is_chain(const SmvPrinter *printer, const Term *term) {
  const bool is_choice = term_is_operator(term, OP_CONDITIONAL);
  if (!is_choice && !term_is_operator(term, OP_AND) && !term_is_operator(term, OP_OR))
    return false;
  for (guint links = is_choice ? 1 : LONG_CHAIN - 1; links > 0; links--) {
    const Term *next = term->operands[is_choice ? 2 : 0];
    if (!term_is_operator(next, term->op) || !is_anonymous(printer, next))
      return false;
    term = next;
  }
  return true;
}

static void print_own(SmvPrinter *printer, const Term *term, guint depth) {
  /* Repeating these reads better than a number. */
  const bool is_tiny = term_is_operator(term, OP_NOT) && !term->name &&
                       !is_anonymous(printer, term->operands[0]) &&
                       !type_of(printer, term->operands[0]).values;
  const bool is_long = depth > 0 && is_chain(printer, term);
  if (is_tiny) {
    print_operator(printer, term, depth);
  } else if (is_anonymous(printer, term) && depth < DEEPEST && !is_long) {
    g_string_append(printer->out, depth > 0 ? "(" : "");
    print_operator(printer, term, depth);
    g_string_append(printer->out, depth > 0 ? ")" : "");
  } else {
    g_string_append(printer->out, identify(printer, term));
  }
}

static void print_as(SmvPrinter *printer, const Term *term, SmvType type, guint depth) {
  GString *out = printer->out;
  const SmvType own = type_of(printer, term);
  if (term->kind == TERM_CONSTANT) {
    smv_append_constant(out, type, term->range.min);
  } else if (smv_type_fits(own, type)) {
    print_own(printer, term, depth);
  } else if (type.values) {
    g_string_append(out, convert_by_table(printer, term, type));
  } else if (own.values && type.width.bits == 0 && term_is_boolean(term)) {
    g_string_append_printf(out, "(%s = %s)", identify(printer, term), own.values[1]);
  } else {
    const SmvType plain = smv_plain_type(term->range);
    open_conversion(out, plain.width, type.width);
    if (own.values)
      g_string_append(out, convert_by_table(printer, term, plain));
    else
      print_own(printer, term, MAX(depth, 1U));
    close_conversion(out, plain.width, type.width);
  }
}

void smv_print(SmvPrinter *printer, const Term *term, SmvType type, bool is_alone) {
  print_as(printer, term, type, is_alone ? 0 : 1);
}

void smv_print_definitions(SmvPrinter *printer, Pacer *pacer) {
  if (printer->undefined.len > 0 || printer->conversions->len > 0)
    g_string_append(printer->out, "\nDEFINE\n");
  FOR_EACH (const Term *term, printer->undefined) {
    if (pacer_must_stop(pacer))
      return;
    g_string_append_printf(printer->out, "  %s := ", identify(printer, term));
    print_operator(printer, term, 0);
    g_string_append(printer->out, ";\n");
  }
  g_string_append(printer->out, printer->conversions->str);
}
