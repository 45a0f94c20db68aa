#include "uml/resolve/structure/signals.h"

#include "uml/resolve/structure/generalisation.h"
#include "uml/resolve/symbols/types.h"

static void inherit_parameters(const Resolver *resolver, UmlSignal *signal) {
  if (signal->generals.len == 0)
    return;
  const UmlAttributeList own = signal->parameters;
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  signal->parameters = (UmlAttributeList){0};
  for (guint i = 0; i <= signal->generals.len; i++) {
    const UmlAttributeList *source =
        i < signal->generals.len ? &signal->generals.items[i]->parameters : &own;
    FOR_EACH (UmlAttribute *parameter, *source) {
      if (g_hash_table_add(seen, parameter))
        LIST_PUSH(resolver->arena, signal->parameters, parameter);
    }
  }
}

static void resolve_signature(const Resolver *resolver, const Declarations *declarations,
                              Inference *inference, UmlSignal *signal) {
  resolve_type(declarations, &signal->result);
  for (guint i = 0; i < signal->parameters.len; i++) {
    UmlAttribute *parameter = signal->parameters.items[i];
    declare_type(declarations, inference, parameter);
    if (!parameter->name || !*parameter->name)
      parameter->name = arena_printf(resolver->arena, "#%u", i + 1);
    if (parameter->length > 0 || parameter->length_text.text) {
      g_hash_table_remove(inference->untyped, parameter);
      parameter->type = (UmlType){.name = "array"};
      parameter->length = 0;
    }
  }
}

static void list_signals(const Resolver *resolver, const Declarations *declarations,
                         Signals *signals, Inference *inference) {
  UmlModel *model = resolver->model;
  const UmlSignalList declared = model->signals;
  model->signals = (UmlSignalList){0};
  FOR_EACH (UmlSignal *signal, declared) {
    resolve_signature(resolver, declarations, inference, signal);
    if (canonical(declarations, signal) != signal)
      continue;
    signal->name = shown(signal->name);
    signal->index = model->signals.len;
    LIST_PUSH(model->arena, model->signals, signal);
    names_add(signals->by_name, NULL, signal->name, signal);
    if (!signal->is_operation)
      names_add(signals->declared, NULL, signal->name, signal);
  }
}

static void order_signals(const Resolver *resolver, const Declarations *declarations,
                          const Signals *signals) {
  UmlModel *model = resolver->model;
  g_autoptr(GHashTable) heirs = g_hash_table_new(NULL, NULL);
  Hierarchy hierarchy = {.resolver = resolver, .declarations = declarations, .heirs = heirs};
  FOR_EACH (UmlSignal *signal, model->signals) {
    Heir *heir = declare_heir(&hierarchy, signal, signal->name, signal->place,
                              &signal->general_names, signals->by_name);
    FOR_EACH (const UmlSignal *general, signal->generals)
      add_general(&hierarchy, heir, general);
  }
  FOR_EACH (UmlSignal *signal, model->signals)
    order_heir(&hierarchy, heir_of(&hierarchy, signal), 0);
  FOR_EACH (const Heir *heir, hierarchy.order) {
    UmlSignal *signal = heir->element;
    signal->generals.len = 0;
    FOR_EACH (const Heir *parent, heir->generals) {
      UmlSignal *general = parent->element;
      if (may_inherit(&hierarchy, heir, general->parameters.len))
        LIST_PUSH(model->arena, signal->generals, general);
    }
    inherit_parameters(resolver, signal);
  }
}

Signals resolve_signals(const Resolver *resolver, const Declarations *declarations,
                        Inference *inference) {
  Signals signals = {.by_name = names_new(resolver->scratch),
                     .declared = names_new(resolver->scratch)};
  list_signals(resolver, declarations, &signals, inference);
  order_signals(resolver, declarations, &signals);
  return signals;
}
