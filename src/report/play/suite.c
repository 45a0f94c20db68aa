/* The tests of --tests, as scenarios and as JSON. docs/reference/tests.md lists the fields. */
#include "base/output.h"
#include "src/export/plantuml/run.h"
#include "src/export/words.h"
#include "src/report/json_run.h"
#include "src/report/pen.h"
#include "src/report/play/play.h"
#include "src/report/play/send.h"
#include "src/report/play/uncovered.h"
#include "uml/duration.h"
#include "uml/spell.h"

enum { LABEL_INDENT = 5, TEXT_COLUMN = 22 };

static const char *name_of_test(Arena *arena, guint index) {
  return arena_printf(arena, "test %u", index + 1);
}

static void write_plantuml(GString *out, const Suite *suite) {
  g_string_append(out, WRITTEN_BY_HUGOC);
  for (guint i = 0; i < suite->tests.len; i++) {
    g_autoptr(Arena) arena = arena_new();
    g_string_append_c(out, '\n');
    chart_write_plantuml(out, chart_new(arena, suite->tests.items[i], NULL, "->"),
                         name_of_test(arena, i));
  }
}

/* ---- JSON ---- */

/* A message counts as an input where it has its effect, and so not where it is deferred. */
static void add_inputs(Arena *arena, JsonArray *inputs, const UmlModel *model,
                       const RunStep *step) {
  const Origin *origin = step->origin;
  if (step->consumed && origin->kind != STEP_DEFER)
    tree_describe_run_message(tree_append_object(inputs), model, step->consumed);
  if (origin->kind == STEP_FIRE && origin->trigger && origin->trigger->kind == UML_TRIGGER_TIME) {
    const char *text = origin->trigger->expression.text;
    tree_add_text(tree_append_object(inputs), "timeout",
                  text ? words_on_one_line(arena, text) : "");
  }
  FOR_EACH (RunEvent event, step->events) {
    if (event.kind == EVENT_RECEIVE && event.message->is_reply && event.object == origin->object)
      tree_describe_run_message(tree_append_object(inputs), model, event.message);
  }
}

static void describe_step(Arena *arena, JsonObject *entry, const Run *run, const ChartStep *told) {
  const RunStep *step = told->step;
  tree_add_text(entry, "object", told->actor->name);
  tree_add_text(entry, "action", step_kind_name(step->origin->kind));
  tree_add_text(entry, "text", chart_step_text(arena, told, true));
  if (run->parts > 0)
    json_object_set_double_member(entry, "time",
                                  (double)step->time * (double)run->model->tick.length /
                                      (double)run->parts / (double)UML_WHOLE);
  add_inputs(arena, tree_add_array(entry, "inputs"), run->model, step);
  JsonArray *outputs = tree_add_array(entry, "outputs");
  FOR_EACH (const RunMessage *message, told->sends) {
    if (message->sender == told->actor)
      tree_describe_run_message(tree_append_object(outputs), run->model, message);
  }
  JsonObject *states = tree_add_object(entry, "states");
  FOR_EACH (const RunObject *object, step->after) {
    if (uml_running_machine(object->object) && !object->is_unborn)
      tree_add_texts(states, object->object->name, run_innermost_states(arena, object));
  }
  JsonArray *transitions = tree_add_array(entry, "transitions");
  FOR_EACH (const UmlTransition *transition, step->origin->transitions)
    tree_describe_transition(tree_append_object(transitions), transition);
}

static void describe_test(JsonObject *entry, const Run *run, guint index) {
  g_autoptr(Arena) arena = arena_new();
  tree_add_text(entry, "name", name_of_test(arena, index));
  JsonArray *steps = tree_add_array(entry, "steps");
  const Chart *chart = chart_new(arena, run, NULL, "->");
  FOR_EACH (const ChartStep step, chart->steps) {
    if (step.actor && uml_running_machine(step.actor))
      describe_step(arena, tree_append_object(steps), run, &step);
  }
}

static void write_json(GString *out, const Suite *suite, const Diagnostics *diagnostics) {
  g_autoptr(JsonObject) document = tree_new_document();
  JsonArray *tests = tree_add_array(document, "tests");
  for (guint i = 0; i < suite->tests.len; i++)
    describe_test(tree_append_object(tests), suite->tests.items[i], i);
  json_object_set_boolean_member(document, "complete", !suite->cut_short);
  if (suite->cut_short)
    tree_add_text(document, "reason", suite->cut_short);
  tree_add_uncovered(document, suite->uncovered.items, suite->uncovered.len);
  tree_add_diagnostics(document, diagnostics);
  tree_write(out, document, TREE_INDENTED);
}

/* ---- Text ---- */

static void write_uncovered(Pen *pen, Arena *arena, const Suite *suite, Coverable element) {
  const char *name =
      element.state ? element.state->label : uml_spell_transition(arena, element.transition);
  const char *place =
      words_for_place(arena, element.state ? element.state->place : element.transition->place);
  pen_write_entry(pen, LABEL_INDENT, INK_ACCENT, suite->cut_short ? "not reached" : "unreachable",
                  TEXT_COLUMN, arena_printf(arena, "%s: %s", words_for_class(element.class), name));
  if (place)
    pen_write(pen, INK_FAINT, arena_printf(arena, "  (%s)", place));
  pen_end_line(pen);
}

static void write_text(GString *out, const Suite *suite, const TextStyle *style) {
  g_autoptr(Arena) arena = arena_new();
  Pen pen = {.out = out, .style = style};
  guint fired = suite->transitions;
  FOR_EACH (Coverable element, suite->uncovered)
    fired -= !element.state;
  pen_write(&pen, INK_BOLD,
            arena_printf(arena, "%s fire%s %s of %s",
                         words_for_count(arena, suite->tests.len, "test"),
                         suite->tests.len == 1 ? "s" : "", words_for_number(arena, fired),
                         words_for_count(arena, suite->transitions, "transition")));
  if (suite->cut_short)
    pen_write(&pen, INK_DOUBT,
              arena_printf(arena, "; more may be reachable: %s", suite->cut_short));
  pen_end_line(&pen);
  for (guint i = 0; !style->quiet && i < suite->uncovered.len; i++)
    write_uncovered(&pen, arena, suite, suite->uncovered.items[i]);
}

bool report_suite(GString *out, const Suite *suite, const char *path, const TextStyle *style,
                  const Diagnostics *diagnostics, GError **error) {
  const bool is_standard = g_str_equal(path, "-");
  const bool says_plantuml = g_str_has_suffix(path, ".puml") || g_str_has_suffix(path, ".plantuml");
  g_autoptr(GString) file = g_string_new("");
  if (g_str_has_suffix(path, ".json") || (!style && !says_plantuml))
    write_json(is_standard ? out : file, suite, diagnostics);
  else
    write_plantuml(is_standard ? out : file, suite);
  if (is_standard)
    return true;
  if (style)
    write_text(out, suite, style);
  else
    write_json(out, suite, diagnostics);
  return output_write(path, file, error);
}
