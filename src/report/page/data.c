/* What page.js needs to step through the runs; it documents the types. A
 * "mark" is the class that a vertex or transition has in the SVG: "v3", "t0". */
#include "base/escape.h"
#include "src/export/words.h"
#include "src/report/json_tree.h"
#include "src/report/page/page.h"

/* The script puts texts on the page as they are, so controls are spelt out here. */
static JsonNode *shown(const char *text) {
  g_autoptr(GString) line = g_string_new(NULL);
  escape_line(line, text);
  return json_node_init_string(json_node_alloc(), line->str);
}

static void add_shown(JsonObject *parent, const char *key, const char *text) {
  json_object_set_member(parent, key, shown(text));
}

static void add_mark(JsonArray *marks, char kind, guint index) {
  g_autofree char *mark = g_strdup_printf("%c%u", kind, index);
  json_array_add_string_element(marks, mark);
}

/* ---- Machines ---- */

static const Result *find_exact_coverage(ResultList results) {
  FOR_EACH (const Result *result, results) {
    if (result->kind == CHECK_COVERAGE && result->verdict != VERDICT_UNKNOWN)
      return result;
  }
  return NULL;
}

static bool none_fires(UmlTransitionList transitions, const bool *never_fires) {
  FOR_EACH (const UmlTransition *transition, transitions) {
    if (!never_fires[transition->index])
      return false;
  }
  return true;
}

/* Coverage says nothing of pseudostates: they follow their transitions. */
static void add_unreached(JsonArray *marks, const UmlClass *class, const Result *coverage) {
  g_autofree bool *never_fires = g_new0(bool, class->machine->transitions.len + 1);
  FOR_EACH (Coverable element, coverage->uncovered) {
    if (element.class == class && element.state) {
      add_mark(marks, 'v', element.state->index);
    } else if (element.class == class) {
      add_mark(marks, 't', element.transition->index);
      never_fires[element.transition->index] = true;
    }
  }
  FOR_EACH (const UmlVertex *vertex, class->machine->vertices) {
    if (vertex->kind != UML_STATE && vertex->kind != UML_FINAL &&
        none_fires(vertex->incoming, never_fires) && none_fires(vertex->outgoing, never_fires))
      add_mark(marks, 'v', vertex->index);
  }
}

static void add_classes_and_objects(JsonObject *document, const Report *report) {
  const UmlModel *model = report->model;
  const Result *coverage = find_exact_coverage(report->results);
  json_object_set_boolean_member(document, "hasCoverage", coverage != NULL);
  JsonArray *classes = tree_add_array(document, "classes");
  JsonArray *objects = tree_add_array(document, "objects");
  for (guint i = 0; i < model->classes.len; i++) {
    const UmlClass *class = model->classes.items[i];
    JsonObject *entry = tree_append_object(classes);
    add_shown(entry, "name", words_for_class(class));
    JsonArray *unreached = tree_add_array(entry, "unreached");
    if (coverage && class->machine)
      add_unreached(unreached, class, coverage);
  }
  FOR_EACH (const UmlObject *object, model->objects) {
    JsonObject *entry = tree_append_object(objects);
    add_shown(entry, "name", object->name);
    for (guint i = 0; i < model->classes.len; i++) {
      if (model->classes.items[i] == object->type.referent)
        json_object_set_int_member(entry, "classIndex", i);
    }
  }
}

/* ---- Runs ---- */

static void add_queue(JsonObject *parent, const char *key, RunMessageList queue) {
  g_autoptr(Arena) arena = arena_new();
  JsonArray *messages = tree_add_array(parent, key);
  FOR_EACH (const RunMessage *message, queue) {
    JsonObject *entry = tree_append_object(messages);
    json_object_set_int_member(entry, "id", message->number);
    add_shown(entry, "text", words_for_message(arena, message));
  }
}

static void append_snapshot(JsonArray *snapshots, const RunObject *object) {
  g_autoptr(Arena) arena = arena_new();
  JsonObject *entry = tree_append_object(snapshots);
  json_object_set_int_member(entry, "object", object->object->index);
  json_object_set_boolean_member(entry, "isUnborn", object->is_unborn);
  JsonArray *active = tree_add_array(entry, "active");
  FOR_EACH (const UmlVertex *vertex, object->active)
    add_mark(active, 'v', vertex->index);
  add_shown(entry, "status", words_for_status(arena, object));
  JsonArray *attributes = tree_add_array(entry, "attributes");
  FOR_EACH (RunValue value, object->attributes) {
    JsonObject *attribute = tree_append_object(attributes);
    add_shown(attribute, "name", value.attribute->name);
    add_shown(attribute, "value", value.text);
  }
  add_queue(entry, "input", object->input);
  add_queue(entry, "deferred", object->deferred);
}

static void append_step(JsonArray *steps, const ChartStep *step) {
  g_autoptr(Arena) arena = arena_new();
  JsonObject *entry = tree_append_object(steps);
  json_object_set_int_member(entry, "actor", step->actor ? (gint64)step->actor->index : -1);
  add_shown(entry, "text", chart_timed_step_text(arena, step));
  JsonArray *fired = tree_add_array(entry, "fired");
  FOR_EACH (const UmlTransition *transition, step->step->origin->transitions) {
    add_mark(fired, 't', transition->index);
    add_mark(fired, 'v', transition->source->index);
    add_mark(fired, 'v', transition->target->index);
  }
  JsonArray *changed = tree_add_array(entry, "changed");
  for (guint i = 0; i < step->before.len; i++) {
    if (step->step->after.items[i] != step->before.items[i])
      append_snapshot(changed, step->step->after.items[i]);
  }
}

static void describe_run(JsonObject *entry, const Chart *chart) {
  guint first = page_first_step(chart);
  json_object_set_int_member(entry, "first", first);
  json_object_set_int_member(
      entry, "loop", chart->run->loop == NO_LOOP || chart->flooded ? -1 : (gint64)chart->run->loop);
  RunConfiguration start = first > 0 ? chart->steps.items[first].before : chart->run->start;
  JsonArray *snapshots = tree_add_array(entry, "start");
  FOR_EACH (const RunObject *object, start)
    append_snapshot(snapshots, object);
  JsonArray *steps = tree_add_array(entry, "steps");
  for (guint i = first; i < chart->steps.len; i++)
    append_step(steps, &chart->steps.items[i]);
}

void page_write_data(GString *out, const Report *report, ChartList charts) {
  g_autoptr(JsonObject) document = json_object_new();
  JsonArray *runs = tree_add_array(document, "runs");
  FOR_EACH (const Chart *chart, charts) {
    if (chart)
      describe_run(tree_append_object(runs), chart);
    else
      json_array_add_null_element(runs);
  }
  if (report->results.len > 0)
    add_classes_and_objects(document, report);
  tree_write(out, document, TREE_FOR_SCRIPT);
}
