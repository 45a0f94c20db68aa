/* Writes the sections of the module. */
#include "src/engines/symbolic/smv/smv.h"

#include "src/engines/symbolic/encoding/encode.h"
#include "src/engines/symbolic/smv/terms.h"
#include "src/engines/symbolic/symbolic.h"

static void print_heading(GString *out, StepSemantics steps) {
  static const char *const semantics[] = {
      [STEPS_INTERLEAVING] = "one action (interleaving)",
      [STEPS_STATIC] = "up to one action of each object (static exists-steps)",
      [STEPS_DYNAMIC] = "up to one action of each object (dynamic exists-steps)"};
  g_string_append_printf(
      out,
      "-- Made by hugoc. In a step, the inputs choose %s.\n"
      "-- An action that is not enabled, fails, overflows a queue or clashes with an earlier\n"
      "-- one does nothing. A specification is false if its check has a witness: a violation,\n"
      "-- or a run that satisfies the scenario.\n\n"
      "MODULE main\n",
      semantics[steps]);
}

static void declare(const SmvPrinter *printer, const Term *symbol) {
  const SmvTerm *known = &printer->terms[symbol->id];
  g_string_append_printf(printer->out, "  %s : ", known->identifier);
  smv_append_type(printer->out, known->type);
  g_string_append(printer->out, ";\n");
}

static void print_variables(const SmvPrinter *printer, const Circuit *circuit) {
  g_string_append(printer->out, circuit->inputs.len > 0 ? "\nIVAR\n" : "");
  FOR_EACH (Input input, circuit->inputs) {
    declare(printer, input.symbol);
  }
  g_string_append(printer->out, circuit->latches.len > 0 ? "\nVAR\n" : "");
  FOR_EACH (Latch latch, circuit->latches) {
    if (circuit_must_stop(circuit))
      return;
    declare(printer, latch.symbol);
  }
}

static void print_steps(SmvPrinter *printer, const Circuit *circuit) {
  GString *out = printer->out;
  g_string_append(out, circuit->latches.len > 0 ? "\nASSIGN\n" : "");
  FOR_EACH (Latch latch, circuit->latches) {
    if (circuit_must_stop(circuit))
      return;
    const SmvTerm *known = &printer->terms[latch.symbol->id];
    g_string_append_printf(out, "  init(%s) := ", known->identifier);
    smv_append_constant(out, known->type, latch.initial);
    g_string_append_printf(out, ";\n  next(%s) := ", known->identifier);
    smv_print(printer, latch.next, known->type, true);
    g_string_append(out, ";\n");
  }
  if (circuit->is_allowed == circuit->terms->yes)
    return;
  g_string_append(out, "\n-- The observer follows the step. Choosing nothing always satisfies this."
                       "\nTRANS ");
  smv_print(printer, circuit->is_allowed, SMV_BOOLEAN, true);
  g_string_append(out, ";\n");
}

static const char *print_specification(SmvPrinter *printer, const Target *target) {
  GString *out = printer->out;
  g_autofree char *text = g_strconcat("check ", target->name, NULL);
  const char *name = smv_identifier(printer->names, text);
  const bool is_ltl = smv_needs_ltl(target);
  g_string_append_printf(out, is_ltl ? "LTLSPEC NAME %s := !((F " : "INVARSPEC NAME %s := !(",
                         name);
  smv_print(printer, target->reached, SMV_BOOLEAN, !is_ltl);
  if (is_ltl) {
    g_string_append(out, ") | (G F ");
    smv_print(printer, target->recurs, SMV_BOOLEAN, false);
    g_string_append_c(out, ')');
  }
  g_string_append(out, ");\n");
  return name;
}

SmvModule smv_append(Arena *arena, GString *out, const Circuit *circuit) {
  SmvNames names = smv_names_new(arena);
  g_autoptr(GString) conversions = g_string_new(NULL);
  g_autoptr(GHashTable) converted = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  SmvPrinter printer = {.out = out,
                        .names = &names,
                        .terms = smv_type_terms(circuit, &names),
                        .conversions = conversions,
                        .converted = converted};
  SmvModule module = {.terms = printer.terms};
  print_heading(out, circuit->steps);
  print_variables(&printer, circuit);
  print_steps(&printer, circuit);
  g_string_append_c(out, '\n');
  for (guint i = 0; i < circuit->targets.len; i++)
    LIST_PUSH(arena, module.specifications,
              print_specification(&printer, &circuit->targets.items[i]));
  smv_print_definitions(&printer, circuit->pacer);
  if (names.legend->len > 0)
    g_string_append_printf(out, "\n-- Names as the model has them:\n%s", names.legend->str);
  return module;
}

void smv_write(GString *out, const Query *query, StepSemantics steps) {
  g_autoptr(Arena) arena = arena_new();
  smv_append(arena, out, circuit_encode(arena, query, steps, false, NULL));
}
