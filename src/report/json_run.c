/* A run in JSON: each step with its events and the configuration after it. */
#include "src/report/json_run.h"

#include "src/export/plantuml/run.h"
#include "uml/duration.h"
#include "uml/spell.h"

/* The members of a configuration that are keyed by object. */
enum { PART_STATES, PART_ATTRIBUTES, PART_QUEUES, PART_COUNT };

typedef struct {
  Arena *arena;
  const UmlModel *model;
  gint64 parts_of_tick;
  /* By object index. An object that a step leaves alone shares its nodes with the step before. */
  const RunObject **described;
  JsonNode *(*parts)[PART_COUNT];
} RunWriter;

static JsonNode *value_node(const RunWriter *writer, UmlType type, gint32 value) {
  JsonNode *node = json_node_alloc();
  if (type.kind == UML_TYPE_INTEGER)
    return json_node_init_int(node, value);
  if (type.kind == UML_TYPE_BOOLEAN)
    return json_node_init_boolean(node, value != 0);
  if (type.kind == UML_TYPE_OPAQUE || (type.kind == UML_TYPE_REFERENCE && value == 0))
    return json_node_init_null(node);
  return json_node_init_string(node, uml_spell_value(writer->arena, writer->model, type, value));
}

static void describe_message(const RunWriter *writer, JsonObject *entry,
                             const RunMessage *message) {
  json_object_set_int_member(entry, "id", message->number);
  tree_add_text(entry, "sender", message->sender ? message->sender->name : NULL);
  tree_add_text(entry, "receiver", message->receiver->name);
  tree_add_text(entry, "signal", message->signal->name);
  JsonArray *arguments = tree_add_array(entry, "arguments");
  for (guint i = 0; i < message->arguments.len; i++) {
    UmlType type = run_argument_type(message, i);
    json_array_add_element(arguments, value_node(writer, type, message->arguments.items[i]));
  }
  if (message->is_reply)
    json_object_set_boolean_member(entry, "reply", true);
  if (message->is_lost)
    json_object_set_boolean_member(entry, "lost", true);
  if (message->is_duplicate)
    json_object_set_boolean_member(entry, "duplicate", true);
}

static void add_messages(const RunWriter *writer, JsonObject *parent, const char *key,
                         RunMessageList messages) {
  JsonArray *array = tree_add_array(parent, key);
  FOR_EACH (const RunMessage *message, messages)
    describe_message(writer, tree_append_object(array), message);
}

static void add_attribute(const RunWriter *writer, JsonObject *attributes, RunValue value) {
  const UmlAttribute *attribute = value.attribute;
  const char *name = attribute->name ? attribute->name : "";
  if (attribute->length == 0) {
    json_object_set_member(attributes, name, value_node(writer, attribute->type, value.values[0]));
    return;
  }
  JsonArray *elements = tree_add_array(attributes, name);
  for (guint i = 0; i < attribute->candidates.len; i++) {
    if (value.values[i])
      json_array_add_string_element(elements, attribute->candidates.items[i]->name);
  }
  for (guint i = 0; !attribute->set_of && i < attribute->length; i++)
    json_array_add_element(elements, value_node(writer, attribute->type, value.values[i]));
}

static void describe_object(RunWriter *writer, const RunObject *object) {
  g_autoptr(JsonArray) states = json_array_new();
  FOR_EACH (const UmlVertex *vertex, object->active)
    json_array_add_string_element(states, vertex->label);
  g_autoptr(JsonObject) attributes = json_object_new();
  FOR_EACH (RunValue value, object->attributes)
    add_attribute(writer, attributes, value);
  g_autoptr(JsonObject) queues = json_object_new();
  add_messages(writer, queues, "input", object->input);
  add_messages(writer, queues, "deferred", object->deferred);

  guint index = object->object->index;
  JsonNode **parts = writer->parts[index];
  parts[PART_STATES] = json_node_init_array(json_node_alloc(), states);
  parts[PART_ATTRIBUTES] = json_node_init_object(json_node_alloc(), attributes);
  parts[PART_QUEUES] = json_node_init_object(json_node_alloc(), queues);
  for (guint part = 0; part < PART_COUNT; part++)
    arena_adopt(writer->arena, parts[part], (GDestroyNotify)json_node_unref);
  writer->described[index] = object;
}

static void add_configuration(RunWriter *writer, JsonObject *parent, RunConfiguration objects) {
  JsonObject *parts[PART_COUNT];
  parts[PART_STATES] = tree_add_object(parent, "states");
  parts[PART_ATTRIBUTES] = tree_add_object(parent, "attributes");
  parts[PART_QUEUES] = tree_add_object(parent, "queues");
  FOR_EACH (const RunObject *object, objects) {
    const UmlObject *identity = object->object;
    if (identity == writer->model->environment || object->is_unborn)
      continue;
    if (writer->described[identity->index] != object)
      describe_object(writer, object);
    for (guint part = 0; part < PART_COUNT; part++)
      json_object_set_member(parts[part], identity->name,
                             json_node_ref(writer->parts[identity->index][part]));
  }
}

static void add_events(const RunWriter *writer, JsonObject *entry, const RunStep *step) {
  static const char *const kinds[] = {
      [EVENT_SEND] = "send", [EVENT_RECEIVE] = "receive", [EVENT_TERMINATE] = "terminate"};
  JsonArray *events = tree_add_array(entry, "events");
  FOR_EACH (RunEvent event, step->events) {
    JsonObject *described = tree_append_object(events);
    tree_add_text(described, "kind", kinds[event.kind]);
    tree_add_text(described, "object", event.object->name);
    if (event.message)
      describe_message(writer, described, event.message);
  }
}

void tree_describe_transition(JsonObject *entry, const UmlTransition *transition) {
  g_autoptr(Arena) arena = arena_new();
  tree_add_text(entry, "source", transition->source->label);
  tree_add_text(entry, "target", transition->target->label);
  tree_add_text(entry, "label", uml_spell_label(arena, transition));
  tree_add_place(entry, transition->place);
}

void tree_add_time(JsonObject *parent, const char *key, const UmlModel *model, gint64 numerator,
                   gint64 denominator) {
  g_autoptr(Arena) arena = arena_new();
  JsonObject *entry = tree_add_object(parent, key);
  json_object_set_double_member(entry, "value",
                                (double)numerator * (double)model->tick.length /
                                    ((double)denominator * (double)UML_WHOLE));
  tree_add_text(entry, "text", uml_spell_ticks(arena, model, numerator, denominator));
}

static void describe_step(RunWriter *writer, JsonObject *entry, const ChartStep *told) {
  const RunStep *step = told->step;
  const Origin *origin = step->origin;
  tree_add_text(entry, "object", told->actor ? told->actor->name : NULL);
  tree_add_text(entry, "action", step_kind_name(origin->kind));
  tree_add_text(entry, "text", chart_step_text(writer->arena, told, true));
  if (told->time)
    tree_add_time(entry, "time", writer->model, step->time, writer->parts_of_tick);
  if (origin->vertex)
    tree_add_text(entry, "vertex", origin->vertex->label);
  if (step->consumed)
    describe_message(writer, tree_add_object(entry, "message"), step->consumed);
  if (step->delivered)
    describe_message(writer, tree_add_object(entry, "delivered"), step->delivered);
  if (step->duplicates.len > 0)
    add_messages(writer, entry, "duplicates", step->duplicates);
  JsonArray *transitions = tree_add_array(entry, "transitions");
  FOR_EACH (const UmlTransition *transition, origin->transitions)
    tree_describe_transition(tree_append_object(transitions), transition);
  add_events(writer, entry, step);
  if (step->traces.len > 0)
    tree_add_texts(entry, "traces", step->traces);
  if (step->failure) {
    JsonObject *failure = tree_add_object(entry, "failure");
    tree_add_text(failure, "message", step->failure);
    tree_add_place(failure, step->failure_place);
  }
  if (step->full_queue)
    tree_add_text(entry, "held_back_by", step->full_queue->name);
  add_configuration(writer, entry, step->after);
}

void tree_add_run(JsonObject *parent, const Run *run, const char *name) {
  if (!run) {
    json_object_set_null_member(parent, "run");
    return;
  }
  g_autoptr(Arena) arena = arena_new();
  guint objects = run->model->objects.len;
  RunWriter writer = {.arena = arena, .model = run->model, .parts_of_tick = run->parts};
  writer.described = ARENA_ARRAY(arena, const RunObject *, objects);
  writer.parts = arena_alloc(arena, objects * sizeof *writer.parts);

  JsonObject *entry = tree_add_object(parent, "run");
  if (run->loop == NO_LOOP)
    json_object_set_null_member(entry, "loop");
  else
    json_object_set_int_member(entry, "loop", run->loop);
  add_configuration(&writer, tree_add_object(entry, "start"), run->start);
  const Chart *chart = chart_new(arena, run, NULL, "->");
  JsonArray *steps = tree_add_array(entry, "steps");
  FOR_EACH (ChartStep step, chart->steps)
    describe_step(&writer, tree_append_object(steps), &step);
  g_autoptr(GString) diagram = g_string_new(NULL);
  chart_write_plantuml(diagram, chart, name);
  tree_add_text(entry, "plantuml", diagram->str);
}
