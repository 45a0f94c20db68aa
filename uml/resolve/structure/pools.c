#include "uml/resolve/structure/pools.h"

enum { SMALLEST_POOL = 16, LARGEST_POOL = 256 };

static const ElementList *creators_of(const Symbols *symbols, const UmlClass *class) {
  return names_all(symbols->mentions->created, NULL, class->name);
}

bool is_created_by_another(const Symbols *symbols, const UmlClass *class) {
  FOR_EACH (const UmlClass *creator, *creators_of(symbols, class)) {
    if (creator != class && creator->machine && !class->is_abstract)
      return true;
  }
  return false;
}

bool is_filled_later(const Resolver *resolver, const Symbols *symbols, const UmlAttribute *role,
                     const UmlClass *class) {
  if (!role || !class || !class->machine || !is_created_by_another(symbols, class))
    return false;
  FOR_EACH (const UmlInteraction *interaction, resolver->model->interactions) {
    FOR_EACH (const UmlLifeline *lifeline, interaction->lifelines) {
      if (lifeline->creation.line > 0 &&
          canonical(symbols->declarations, lifeline->represents) == role)
        return true;
    }
  }
  return role->is_many && role->lower == 0;
}

static void note_mortals(UmlClass *class) {
  class->has_mortals = true;
  FOR_EACH (UmlClass *general, class->generals)
    note_mortals(general);
}

static UmlSignal *add_own_signal(const Resolver *resolver, const char *name, Place place) {
  UmlSignal *signal = uml_add_signal(resolver->model, name, place);
  signal->is_assumed = true;
  return signal;
}

void add_pools(const Resolver *resolver, const Symbols *symbols, Objects *objects) {
  UmlModel *model = resolver->model;
  const guint size = CLAMP(2 * model->objects.len, SMALLEST_POOL, LARGEST_POOL);
  FOR_EACH (UmlClass *class, model->classes) {
    if (!class->machine || class->is_abstract || creators_of(symbols, class)->len == 0 ||
        names_find(symbols->declarations->classes, NULL, class->name) != class)
      continue;
    class->is_created = true;
    note_mortals(class);
    for (guint i = 0; i < size; i++) {
      const char *name = arena_printf(resolver->arena, "%c%s%u", g_ascii_tolower(*class->name),
                                      class->name + 1, i + 1);
      UmlObject *object = add_object(resolver, objects, name, class, class->place);
      object->is_created = true;
      object->position = i;
      LIST_PUSH(resolver->arena, class->pool, object);
    }
    if (!model->creation) {
      model->creation = add_own_signal(resolver, "create", class->place);
      model->deletion = add_own_signal(resolver, "delete", class->place);
    }
  }
}
