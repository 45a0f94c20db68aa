#include "uml/resolve/symbols/signals.h"

UmlSignal *add_implicit_signal(const Resolver *resolver, Signals *signals, const char *name,
                               Place place) {
  UmlSignal *signal = uml_add_signal(resolver->model, name, place);
  names_add(signals->by_name, NULL, signal->name, signal);
  signal->is_assumed = true;
  return signal;
}

UmlAttribute *add_implicit_parameter(const Resolver *resolver, Inference *inference,
                                     UmlSignal *signal, const char *name) {
  FOR_EACH (const UmlAttribute *other, signal->parameters) {
    if (g_strcmp0(other->name, name) == 0)
      name = NULL;
  }
  if (!name)
    name = arena_printf(resolver->scratch, "#%u", signal->parameters.len + 1);
  UmlAttribute *parameter = uml_add_parameter(resolver->model, signal, name, signal->place);
  g_hash_table_add(inference->untyped, parameter);
  return parameter;
}
