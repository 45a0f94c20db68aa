#include "uml/resolve/structure/classes.h"

#include "uml/resolve/structure/generalisation.h"

static bool redefines(const UmlAttribute *own, const UmlAttribute *inherited) {
  return inherited && own->type.kind == inherited->type.kind &&
         own->type.referent == inherited->type.referent &&
         own->type.enumeration == inherited->type.enumeration && own->length == inherited->length &&
         g_strcmp0(own->length_text.text, inherited->length_text.text) == 0 && !own->is_static &&
         !inherited->is_static && own->is_port == inherited->is_port;
}

static UmlAttributeList inherited_attributes(const Resolver *resolver, const Members *members,
                                             const UmlClass *class, Names *by_name) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  UmlAttributeList inherited = {0};
  FOR_EACH (const UmlClass *general, class->generals) {
    FOR_EACH (UmlAttribute *attribute, general->attributes) {
      if (!g_hash_table_add(seen, attribute))
        continue;
      LIST_PUSH(resolver->arena, inherited, attribute);
      names_add(by_name, class, attribute->name,
                names_find(members->attributes, general, attribute->name));
    }
  }
  return inherited;
}

/* UML 2.5.1, 9.2.3.3, redefinition. An attribute with the name and type of an inherited one is
 * that one, perhaps with another default. With another type it hides it. */
static void inherit_attributes(const Resolver *resolver, Declarations *declarations,
                               Members *members, Inference *inference, UmlClass *class,
                               Names *by_name) {
  const UmlAttributeList own = class->attributes;
  const UmlAttributeList inherited = inherited_attributes(resolver, members, class, by_name);
  class->attributes = inherited;
  FOR_EACH (UmlAttribute *attribute, own) {
    declare_type(declarations, inference, attribute);
    UmlAttribute *namesake = names_find(by_name, class, attribute->name);
    if (!redefines(attribute, namesake)) {
      names_add(members->attributes, class, attribute->name, attribute);
      if (attribute->is_constant && attribute->initial.len > 0)
        names_add(members->constants, NULL, attribute->name, attribute);
      LIST_PUSH(resolver->arena, class->attributes, attribute);
      continue;
    }
    g_hash_table_insert(declarations->merged, attribute, namesake);
    if (attribute->initial.len > 0) {
      names_add(members->redefinitions, class, attribute->name, attribute);
      g_hash_table_add(members->redefined, namesake);
    }
  }
  FOR_EACH (const UmlAttribute *attribute, inherited) {
    const char *name = attribute->name;
    const bool is_hidden = names_find(members->attributes, class, name) != NULL;
    names_add(members->attributes, class, name, names_find(by_name, class, name));
    for (guint i = 0; !is_hidden && i < class->generals.len; i++) {
      UmlAttribute *redefinition =
          names_find(members->redefinitions, class->generals.items[i], name);
      names_add(members->redefinitions, class, redefinition ? name : NULL, redefinition);
    }
  }
}

/* An operation that overrides another is the same message, with a method of its own. */
static void inherit_features(const Resolver *resolver, Declarations *declarations, Members *members,
                             UmlClass *class) {
  FOR_EACH (UmlSignal *feature, class->features)
    names_add(members->features, class, feature->name, feature);
  FOR_EACH (const UmlClass *general, class->generals) {
    FOR_EACH (const UmlLink connector, general->connectors)
      LIST_PUSH(resolver->arena, class->connectors, connector);
    FOR_EACH (UmlSignal *inherited, general->features) {
      const UmlSignal *namesake = names_find(members->features, class, inherited->name);
      if (!namesake && inherited->name) {
        names_add(members->features, class, inherited->name, inherited);
        LIST_PUSH(resolver->arena, class->features, inherited);
      }
      UmlSignal *special = canonical(declarations, namesake);
      UmlSignal *overridden = canonical(declarations, inherited);
      if (special && special != overridden && special->is_operation && overridden->is_operation &&
          special->parameters.len == overridden->parameters.len)
        g_hash_table_insert(declarations->merged, special, overridden);
    }
  }
}

/* UML 2.5.1, 9.2.3.2: a class has the members of its generals. */
static void inherit_members(const Resolver *resolver, Declarations *declarations, Members *members,
                            Inference *inference) {
  UmlModel *model = resolver->model;
  g_autoptr(GHashTable) heirs = g_hash_table_new(NULL, NULL);
  Hierarchy hierarchy = {.resolver = resolver, .declarations = declarations, .heirs = heirs};
  FOR_EACH (UmlClass *class, model->classes) {
    Heir *heir = declare_heir(&hierarchy, class, class->name, class->place, &class->general_names,
                              declarations->classes);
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
    inherit_attributes(resolver, declarations, members, inference, class, inherited);
    inherit_features(resolver, declarations, members, class);
  }
}

/* Attributes may have the type of a class that only its machine declares. */
static void declare_owners(const Resolver *resolver, Declarations *declarations) {
  FOR_EACH (UmlMachine *machine, resolver->model->machines) {
    machine->owner = canonical(declarations, machine->owner);
    if (machine->owner || !machine->owner_name || !*machine->owner_name)
      continue;
    machine->owner = names_find(declarations->classes, NULL, machine->owner_name);
    if (!machine->owner)
      machine->owner =
          add_implicit_class(resolver, declarations, machine->owner_name, machine->place);
  }
}

Members resolve_classes(const Resolver *resolver, Declarations *declarations,
                        Inference *inference) {
  Arena *scratch = resolver->scratch;
  Members members = {.attributes = names_new(scratch),
                     .features = names_new(scratch),
                     .constants = names_new(scratch),
                     .redefinitions = names_new(scratch),
                     .redefined = arena_table(scratch)};
  declare_owners(resolver, declarations);
  inherit_members(resolver, declarations, &members, inference);
  FOR_EACH (UmlClass *class, resolver->model->classes) {
    for (guint i = 0; i < class->features.len; i++)
      class->features.items[i] = canonical(declarations, class->features.items[i]);
  }
  return members;
}

void name_anonymous_classes(const Resolver *resolver) {
  FOR_EACH (UmlClass *class, resolver->model->classes)
    class->name = class->name && *class->name ? class->name : "class";
}
