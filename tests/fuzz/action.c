/* libFuzzer target: any text as a guard, a behaviour, a method, a trigger, a
 * default value, a message, a condition and a property of a small design. */
#include "src/read/read.h"
#include "uml/resolve.h"

#include <stdint.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char design[] = "@startuml\n"
                             "enum Color { RED, GREEN }\n"
                             "class A {\n"
                             "  k : int = 1\n  x : int\n  ok : bool\n  c : Color\n  v : int[3]\n"
                             "  b : B\n  loose\n  <<port>> p\n  f(n : int) : int { return n; }\n"
                             "}\n"
                             "class B {\n"
                             "  {static} y : int\n  <<signal>> m(n : int)\n  op(n : int) : bool\n"
                             "}\n"
                             "@enduml\n"
                             "@startuml A\nS --> S : go(n)\nS --> S : stop\n[*] --> S\n@enduml\n"
                             "@startuml B\n[*] --> T\nT --> T : m, op\n@enduml\n"
                             "@startuml s\nhnote over A : {ok}\nA -> B : m\n"
                             "note over A : {invariant ok}\n@enduml\n";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  g_autofree char *text = g_utf8_make_valid(size > 0 ? (const char *)data : "", (gssize)size);
  g_autoptr(UmlModel) model = uml_model_new();
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  g_autoptr(GBytes) bytes = g_bytes_new_static(design, sizeof design - 1);
  read_bytes(model, "design.puml", bytes, diagnostics);

  const UmlClass *class = model->classes.items[0];
  class->attributes.items[0]->initial.items[0].text = text;
  class->features.items[0]->method.text = text;
  const UmlTransitionList *transitions = &model->machines.items[0]->transitions;
  transitions->items[0]->guard.text = text;
  transitions->items[0]->effect.text = text;
  transitions->items[1]->triggers.items[0]->message = (UmlSignalRef){.name = text};
  const UmlInteraction *scenario = model->interactions.items[0];
  scenario->body.fragments.items[0]->condition.text = text;
  scenario->messages.items[0]->signature = (UmlSignalRef){.name = text};
  model->properties.items[0]->formula.text = text;

  const char *const end_states[] = {text, NULL};
  uml_resolve(model, &(UmlResolveOptions){.end_states = end_states}, diagnostics);
  return 0;
}
