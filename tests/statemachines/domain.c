/* The range analysis may only ever overestimate: a range too narrow hides states. */
#include "statemachines/reduce/domain.h"
#include "tests/statemachines/suites.h"

static gint32 draw_value(GRand *random) {
  static const gint32 edges[] = {G_MININT32, -65536, -1, 0, 31, 63, 65536, G_MAXINT32};
  if (g_rand_boolean(random))
    return g_rand_int_range(random, -3, 70);
  return operator_apply(OP_ADD, edges[g_rand_int_range(random, 0, G_N_ELEMENTS(edges))],
                        g_rand_int_range(random, -2, 3));
}

static Domain draw_domain_with(GRand *random, gint32 member) {
  Domain domain = domain_between(member, member);
  for (gint32 more = g_rand_int_range(random, 0, 3); more > 0; more--) {
    const gint32 other = draw_value(random);
    domain = domain_union(domain, domain_between(other, other));
  }
  return domain;
}

static void test_operators_are_covered(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (guint round = 0; round < 100000 && !g_test_failed(); round++) {
    const Operator op = (Operator)g_rand_int_range(random, OP_NOT, OP_CONDITIONAL);
    const gint32 a = draw_value(random);
    const gint32 b = draw_value(random);
    const Domain left = draw_domain_with(random, a);
    const Domain right = draw_domain_with(random, b);
    const gint32 result = operator_apply(op, a, b);
    const bool is_true_comparison = op >= OP_EQ && op <= OP_GE && result;
    if (!domain_has(domain_apply(op, left, right), result) ||
        (is_true_comparison && !domain_has(domain_restrict(left, op, right), a)))
      g_test_fail_printf("%d %s %d is lost", a, operator_symbol(op), b);
  }
}

static void test_remainders_are_narrow(void) {
  const Domain result =
      domain_apply(OP_REMAINDER, domain_between(0, 1000000), domain_between(3, 3));
  g_assert_true(domain_equal(result, domain_between(0, 2)));
}

void add_domain_tests(void) {
  g_test_add_func("/domain/operators-are-covered", test_operators_are_covered);
  g_test_add_func("/domain/remainders-are-narrow", test_remainders_are_narrow);
}
