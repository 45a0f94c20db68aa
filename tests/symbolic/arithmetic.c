/* Each operator, on operands of many ranges, means in bits and in SMV what it
 * means on 32-bit integers. */
#include "tests/symbolic/suite.h"

#include "src/engines/symbolic/bits/bits.h"

static const Range ranges[] = {{0, 1},
                               {-1, 0},
                               {0, 2},
                               {1, 5},
                               {-8, 7},
                               {-5, -2},
                               {0, 40},
                               {-3, 300},
                               {0, G_MAXINT32},
                               {G_MININT32, 0},
                               {G_MININT32, G_MAXINT32}};
enum { NARROW_RANGES = 7 };

static bool is_unary(Operator op) { return op <= OP_COMPLEMENT; }

static gint32 draw_value(GRand *random, Range range) {
  const gint32 edges[] = {range.min, range.max, 0, -1, 1, 31, 32};
  const gint32 pick = g_rand_int_range(random, 0, 2 * G_N_ELEMENTS(edges));
  if (pick < (gint32)G_N_ELEMENTS(edges))
    return CLAMP(edges[pick], range.min, range.max);
  return (gint32)(range.min + (gint64)(g_rand_int(random) % ((gint64)range.max - range.min + 1)));
}

/* With constant bits for its symbols, every gate folds. */
static Bits blast_with(Aig *aig, const Term *term, const Term *x, gint32 a, gint32 b) {
  if (term->kind == TERM_CONSTANT)
    return bits_constant(aig, width_of(term->range), term->range.min);
  if (term->kind == TERM_SYMBOL)
    return bits_constant(aig, width_of(term->range), term == x ? a : b);
  Bits operands[G_N_ELEMENTS(term->operands)] = {0};
  for (guint i = 0; i < term->count; i++)
    operands[i] = blast_with(aig, term->operands[i], x, a, b);
  return bits_apply(aig, term, operands);
}

static void check_bits(GRand *random, Operator op, Range left, Range right) {
  g_autoptr(Arena) arena = arena_new();
  Terms *terms = terms_new(arena);
  Aig *aig = aig_new(arena);
  const Term *x = term_symbol(terms, "x", left);
  const Term *y = term_symbol(terms, "y", right);
  for (guint round = 0; round < 12; round++) {
    const gint32 a = draw_value(random, left);
    const gint32 b = draw_value(random, right);
    const Term *second = round % 3 == 0 ? term_constant(terms, b) : y;
    const Term *term = term_apply(terms, op, x, is_unary(op) ? NULL : second);
    const Bits bits = blast_with(aig, term, x, a, b);
    guint32 value = 0;
    for (guint i = 0; i < 32; i++)
      value |= bits_get(bits, i) << i;
    const gint32 expected = operator_apply(op, a, b);
    if ((gint32)value != expected || expected < term->range.min || expected > term->range.max)
      g_test_fail_printf("%d %s %d gives %d in %d..%d", a, operator_symbol(op), b, (gint32)value,
                         term->range.min, term->range.max);
  }
}

static void test_bits(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (Operator op = OP_NOT; op < OP_CONDITIONAL; op++) {
    for (guint i = 0; i < G_N_ELEMENTS(ranges) * G_N_ELEMENTS(ranges); i++)
      check_bits(random, op, ranges[i / G_N_ELEMENTS(ranges)], ranges[i % G_N_ELEMENTS(ranges)]);
  }
}

/* Goals that some operator gives a wrong result on two variables that never change. */
static Query wrong_results(Arena *arena, GRand *random, guint range_count) {
  System *system = system_new(arena);
  const Expr *operands[2];
  gint32 values[2];
  for (guint i = 0; i < 2; i++) {
    const Range range = ranges[g_rand_int_range(random, 0, (gint32)range_count)];
    values[i] = draw_value(random, range);
    const Variable variable = {"x", NO_PROCESS, range, .initial = values[i]};
    operands[i] = expr_variable(system->pool, system_add_variable(system, variable));
  }
  Query query = {.system = system};
  for (Operator op = OP_NEGATE; op < OP_CONDITIONAL; op++) {
    if (op == OP_AND || op == OP_OR)
      continue;
    const Expr *result = is_unary(op) ? expr_unary(system->pool, op, operands[0])
                                      : expr_binary(system->pool, op, operands[0], operands[1]);
    const Expr *is_right = expr_is(system->pool, result, operator_apply(op, values[0], values[1]));
    const Goal goal = {.kind = GOAL_STATE,
                       .name = operator_symbol(op),
                       .condition = expr_not(system->pool, is_right)};
    LIST_PUSH(arena, query.goals, goal);
  }
  return query;
}

static void test_smv(void) {
  if (!can_run(nusmv_solve))
    return;
  g_autoptr(GRand) random = g_rand_new_with_seed(2);
  for (guint round = 0; round < (test_is_thorough() ? 200U : 12U); round++) {
    g_autoptr(Arena) arena = arena_new();
    /* BDDs cannot multiply wide words. */
    const bool is_wide = round % 6 == 5;
    const Query query =
        wrong_results(arena, random, is_wide ? G_N_ELEMENTS(ranges) : NARROW_RANGES);
    const Answer *answers =
        solve(arena, nusmv_solve, &query, (EngineOptions){.has_bound = is_wide, .bound = 2});
    for (guint i = 0; i < query.goals.len; i++) {
      if (answers[i].finding != FINDING_ABSENT)
        g_test_fail_printf("round %u, %s: %s", round, query.goals.items[i].name, answers[i].reason);
    }
  }
}

void add_arithmetic_tests(void) {
  g_test_add_func("/symbolic/arithmetic/bits", test_bits);
  g_test_add_func("/symbolic/arithmetic/smv", test_smv);
}
