#include "src/report/play/uncovered.h"

#include "src/export/words.h"
#include "src/report/json_run.h"

void tree_add_uncovered(JsonObject *parent, const Coverable *elements, guint count) {
  JsonObject *uncovered = tree_add_object(parent, "uncovered");
  JsonArray *states = tree_add_array(uncovered, "states");
  JsonArray *transitions = tree_add_array(uncovered, "transitions");
  for (guint i = 0; i < count; i++) {
    const Coverable element = elements[i];
    JsonObject *entry = tree_append_object(element.state ? states : transitions);
    tree_add_text(entry, "class", words_for_class(element.class));
    if (element.state) {
      tree_add_text(entry, "name", element.state->label);
      tree_add_place(entry, element.state->place);
    } else {
      tree_add_text(entry, "name", element.transition->name);
      tree_describe_transition(entry, element.transition);
    }
  }
}
