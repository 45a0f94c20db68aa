/* Classes and signals: their generalisations, what they inherit, and the types
 * of their attributes and parameters. Afterwards the model lists each general
 * class before its special ones. */
#include "uml/resolve/resolver.h"

/* Bounds the work of uml_class_is_a() and uml_signal_is_a(). */
enum { MAX_ANCESTORS = 2000 };
/* Members that all classes inherit together; likewise the parameters of all signals. */
enum { MAX_INHERITED = 1000000 };

/* A class or a signal, as far as generalisation goes. */
typedef struct Heir {
  void *element;
  const char *name;
  Place place;
  LIST(struct Heir *) generals;
  guint ancestors; /* one for each path upwards */
  bool is_visited, is_ordered;
} Heir;

typedef struct {
  Resolver *resolver;
  GHashTable *heirs;
  LIST(Heir *) order;
  gsize inherited;
} Hierarchy;

static Heir *heir_of(const Hierarchy *hierarchy, void *element) {
  Heir *heir = table_entry(hierarchy->resolver, hierarchy->heirs, element, sizeof(Heir));
  heir->element = element;
  return heir;
}

static void add_general(const Hierarchy *hierarchy, Heir *heir, const void *general) {
  Heir *parent = heir_of(hierarchy, canonical(hierarchy->resolver, general));
  LIST_PUSH(hierarchy->resolver->scratch, heir->generals, parent);
}

static Heir *declare_heir(const Hierarchy *hierarchy, void *element, const char *name, Place place,
                          const StringList *general_names, const Names *known) {
  Heir *heir = heir_of(hierarchy, element);
  heir->name = shown(name);
  heir->place = place;
  FOR_EACH (const char *general_name, *general_names) {
    const void *general = names_find(known, NULL, general_name);
    if (general)
      add_general(hierarchy, heir, general);
    else
      diagnose_warning(hierarchy->resolver->diagnostics, place,
                       "'%s' specialises '%s', which is not declared, and inherits nothing from it",
                       heir->name, general_name);
  }
  return heir;
}

/* Puts generals first, and cuts each generalisation that it refuses. */
static void order_heir(Hierarchy *hierarchy, Heir *heir, guint depth) {
  if (heir->is_visited)
    return;
  heir->is_visited = true;
  Diagnostics *diagnostics = hierarchy->resolver->diagnostics;
  guint kept = 0;
  FOR_EACH (Heir *general, heir->generals) {
    if (depth < MAX_ANCESTORS)
      order_heir(hierarchy, general, depth + 1);
    if (general->is_visited && !general->is_ordered) {
      diagnose_error(diagnostics, heir->place, "'%s' is its own ancestor, by way of '%s'",
                     heir->name, general->name);
    } else if (!general->is_ordered || heir->ancestors + general->ancestors >= MAX_ANCESTORS) {
      diagnose_error(diagnostics, heir->place, "'%s' has more than %d ancestors", heir->name,
                     MAX_ANCESTORS);
    } else {
      heir->ancestors += general->ancestors + 1;
      heir->generals.items[kept++] = general;
    }
  }
  heir->generals.len = kept;
  heir->is_ordered = true;
  LIST_PUSH(hierarchy->resolver->scratch, hierarchy->order, heir);
}

static bool may_inherit(Hierarchy *hierarchy, const Heir *heir, gsize members) {
  const bool had_room = hierarchy->inherited <= MAX_INHERITED;
  hierarchy->inherited += members;
  if (had_room && hierarchy->inherited > MAX_INHERITED)
    diagnose_error(hierarchy->resolver->diagnostics, heir->place,
                   "'%s' takes the model past %d inherited members", heir->name, MAX_INHERITED);
  return hierarchy->inherited <= MAX_INHERITED;
}

static void resolve_attribute(const Resolver *resolver, UmlAttribute *attribute) {
  UmlType *type = &attribute->type;
  if (attribute->is_port) {
    *type = (UmlType){.name = type->referent ? type->referent->name : type->name,
                      .kind = UML_TYPE_REFERENCE};
  } else if ((!type->name || !*type->name) && !type->referent && !type->enumeration) {
    type->name = NULL;
    g_hash_table_add(resolver->untyped, attribute);
  } else {
    resolve_type(resolver, type);
  }
}

static bool redefines(const UmlAttribute *own, const UmlAttribute *inherited) {
  return inherited && own->type.kind == inherited->type.kind &&
         own->type.referent == inherited->type.referent &&
         own->type.enumeration == inherited->type.enumeration && own->length == inherited->length &&
         g_strcmp0(own->length_text.text, inherited->length_text.text) == 0 && !own->is_static &&
         !inherited->is_static && own->is_port == inherited->is_port;
}

static UmlAttributeList inherited_attributes(const Resolver *resolver, const UmlClass *class,
                                             Names *by_name) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  UmlAttributeList inherited = {0};
  FOR_EACH (const UmlClass *general, class->generals) {
    FOR_EACH (UmlAttribute *attribute, general->attributes) {
      if (!g_hash_table_add(seen, attribute))
        continue;
      LIST_PUSH(resolver->arena, inherited, attribute);
      names_add(by_name, class, attribute->name,
                names_find(resolver->attributes, general, attribute->name));
    }
  }
  return inherited;
}

/* An attribute with the name and type of an inherited one is that one, perhaps with
 * another default. With another type it hides it. */
static void inherit_attributes(const Resolver *resolver, UmlClass *class, Names *by_name) {
  const UmlAttributeList own = class->attributes;
  const UmlAttributeList inherited = inherited_attributes(resolver, class, by_name);
  class->attributes = inherited;
  FOR_EACH (UmlAttribute *attribute, own) {
    resolve_attribute(resolver, attribute);
    UmlAttribute *namesake = names_find(by_name, class, attribute->name);
    if (!redefines(attribute, namesake)) {
      names_add(resolver->attributes, class, attribute->name, attribute);
      LIST_PUSH(resolver->arena, class->attributes, attribute);
      continue;
    }
    g_hash_table_insert(resolver->merged, attribute, namesake);
    if (attribute->initial.len > 0) {
      names_add(resolver->redefinitions, class, attribute->name, attribute);
      g_hash_table_add(resolver->slotted, namesake);
    }
  }
  FOR_EACH (const UmlAttribute *attribute, inherited) {
    const char *name = attribute->name;
    const bool is_hidden = names_find(resolver->attributes, class, name) != NULL;
    names_add(resolver->attributes, class, name, names_find(by_name, class, name));
    for (guint i = 0; !is_hidden && i < class->generals.len; i++) {
      UmlAttribute *redefinition =
          names_find(resolver->redefinitions, class->generals.items[i], name);
      names_add(resolver->redefinitions, class, redefinition ? name : NULL, redefinition);
    }
  }
}

/* An operation that overrides another is the same message, with a method of its own. */
static void inherit_features(const Resolver *resolver, UmlClass *class) {
  FOR_EACH (UmlSignal *feature, class->features)
    names_add(resolver->features, class, feature->name, feature);
  FOR_EACH (const UmlClass *general, class->generals) {
    FOR_EACH (const UmlLink connector, general->connectors)
      LIST_PUSH(resolver->arena, class->connectors, connector);
    FOR_EACH (UmlSignal *inherited, general->features) {
      const UmlSignal *namesake = names_find(resolver->features, class, inherited->name);
      if (!namesake && inherited->name) {
        names_add(resolver->features, class, inherited->name, inherited);
        LIST_PUSH(resolver->arena, class->features, inherited);
      }
      UmlSignal *special = canonical(resolver, namesake);
      UmlSignal *overridden = canonical(resolver, inherited);
      if (special && special != overridden && special->is_operation && overridden->is_operation &&
          special->parameters.len == overridden->parameters.len)
        g_hash_table_insert(resolver->merged, special, overridden);
    }
  }
}

static void resolve_classes(Resolver *resolver) {
  UmlModel *model = resolver->model;
  g_autoptr(GHashTable) heirs = g_hash_table_new(NULL, NULL);
  Hierarchy hierarchy = {.resolver = resolver, .heirs = heirs};
  FOR_EACH (UmlClass *class, model->classes) {
    Heir *heir = declare_heir(&hierarchy, class, class->name, class->place, &class->general_names,
                              resolver->classes);
    FOR_EACH (const UmlClass *general, class->generals)
      add_general(&hierarchy, heir, general);
  }
  FOR_EACH (UmlClass *class, model->classes)
    order_heir(&hierarchy, heir_of(&hierarchy, class), 0);
  model->classes.len = 0;
  Names *inherited = names_new(resolver->scratch);
  FOR_EACH (const Heir *heir, hierarchy.order) {
    UmlClass *class = heir->element;
    LIST_PUSH(model->arena, model->classes, class);
    class->generals.len = 0;
    FOR_EACH (const Heir *parent, heir->generals) {
      UmlClass *general = parent->element;
      if (may_inherit(&hierarchy, heir,
                      general->attributes.len + general->features.len + general->connectors.len))
        LIST_PUSH(model->arena, class->generals, general);
    }
    inherit_attributes(resolver, class, inherited);
    inherit_features(resolver, class);
  }
}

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

static void resolve_signature(const Resolver *resolver, UmlSignal *signal) {
  resolve_type(resolver, &signal->result);
  for (guint i = 0; i < signal->parameters.len; i++) {
    UmlAttribute *parameter = signal->parameters.items[i];
    resolve_attribute(resolver, parameter);
    if (!parameter->name || !*parameter->name)
      parameter->name = arena_printf(resolver->arena, "#%u", i + 1);
    if (parameter->length > 0 || parameter->length_text.text) {
      g_hash_table_remove(resolver->untyped, parameter);
      parameter->type = (UmlType){.name = "array"};
      parameter->length = 0;
    }
  }
}

static void resolve_signals(Resolver *resolver) {
  UmlModel *model = resolver->model;
  const UmlSignalList declared = model->signals;
  model->signals = (UmlSignalList){0};
  FOR_EACH (UmlSignal *signal, declared) {
    resolve_signature(resolver, signal);
    if (canonical(resolver, signal) != signal)
      continue;
    signal->name = shown(signal->name);
    signal->index = model->signals.len;
    LIST_PUSH(model->arena, model->signals, signal);
    names_add(resolver->signals, NULL, signal->name, signal);
    if (!signal->is_operation)
      names_add(resolver->declared, NULL, signal->name, signal);
  }
  g_autoptr(GHashTable) heirs = g_hash_table_new(NULL, NULL);
  Hierarchy hierarchy = {.resolver = resolver, .heirs = heirs};
  FOR_EACH (UmlSignal *signal, model->signals) {
    Heir *heir = declare_heir(&hierarchy, signal, signal->name, signal->place,
                              &signal->general_names, resolver->signals);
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

UmlClass *add_implicit_class(Resolver *resolver, const char *name, Place place) {
  UmlClass *class = uml_add_class(resolver->model, name, place);
  names_add(resolver->classes, NULL, class->name, class);
  return class;
}

/* Attributes may have the type of a class that only its machine declares. */
static void declare_owners(Resolver *resolver) {
  FOR_EACH (UmlMachine *machine, resolver->model->machines) {
    machine->owner = canonical(resolver, machine->owner);
    if (machine->owner || !machine->owner_name || !*machine->owner_name)
      continue;
    machine->owner = names_find(resolver->classes, NULL, machine->owner_name);
    if (!machine->owner)
      machine->owner = add_implicit_class(resolver, machine->owner_name, machine->place);
  }
}

void resolve_classifiers(Resolver *resolver) {
  declare_owners(resolver);
  resolve_classes(resolver);
  resolve_signals(resolver);
  FOR_EACH (UmlClass *class, resolver->model->classes) {
    class->name = class->name && *class->name ? class->name : "class";
    for (guint i = 0; i < class->features.len; i++)
      class->features.items[i] = canonical(resolver, class->features.items[i]);
  }
}
