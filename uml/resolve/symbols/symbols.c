#include "uml/resolve/symbols/symbols.h"

UmlSignal *find_signal(const Symbols *symbols, const UmlClass *receiver, const char *name) {
  UmlSignal *signal = names_find(symbols->triggers->taken, receiver, name);
  if (signal)
    return signal;
  FOR_EACH (const UmlClass *taker, *names_all(symbols->triggers->takers, NULL, name)) {
    if (uml_class_is_a(taker, receiver))
      return names_find(symbols->triggers->taken, taker, name);
  }
  signal = names_find(symbols->members->features, receiver, name);
  if (signal)
    return canonical(symbols->declarations, signal);
  FOR_EACH (UmlSignal *namesake, *names_all(symbols->signals->by_name, NULL, name)) {
    if (!namesake->is_operation)
      return namesake;
  }
  return receiver ? NULL : names_find(symbols->signals->by_name, NULL, name);
}

bool is_default_replaced(const Symbols *symbols, const UmlAttribute *attribute) {
  return g_hash_table_contains(symbols->objects->slotted, attribute) ||
         g_hash_table_contains(symbols->members->redefined, attribute);
}
