#include "statemachines/lower/signature.h"

guint parameter_position(const UmlSignal *signal, const char *name) {
  guint position = 0;
  while (position < signal->parameters.len &&
         g_strcmp0(signal->parameters.items[position]->name, name) != 0)
    position++;
  return position;
}

guint inherited_position(const UmlSignal *special, const UmlSignal *general, guint position) {
  const char *name = general->parameters.items[position]->name;
  if (special == general || !name)
    return position;
  const guint own = parameter_position(special, name);
  return own < special->parameters.len ? own : position;
}
