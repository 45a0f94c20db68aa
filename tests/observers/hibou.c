/* The verdicts of Erwan Mahe's hibou on long traces of three protocols. */
#include "tests/observers/driver.h"
#include "tests/observers/suites.h"
#include "tests/support/support.h"

#include <string.h>

/* A trace names no peer, so one send with several receives is a lost message and found ones. */
static void write_message(GString *out, JsonObject *message) {
  const char *name = json_object_get_string_member(message, "name");
  const char *from = json_object_get_string_member(message, "from");
  JsonArray *to = json_object_get_array_member(message, "to");
  if (from && json_array_get_length(to) == 1) {
    g_string_append_printf(out, "%s -> %s : %s\n", from, json_array_get_string_element(to, 0),
                           name);
    return;
  }
  g_string_append(out, "group strict\n");
  if (from)
    g_string_append_printf(out, "%s ->] : %s\n", from, name);
  g_string_append(out, "else\npar\n");
  for (guint i = 0; i < json_array_get_length(to); i++)
    g_string_append_printf(out, "[-> %s : %s\nelse\n", json_array_get_string_element(to, i), name);
  g_string_append(out, "end\nend\n");
}

static void write_term(GString *out, JsonObject *term) {
  static const char *const openings[][2] = {
      {"strict", "group strict"}, {"seq", "group seq"}, {"par", "par"}, {"alt", "alt"},
      {"loopS", "group sloop"},   {"loopW", "loop"}};
  const char *op = json_object_get_string_member(term, "op");
  if (strcmp(op, "msg") == 0)
    write_message(out, term);
  for (guint i = 0; i < G_N_ELEMENTS(openings); i++) {
    if (strcmp(op, openings[i][0]) != 0)
      continue;
    JsonArray *operands = json_object_get_array_member(term, "args");
    for (guint j = 0; j < json_array_get_length(operands); j++) {
      g_string_append_printf(out, "%s\n", j == 0 ? openings[i][1] : "else");
      write_term(out, json_array_get_object_element(operands, j));
    }
    g_string_append(out, "end\n");
  }
}

/* The letters that `lifeline!message` or `lifeline?message` may be, with any peer. */
static IndexList letters_of(Driver *driver, const char *text) {
  const UmlModel *model = driver->design->model;
  const gsize split = strcspn(text, "!?");
  const bool is_send = text[split] == '!';
  g_autofree char *lifeline = g_strndup(text, split);
  IndexList letters = {0};
  FOR_EACH (const UmlObject *own, model->objects) {
    FOR_EACH (const UmlSignal *signal, model->signals) {
      if (strcmp(own->name, lifeline) != 0 || strcmp(signal->name, text + split + 1) != 0)
        continue;
      for (guint peer = 0; peer < model->objects.len; peer++) {
        const Event event = {.kind = is_send ? EVENT_SEND : EVENT_RECEIVE,
                             .sender = is_send ? own->index : peer,
                             .receiver = is_send ? peer : own->index,
                             .signal = signal->index};
        const guint letter = driver_letter(driver, event, 0);
        if (letter != 0)
          LIST_PUSH(driver->arena, letters, letter);
      }
    }
  }
  return set_from(letters);
}

static const char *verdict_on(Driver *driver, const char *trace) {
  g_auto(GStrv) events = g_strsplit(trace, " ", -1);
  driver_start(driver);
  for (guint i = 0; events[i]; i++) {
    const IndexList letters = letters_of(driver, events[i]);
    if (letters.len == 0)
      return "fail";
    driver->has_accepted = false;
    driver_read(driver, letters);
  }
  if (driver->has_accepted)
    return "complete";
  return driver->current.lists.len > 0 ? "prefix" : "fail";
}

static guint check_interaction(const char *name, JsonObject *term, GStrv rows) {
  g_autoptr(GString) text = g_string_new("@startuml\nparticipant anyone\n");
  write_term(text, term);
  g_string_append(text, "@enduml\n");
  g_autoptr(TestModel) model = test_valid_model(text->str);
  g_autoptr(Driver) driver = driver_new(model->model, (ScenarioOptions){0}, 2);
  guint checked = 0;
  for (guint i = 1; rows[i]; i++) {
    g_auto(GStrv) fields = g_strsplit(rows[i], "\t", 3);
    if (g_strv_length(fields) == 3 && strcmp(fields[0], name) == 0) {
      g_assert_cmpstr(verdict_on(driver, fields[2]), ==, fields[1]);
      checked++;
    }
  }
  return checked;
}

static void test_verdicts(void) {
  g_autofree char *interactions_path = test_shared_path("hibou/interactions.json");
  g_autofree char *traces_path = test_shared_path("hibou/traces.tsv");
  if (!interactions_path)
    return;
  g_autoptr(JsonNode) root = test_read_json(interactions_path);
  g_autofree char *table = test_read_file(traces_path);
  g_auto(GStrv) rows = g_strsplit(table, "\n", -1);
  JsonObject *interactions = json_node_get_object(root);
  g_autoptr(GList) names = json_object_get_members(interactions);
  guint checked = 0;
  for (const GList *name = names; name; name = name->next)
    checked += check_interaction(name->data,
                                 json_object_get_object_member(interactions, name->data), rows);
  g_assert_cmpuint(checked, ==, 77);
}

void add_hibou_tests(void) { g_test_add_func("/hibou/verdicts", test_verdicts); }
