/* The worked examples of section 2.2 of the hierarchy paper. The machine has what the
 * text says of its Fig. 1, and transitions that show each default entry completion. */
#include "statemachines/lower/layout.h"
#include "statemachines/system/interpreter.h"
#include "tests/statemachines/suites.h"
#include "tests/support/support.h"

#include <string.h>

static const char figure_1[] =
    "@startuml\n"
    "class M {\n x : int = 1\n p : int = 0\n <<signal>> e(value : int)\n}\n"
    "object \"m : M\" as m\n"
    "@enduml\n"
    "@startuml M\n"
    "state A1 <<start>>\n"
    "state A2 {\n"
    "  state r1 <<region>> {\n"
    "    state B1 <<start>>\n state B2\n state B3 <<choice>>\n"
    "  }\n"
    "  state r2 <<region>> {\n"
    "    state C1 <<start>>\n state C2\n state C3\n state C4 <<end>>\n"
    "  }\n"
    "}\n"
    "state A3 {\n state D1 <<start>>\n state D2\n state D3\n}\n"
    "A1 --> A2\n B1 --> B2\n C1 --> C2\n D1 --> D2\n"
    "B2 : defer e\n"
    "B2 --> B3 : after(1)\n B3 --> B2\n"
    "B2 --> D3 : e(p) [p > 3] / x = 0\n"
    "A2 --> A3 : after(2)\n"
    "C2 --> C3 : after(3) / send e(4) to this\n"
    "C3 --> C4 : [x == 3]\n"
    "C3 : after(4) / x = 3\n"
    "A3 --> C3 : after(5)\n"
    "@enduml\n";

typedef struct {
  TestModel *model;
  Arena *arena;
  Design *design;
  const ObjectLayout *layout;
  const UmlMachine *machine;
  Interpreter *interpreter;
  gint32 *state;
} Figure;

static void set_up(Figure *figure, gconstpointer data) {
  (void)data;
  figure->model = test_valid_model(figure_1);
  figure->arena = arena_new();
  figure->design = design_lower(figure->arena, figure->model->model,
                                &(DesignOptions){.queue_size = 2}, figure->model->diagnostics);
  figure->layout = figure->design->objects.items[0];
  figure->machine = figure->layout->chart->machine;
  figure->interpreter = interpreter_new(figure->design->system);
  figure->state = ARENA_ARRAY(figure->arena, gint32, interpreter_width(figure->interpreter));
  interpreter_start(figure->interpreter, figure->state);
}

static void tear_down(Figure *figure, gconstpointer data) {
  (void)data;
  interpreter_free(figure->interpreter);
  arena_free(figure->arena);
  test_model_free(figure->model);
}

static const UmlVertex *vertex(const Figure *figure, const char *name) {
  FOR_EACH (const UmlVertex *candidate, figure->machine->vertices) {
    if (strcmp(candidate->label, name) == 0)
      return candidate;
  }
  g_error("no vertex %s", name);
}

static const UmlRegion *container(const Figure *figure, const char *source, const char *target) {
  FOR_EACH (const UmlTransition *transition, vertex(figure, source)->outgoing) {
    if (transition->target == vertex(figure, target))
      return passage_of(figure->machine, transition).exits.items[0];
  }
  return NULL;
}

static bool holds(const Figure *figure, const Expr *predicate) {
  return interpreter_evaluate(figure->interpreter, predicate, figure->state);
}

/* The active vertices, each quiescent one marked with a star. */
static const char *configuration(const Figure *figure) {
  g_autoptr(GString) text = g_string_new("");
  FOR_EACH (const UmlVertex *candidate, figure->machine->vertices) {
    const guint quiescent = figure->layout->regions[candidate->region->index].quiescent;
    if (holds(figure, layout_is_active(figure->design, figure->layout, candidate)))
      g_string_append_printf(text, "%s%s%s", text->len > 0 ? " " : "", candidate->label,
                             holds(figure, layout_is_set(figure->design, quiescent)) ? "*" : "");
  }
  return arena_strdup(figure->arena, text->str);
}

/* Takes the enabled step whose name begins so, if there is one. */
static bool take(const Figure *figure, const char *name) {
  const IndexList enabled = interpreter_enabled(figure->interpreter, figure->state);
  FOR_EACH (guint index, enabled) {
    const Action *action = &figure->design->system->actions.items[index];
    if (g_str_has_prefix(action->name, name))
      return interpreter_run(figure->interpreter, action->body, figure->state) == OUTCOME_TAKEN;
  }
  return false;
}

static void take_all(const Figure *figure, const char *const *names) {
  for (; *names; names++)
    g_assert_true(take(figure, *names));
}

#define TO_C3 "A1 -> A2", "B1 -> B2", "C1 -> C2", "C2 -> C3"

static void test_hierarchy(Figure *figure, gconstpointer data) {
  (void)data;
  g_assert_true(are_orthogonal(vertex(figure, "B3"), vertex(figure, "C4")));
  g_assert_true(are_orthogonal(vertex(figure, "B1"), vertex(figure, "C2")));
  g_assert_false(are_orthogonal(vertex(figure, "D2"), vertex(figure, "D3")));
  g_assert_true(container(figure, "B2", "D3") == figure->machine->regions.items[0]);      /* t10 */
  g_assert_true(container(figure, "C1", "C2") == vertex(figure, "A2")->regions.items[1]); /* t15 */
}

static void test_classification(Figure *figure, gconstpointer data) {
  (void)data;
  take_all(figure, STRINGS(TO_C3));
  g_assert_cmpstr(configuration(figure), ==, "A2 B2 C3");
  g_assert_false(holds(figure, figure->layout->is_stable));
  g_assert_false(holds(figure, figure->layout->in_compound));
  take_all(figure, STRINGS("quiesce C3"));
  g_assert_cmpstr(configuration(figure), ==, "A2 B2 C3*");
  g_assert_true(holds(figure, figure->layout->is_stable));
  take_all(figure, STRINGS("B2 -> B3"));
  g_assert_cmpstr(configuration(figure), ==, "A2 B3 C3*");
  g_assert_true(holds(figure, figure->layout->in_compound));
}

static void test_quiescence(Figure *figure, gconstpointer data) {
  (void)data;
  take_all(figure, STRINGS(TO_C3, "quiesce C3", "C3"));
  g_assert_cmpint(figure->state[figure->layout->attributes.items[0]->elements.items[0]->index], ==,
                  3);
  g_assert_false(take(figure, "C3 -> C4")); /* t18 */
}

static void test_t10_successor(Figure *figure, gconstpointer data) {
  (void)data;
  take_all(figure, STRINGS(TO_C3, "quiesce C3", "B2 -> D3"));
  g_assert_cmpstr(configuration(figure), ==, "A3 D3");
}

static void test_default_entry(Figure *figure, gconstpointer data) {
  (void)data;
  take_all(figure, STRINGS("A1 -> A2"));
  g_assert_cmpstr(configuration(figure), ==, "A2 B1 C1");
  take_all(figure, STRINGS("B1 -> B2", "C1 -> C2", "C2 -> C3", "quiesce C3", "A2 -> A3")); /* t11 */
  g_assert_cmpstr(configuration(figure), ==, "A3 D1");
  take_all(figure, STRINGS("D1 -> D2", "A3 -> C3"));
  g_assert_cmpstr(configuration(figure), ==, "A2 B1 C3");
}

void add_paper_tests(void) {
  g_test_add("/paper/hierarchy", Figure, NULL, set_up, test_hierarchy, tear_down);
  g_test_add("/paper/classification", Figure, NULL, set_up, test_classification, tear_down);
  g_test_add("/paper/quiescence", Figure, NULL, set_up, test_quiescence, tear_down);
  g_test_add("/paper/t10-successor", Figure, NULL, set_up, test_t10_successor, tear_down);
  g_test_add("/paper/default-entry", Figure, NULL, set_up, test_default_entry, tear_down);
}
