#include "uml/resolve/scenarios/assumptions.h"

/* The lines of a file from a scenario's head to its last message. */
typedef struct {
  Place first;
  guint last_line;
} Span;

static bool span_holds(Span span, Place place) {
  return place.line >= span.first.line && place.line <= span.last_line &&
         g_strcmp0(place.file, span.first.file) == 0;
}

static Span span_of(const UmlInteraction *scenario) {
  Span span = {scenario->place, 0};
  FOR_EACH (const UmlMessage *message, scenario->messages) {
    if (g_strcmp0(message->place.file, span.first.file) == 0)
      span.last_line = MAX(span.last_line, message->place.line);
  }
  return span;
}

/* A file may have all its elements on one line, and then lines tell nothing. */
static bool has_other_elements(const UmlModel *model, Span span) {
  bool found = span.last_line <= span.first.line;
  FOR_EACH (const UmlMachine *machine, model->machines)
    found = found || span_holds(span, machine->place);
  FOR_EACH (const UmlClass *class, model->classes)
    found = found || (class->attributes.len > 0 && span_holds(span, class->place));
  return found;
}

void confine_readers_assumptions(const Resolver *resolver) {
  const UmlModel *model = resolver->model;
  FOR_EACH (const UmlInteraction *scenario, model->interactions) {
    const Span span = span_of(scenario);
    FOR_EACH (Diagnostic *diagnostic, resolver->diagnostics->all) {
      if (diagnostic->is_assumption && span_holds(span, diagnostic->place) &&
          diagnostic->place.line > span.first.line && !has_other_elements(model, span))
        add_concern(resolver, diagnostic,
                    (Concern){.kind = CONCERN_SCENARIO, .scenario = scenario});
    }
  }
}

static void confine_to_scenario(const Resolver *resolver, Diagnostic *assumption,
                                const UmlInteraction *scenario) {
  Concern shape = {.kind = CONCERN_SCENARIO};
  FOR_EACH (const Concern *concern, assumption->concerns) {
    if (shape.kind != CONCERN_SAMPLES)
      shape = *concern;
  }
  shape.scenario = scenario;
  assumption->concerns.len = 0;
  LIST_PUSH(resolver->arena, assumption->concerns, new_concern(resolver, shape));
}

void confine_scenario_assumptions(const Resolver *resolver) {
  FOR_EACH (const UmlInteraction *scenario, resolver->model->interactions) {
    FOR_EACH (Diagnostic *problem, scenario->problems) {
      if (problem->is_assumption)
        confine_to_scenario(resolver, problem, scenario);
    }
  }
}
