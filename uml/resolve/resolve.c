/* The passes of the resolver, in order. Each goes on after an error, so that
 * all errors are reported at once. */
#include "uml/resolve/resolver.h"

bool uml_resolve(UmlModel *model, const UmlResolveOptions *options, Diagnostics *diagnostics) {
  g_autoptr(Arena) scratch = arena_new();
  Resolver resolver = {
      .model = model, .options = options, .arena = model->arena, .diagnostics = diagnostics};
  resolver_init(&resolver, scratch);

  concern_readers_assumptions(&resolver);
  merge_namesakes(&resolver);
  resolve_classifiers(&resolver);
  resolve_machines(&resolver);
  collect_words(&resolver);
  resolve_objects(&resolver);
  bind_lifelines(&resolver);
  resolve_lengths(&resolver);
  connect_objects(&resolver);
  resolve_behaviors(&resolver);
  resolve_interactions(&resolver);
  resolve_properties(&resolver);
  route_signals(&resolver);
  resolve_initial_values(&resolver);
  resolve_environment(&resolver);
  resolve_end_states(&resolver);
  concern_scenarios_assumptions(&resolver);
  return diagnostics->errors == 0;
}

bool uml_is_end_state(const UmlObject *object, const UmlVertex *state) {
  FOR_EACH (const UmlVertex *end, object->end_states) {
    if (end == state)
      return true;
  }
  return state->is_end;
}

const UmlSignal *uml_arriving_signal(const UmlObject *sender, const UmlAttribute *port,
                                     const UmlSignal *signal) {
  FOR_EACH (const UmlRoute route, sender->routes) {
    if (route.port == port && route.signal == signal)
      return route.arriving;
  }
  return signal;
}
