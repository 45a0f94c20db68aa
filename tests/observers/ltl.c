/* Random formulas on designs that have one run, against the formula's value on that run. */
#include "observers/observe.h"
#include "src/engines/explore/explore.h"
#include "tests/observers/suites.h"
#include "tests/support/support.h"

enum { MOST_POSITIONS = 6, ATOMS = 2 };

/* After its last position it goes on at `loop`. */
typedef struct {
  guint length, loop;
  guint atoms[ATOMS]; /* as bits: the positions where each is true */
} Lasso;

/* Sets of positions are bits. */
static guint until(const Lasso *lasso, guint hold, guint goal) {
  guint found = goal;
  for (guint pass = 0; pass < lasso->length; pass++) {
    const guint before_found = found >> 1U | (found >> lasso->loop & 1U) << (lasso->length - 1);
    found |= hold & before_found;
  }
  return found;
}

/* Writes a formula, and returns the positions where it holds. */
static guint make_formula(GRand *random, const Lasso *lasso, guint depth, GString *out) {
  static const char *const words[] = {"!", "G", "F", "&&", "||", "implies", "U"};
  const guint all = (1U << lasso->length) - 1;
  if (depth == 0 || g_rand_int_range(random, 0, 8) == 0) {
    const gint32 atom = g_rand_int_range(random, 0, ATOMS);
    g_string_append_printf(out, "o.p%d", atom);
    return lasso->atoms[atom];
  }
  const char *word = words[g_rand_int_range(random, 0, G_N_ELEMENTS(words))];
  const bool is_unary = *word == '!' || *word == 'G' || *word == 'F';
  g_string_append(out, "(");
  const guint left = is_unary ? 0 : make_formula(random, lasso, depth - 1, out);
  g_string_append_printf(out, " %s (", word);
  const guint right = make_formula(random, lasso, depth - 1, out);
  g_string_append(out, "))");
  switch (*word) {
  case '!': return all & ~right;
  case 'G': return all & ~until(lasso, all, all & ~right);
  case 'F': return until(lasso, all, right);
  case '&': return left & right;
  case '|': return left | right;
  case 'i': return (all & ~left) | right;
  default: return until(lasso, left, right);
  }
}

static const char *truth(const Lasso *lasso, guint atom, guint position) {
  return lasso->atoms[atom] >> position & 1U ? "true" : "false";
}

/* A run that would stay in its last position may end there instead. */
static void write_design(GString *out, const Lasso *lasso, bool may_end) {
  g_string_append_printf(out,
                         "@startuml\nclass C {\n  p0 : bool = %s\n  p1 : bool = %s\n}\n@enduml\n"
                         "@startuml objects\nobject o <<C>>\n@enduml\n@startuml C\n[*] --> S0\n",
                         truth(lasso, 0, 0), truth(lasso, 1, 0));
  for (guint from = 0; from < lasso->length; from++) {
    const guint to = from + 1 < lasso->length ? from + 1 : lasso->loop;
    if (from != to || !may_end)
      g_string_append_printf(out, "S%u --> S%u : after(1) / p0 = %s; p1 = %s\n", from, to,
                             truth(lasso, 0, to), truth(lasso, 1, to));
  }
}

static bool is_violated(const UmlModel *model, bool fair) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  Design *design = design_lower(arena, model, &(DesignOptions){.queue_size = 1}, diagnostics);
  const Observer *observer =
      observe_property(design, model->properties.items[0], fair, diagnostics);
  const Query query = {design->system, observer, {.items = &(Goal){.kind = GOAL_ACCEPT}, .len = 1}};
  Answer answer = {0};
  explore_solve(arena, &query, &(EngineOptions){.jobs = 1}, &answer, NULL);
  g_assert_cmpint(answer.finding, !=, FINDING_UNKNOWN);
  return answer.finding == FINDING_FOUND;
}

static void test_lassos(void) {
  const guint formulas = test_is_thorough() ? 30000 : 1000;
  guint violated = 0;
  for (guint seed = 1; seed <= formulas; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Lasso lasso = {.length = (guint)g_rand_int_range(random, 1, MOST_POSITIONS + 1)};
    lasso.loop = (guint)g_rand_int_range(random, 0, (gint32)lasso.length);
    for (guint i = 0; i < ATOMS; i++)
      lasso.atoms[i] = g_rand_int(random) % (1U << lasso.length);
    g_autoptr(GString) text = g_string_new(NULL);
    write_design(text, &lasso, g_rand_boolean(random));
    g_string_append(text, "legend\n{ltl f: ");
    const bool holds = make_formula(random, &lasso, 4, text) & 1U;
    g_string_append(text, "}\nendlegend\n@enduml\n");
    g_autoptr(TestModel) model = test_valid_model(text->str);
    /* The only run is fair. */
    if (is_violated(model->model, seed % 3 == 0) == holds)
      g_test_fail_printf("seed %u: it should %s:\n%s", seed, holds ? "hold" : "fail", text->str);
    violated += !holds;
  }
  g_assert_cmpuint(violated, >, formulas / 4);
  g_assert_cmpuint(formulas - violated, >, formulas / 4);
}

void add_ltl_tests(void) { g_test_add_func("/ltl/lassos", test_lassos); }
