/* What must be true in every configuration of any machine. All engines share the lowering, so
 * their agreement cannot show a fault in it; these laws can. */
#include "base/index_set.h"
#include "statemachines/lower/layout.h"
#include "statemachines/system/interpreter.h"
#include "tests/statemachines/sketch.h"
#include "tests/statemachines/suites.h"
#include "tests/support/support.h"

#include <string.h>

enum { MOST_CONFIGURATIONS = 400 };

typedef struct {
  const Design *design;
  const ObjectLayout *layout;
  Interpreter *interpreter;
  const gint32 *state;
} Inspection;

static gint32 value_of(const Inspection *inspection, guint variable) {
  return variable == NO_VARIABLE ? 0 : inspection->state[variable];
}

static bool holds(const Inspection *inspection, const Expr *condition) {
  return interpreter_evaluate(inspection->interpreter, condition, inspection->state);
}

static bool is_active(const Inspection *inspection, const UmlVertex *state) {
  return holds(inspection, layout_is_active(inspection->design, inspection->layout, state));
}

/* Each of these returns the law that is broken, or NULL. */

static const char *check_region(const Inspection *inspection, const UmlRegion *region) {
  const RegionLayout *variables = &inspection->layout->regions[region->index];
  const bool is_entered = value_of(inspection, variables->active) != 0;
  const bool is_open = !region->state || is_active(inspection, region->state);
  if (is_entered && !is_open)
    return "a region is active only while its state is";
  if (!is_entered && is_open && region->initial)
    return "each region of an active state is active";
  if (value_of(inspection, variables->leaving) ||
      (!is_entered &&
       (value_of(inspection, variables->quiescent) || value_of(inspection, variables->doing))))
    return "nothing remains of a state that was left";
  return NULL;
}

static const char *check_between_transitions(const Inspection *inspection) {
  const ObjectLayout *layout = inspection->layout;
  const UmlMachine *machine = layout->chart->machine;
  FOR_EACH (const UmlRegion *region, machine->all_regions) {
    const char *law = check_region(inspection, region);
    if (law)
      return law;
  }
  FOR_EACH (const AttributeLayout *flag, layout->attributes) {
    const char *name = flag->attribute->name;
    FOR_EACH (const UmlVertex *state, machine->vertices) {
      if (g_str_has_prefix(name, "in_") && g_strcmp0(state->name, name + strlen("in_")) == 0 &&
          holds(inspection, flag->elements.items[0]) != is_active(inspection, state))
        return "a state is active from its entry behaviour to its exit behaviour";
    }
  }
  return NULL;
}

static const char *check_configuration(const Inspection *inspection) {
  const ObjectLayout *layout = inspection->layout;
  for (guint i = 0; i < interpreter_width(inspection->interpreter); i++) {
    const Range range = interpreter_range(inspection->interpreter, i);
    if (inspection->state[i] < range.min || inspection->state[i] > range.max)
      return "each value lies in its range";
  }
  bool has_step = false;
  const IndexList enabled = interpreter_enabled(inspection->interpreter, inspection->state);
  FOR_EACH (const guint action, enabled) {
    has_step |= inspection->design->system->actions.items[action].process == layout->object->index;
  }
  if (has_step != holds(inspection, layout->can_proceed))
    return "an object is stuck exactly if it has no step";
  if (holds(inspection, layout->in_compound) || value_of(inspection, layout->terminated))
    return NULL;
  return check_between_transitions(inspection);
}

/* Adds to `count` the configurations that it has seen. */
static const char *check_design(Arena *arena, const Design *design, guint *count) {
  g_autoptr(Interpreter) interpreter = interpreter_new(design->system);
  const guint width = interpreter_width(interpreter);
  const IndexList next = {.items = ARENA_ARRAY(arena, guint, width), .len = width};
  Inspection inspection = {design, design->objects.items[0], interpreter, NULL};
  Catalogue states = catalogue_new(arena);
  interpreter_start(interpreter, (gint32 *)next.items);
  catalogue_number(&states, next);
  for (guint i = 0; i < MIN(states.lists.len, MOST_CONFIGURATIONS); i++, ++*count) {
    inspection.state = (const gint32 *)states.lists.items[i].items;
    const char *law = check_configuration(&inspection);
    if (law)
      return law;
    const IndexList enabled = interpreter_enabled(interpreter, inspection.state);
    FOR_EACH (const guint action, enabled) {
      memcpy(next.items, inspection.state, width * sizeof *next.items);
      const Outcome outcome = interpreter_run(
          interpreter, design->system->actions.items[action].body, (gint32 *)next.items);
      const Stmt *failure = interpreter_effects(interpreter)->failure;
      if (outcome == OUTCOME_FAILED && failure->failure == FAILURE_ASSERT)
        return failure->text;
      if (outcome == OUTCOME_TAKEN)
        catalogue_number(&states, next);
    }
  }
  return NULL;
}

static void test_laws(void) {
  const guint machines = test_is_thorough() ? 20000 : 500;
  guint configurations = 0;
  for (guint seed = 1; seed <= machines; seed++) {
    g_autoptr(Arena) arena = arena_new();
    g_autofree char *text = sketch_machine(seed);
    g_autoptr(TestModel) model =
        test_model_from_text(text, &(UmlResolveOptions){.openness = UML_OPEN});
    const Design *design = model->is_resolved
                               ? design_lower(arena, model->model,
                                              &(DesignOptions){.queue_size = 2}, model->diagnostics)
                               : NULL;
    const char *law = design ? check_design(arena, design, &configurations) : "it is accepted";
    if (law) {
      g_test_message("seed %u: %s\n%s", seed, law, text);
      g_test_fail();
    }
  }
  g_test_message("%u configurations", configurations);
  g_assert_cmpuint(configurations, >, 20 * machines);
}

void add_law_tests(void) { g_test_add_func("/laws/random-machines", test_laws); }
