/* libFuzzer target for the Mermaid reader, and for the checks that a review makes of what it read.
 */
#include "src/read/drawings.h"
#include "src/review/alone.h"
#include "src/review/binding.h"
#include "src/review/conform.h"
#include "src/review/sketch.h"
#include "src/review/starts.h"
#include "tests/fuzz/text.h"

enum { MAX_STATES = 300 };

static void read_mermaid(UmlModel *model, const char *text, bool is_for_review,
                         Diagnostics *diagnostics) {
  Reader reader = reader_for(model, diagnostics);
  DrawingList drawings = {0};
  find_drawings(&reader, "fuzz", text, NOTATION_MERMAID, &drawings);
  read_drawings(&reader, drawings, is_for_review);
}

/* NULL unless the machines are one, and a protocol. */
static const Protocol *review_machines(Arena *arena, UmlModel *model, const char *text,
                                       ResultList results) {
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  read_mermaid(model, text, true, diagnostics);
  model->interactions.len = 0;
  if (diagnostics->errors > 0 || model->machines.len == 0)
    return NULL;
  read_as_sketches(model);
  FOR_EACH (UmlMachine *machine, model->machines)
    add_starts(arena, model, machine, text, &(ReviewNoteList){0});
  const Space *space =
      uml_resolve(model, &(UmlResolveOptions){.openness = UML_OPEN}, diagnostics)
          ? space_explore(arena, model, &(SpaceLimits){.max_states = MAX_STATES}, diagnostics)
          : NULL;
  if (!space)
    return NULL;
  check_machines(arena, space, results);
  return protocol_of(arena, space, model->machines.items[0]);
}

static void review(const char *text) {
  g_autoptr(UmlModel) machines = uml_model_new();
  g_autoptr(UmlModel) drawn = uml_model_new();
  g_autoptr(Diagnostics) diagnostics = diagnostics_new(false);
  g_autoptr(Arena) arena = arena_new();
  const ResultList results = results_for(arena, MACHINE_CHECKS | SEQUENCE_CHECKS, (Place){0});
  const Protocol *protocol = review_machines(arena, machines, text, results);
  const ProtocolList protocols = {.items = &protocol, .len = protocol != NULL};
  read_mermaid(drawn, text, true, diagnostics);
  FOR_EACH (const UmlInteraction *interaction, drawn->interactions) {
    if (!diagnostics_raise(diagnostics, &interaction->problems))
      continue;
    check_sequence(arena, interaction, results);
    const BindingList bindings = bind_lifelines_to_protocols(arena, interaction, protocols);
    FOR_EACH (Binding binding, bindings)
      check_conformance(arena, interaction, binding, &(Result){0}, &(ReviewNoteList){0});
  }
}

static void read_one(UmlModel *model, const char *path, const char *text,
                     Diagnostics *diagnostics) {
  (void)path;
  review(text);
  read_mermaid(model, text, false, diagnostics);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_text_reader(read_one, data, size);
  return 0;
}
