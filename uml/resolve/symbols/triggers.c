#include "uml/resolve/symbols/triggers.h"

bool class_takes(const Triggers *triggers, const UmlClass *class, const UmlSignal *signal) {
  FOR_EACH (const UmlSignal *taken, *names_all(triggers->taken, class, signal->name)) {
    if (taken == signal)
      return true;
  }
  FOR_EACH (const UmlSignal *general, signal->generals) {
    if (class_takes(triggers, class, general))
      return true;
  }
  return false;
}
