#include "uml/resolve/behaviour/triggers.h"

#include "uml/resolve/symbols/signatures.h"
#include "uml/resolve/symbols/types.h"
#include "uml/syntax/syntax.h"

#include <string.h>

/* `x`, `x : int` or `int x`. The name is NULL for anything else, such as a value. */
typedef struct {
  const char *name, *type;
} Formal;

static const char *as_name(const Resolver *resolver, const char *text) {
  const Syntax *syntax = parse_expression(resolver->scratch, text);
  return syntax->kind == SYNTAX_NAME ? arena_strdup(resolver->arena, syntax->name) : NULL;
}

static Formal read_formal(const Resolver *resolver, const Declarations *declarations,
                          const char *text) {
  const char *name = as_name(resolver, text);
  if (name)
    return (Formal){.name = names_find(declarations->literals, NULL, name) ? NULL : name};
  const char *colon = strchr(text, ':');
  const char *gap = colon ? colon : strrchr(text, ' ');
  if (!gap)
    return (Formal){0};
  const char *left = as_name(resolver, arena_strndup(resolver->scratch, text, (gsize)(gap - text)));
  const char *right = as_name(resolver, gap + 1);
  if (!left || !right)
    return (Formal){0};
  return colon ? (Formal){left, right} : (Formal){right, left};
}

/* `key(ENTER)` takes only that value, unless the signal declares a parameter of that name. */
static bool names_constant(const Members *members, const UmlClass *class, const UmlSignal *signal,
                           guint index, Formal formal) {
  const UmlAttribute *attribute = names_find(members->attributes, class, formal.name);
  return attribute && !formal.type && attribute->is_constant && attribute->initial.len == 1 &&
         (signal->is_assumed || g_strcmp0(signal->parameters.items[index]->name, formal.name) != 0);
}

static void bind_formal(const TriggerBinder *binder, const UmlClass *class, UmlTrigger *trigger,
                        UmlAttribute *parameter, Formal formal) {
  const Resolver *resolver = binder->resolver;
  if (formal.type) {
    UmlType type = {.name = formal.type};
    resolve_type(binder->declarations, &type);
    settle_type(binder->inference, parameter, type);
  }
  UmlAttribute *attribute =
      formal.type ? NULL : names_find(binder->members->attributes, class, formal.name);
  if (attribute && (attribute->type.kind == UML_TYPE_OPAQUE || attribute->length > 0 ||
                    attribute->length_text.text || attribute->is_constant))
    attribute = NULL;
  if (attribute)
    settle_type(binder->inference, parameter, attribute->type);
  if (attribute && parameter->type.kind == UML_TYPE_OPAQUE)
    attribute = NULL;
  if (attribute && !type_accepts(attribute->type, parameter->type))
    diagnose_error(resolver->diagnostics, trigger->place,
                   "the trigger '%s' assigns its parameter '%s', which is %s, to '%s', which is %s",
                   trigger->message.signal->name, parameter->name,
                   describe_type(resolver, parameter->type), attribute->name,
                   describe_type(resolver, attribute->type));
  if (attribute)
    g_hash_table_add(binder->triggers->assigned, attribute);
  LIST_PUSH(resolver->arena, trigger->assigns, attribute);
  names_add(binder->triggers->aliases, trigger, formal.name, attribute ? attribute : parameter);
  if (!attribute)
    names_add(binder->triggers->parameters, class, formal.name, parameter);
}

/* UML 2.5.1, 13.3.4: the assignment specification in `sig(x, y)`. */
static void bind_arguments(const TriggerBinder *binder, const UmlClass *class, UmlTrigger *trigger,
                           const StringList *arguments) {
  const Resolver *resolver = binder->resolver;
  UmlSignal *signal = trigger->message.signal;
  StringList *values = table_entry(resolver, binder->triggers->values, trigger, sizeof(StringList));
  const bool is_implicit = signal->is_assumed;
  if (!is_implicit && arguments->len > signal->parameters.len)
    diagnose_warning(resolver->diagnostics, trigger->place,
                     "the trigger '%s' has %u arguments, but the signal has %u parameters; the "
                     "rest are left out",
                     signal->name, arguments->len, signal->parameters.len);
  for (guint i = 0; i < arguments->len && (is_implicit || i < signal->parameters.len); i++) {
    Formal formal = read_formal(resolver, binder->declarations, arguments->items[i]);
    if (names_constant(binder->members, class, signal, i, formal))
      formal.name = NULL;
    const bool is_new = i == signal->parameters.len;
    if (is_new)
      add_implicit_parameter(resolver, binder->inference, signal, formal.name);
    bind_formal(binder, class, trigger, signal->parameters.items[i], formal);
    if (is_new && LIST_LAST(trigger->assigns))
      names_add(binder->triggers->aliases, signal, formal.name, LIST_LAST(trigger->assigns));
    LIST_PUSH(resolver->scratch, *values, formal.name ? NULL : arguments->items[i]);
  }
}

/* Sketches name an event after an operation, as `closed` after `close`, so that is no error. */
static void refuse_near_miss(const TriggerBinder *binder, const UmlClass *class,
                             const UmlTrigger *trigger, const char *name) {
  const char *signal = names_suggest(binder->signals->declared, NULL, name);
  const char *meant = signal ? signal : names_suggest(binder->members->features, class, name);
  if (meant)
    add_suggestion(binder->resolver,
                   (signal ? diagnose_error : diagnose_warning)(
                       binder->resolver->diagnostics, trigger->place,
                       "the trigger '%s' names no declared signal or operation", name),
                   meant);
}

static UmlSignal *signal_by_name(const TriggerBinder *binder, const UmlClass *class,
                                 const UmlTrigger *trigger, const char *name) {
  UmlSignal *signal =
      canonical(binder->declarations, names_find(binder->members->features, class, name));
  FOR_EACH (UmlSignal *namesake, *names_all(binder->signals->by_name, NULL, name)) {
    if (!signal && (!namesake->is_operation || !namesake->owner))
      signal = namesake;
  }
  if (signal)
    return signal;
  refuse_near_miss(binder, class, trigger, name);
  return add_implicit_signal(binder->resolver, binder->signals, name, trigger->place);
}

/* `port.sig`, as UML-RT labels a transition. Returns the signal's name. */
static const char *take_port(const Resolver *resolver, const Members *members,
                             const UmlClass *class, UmlTrigger *trigger, const char *name) {
  const char *dot = strchr(name, '.');
  if (!dot || !dot[1] || trigger->port)
    return name;
  UmlAttribute *port = names_find(members->attributes, class,
                                  arena_strndup(resolver->scratch, name, (gsize)(dot - name)));
  if (!port || !port->is_port)
    return name;
  trigger->port = port;
  return dot + 1;
}

static void warn_of_idle_method(const Resolver *resolver, const Members *members,
                                const UmlClass *class, const UmlSignal *operation) {
  const UmlSignal *own = names_find(members->features, class, operation->name);
  const UmlBehavior *method = own && own->method.text ? &own->method : &operation->method;
  if (method->text)
    diagnose_assumption(resolver->diagnostics, method->place,
                        "'%s' has both a method and a trigger in '%s'; a call from another object "
                        "goes to the state machine, and does not run the method",
                        operation->name, class->name);
}

/* UML 2.5.1, 13.3.3.2, message events. */
static void bind_trigger(const TriggerBinder *binder, UmlClass *class, UmlTrigger *trigger) {
  const Resolver *resolver = binder->resolver;
  trigger->port = canonical(binder->declarations, trigger->port);
  if (trigger->kind != UML_TRIGGER_MESSAGE)
    return;
  Signature signature = split_signature(resolver, binder->signals, trigger->message.name);
  if (!trigger->message.signal && signature.name)
    signature.name = take_port(resolver, binder->members, class, trigger, signature.name);
  UmlSignal *signal = canonical(binder->declarations, trigger->message.signal);
  if (!signal)
    signal = signal_by_name(binder, class, trigger, shown(signature.name));
  trigger->message.signal = signal;
  warn_of_idle_method(resolver, binder->members, class, signal);
  if (signature.arguments.len > 0)
    bind_arguments(binder, class, trigger, &signature.arguments);
  names_add(binder->triggers->takers, NULL, signal->name, class);
  names_add(binder->triggers->taken, class, signal->name, signal);
  if (trigger->port)
    names_add(binder->triggers->taken, trigger->port, signal->name, signal);
}

static void warn_of_deferred_values(const Resolver *resolver, const Triggers *triggers,
                                    const UmlTrigger *trigger) {
  const StringList *values = g_hash_table_lookup(triggers->values, trigger);
  for (guint i = 0; values && i < values->len; i++) {
    if (values->items[i] && !g_str_equal(values->items[i], "..."))
      diagnose_assumption(resolver->diagnostics, trigger->place,
                          "'%s' is deferred whatever its arguments are",
                          trigger->message.signal->name);
  }
}

void bind_triggers(const TriggerBinder *binder, UmlClass *class) {
  FOR_EACH (const UmlTransition *transition, class->machine->transitions) {
    for (guint i = 0; i < transition->triggers.len; i++)
      bind_trigger(binder, class, transition->triggers.items[i]);
  }
  FOR_EACH (const UmlVertex *vertex, class->machine->vertices) {
    FOR_EACH (UmlTrigger *trigger, vertex->deferred) {
      bind_trigger(binder, class, trigger);
      warn_of_deferred_values(binder->resolver, binder->triggers, trigger);
    }
  }
}

static void list_parameters(Triggers *triggers, const UmlClass *class) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  FOR_EACH (const UmlTransition *transition, class->machine->transitions) {
    FOR_EACH (const UmlTrigger *trigger, transition->triggers) {
      UmlSignal *signal = trigger->message.signal;
      if (trigger->kind != UML_TRIGGER_MESSAGE || !g_hash_table_add(seen, signal))
        continue;
      for (guint i = 0; i < signal->parameters.len; i++)
        names_add(triggers->parameters, class, signal->parameters.items[i]->name,
                  signal->parameters.items[i]);
    }
  }
}

void list_trigger_parameters(const Objects *objects, Triggers *triggers) {
  FOR_EACH (const UmlClass *class, objects->active)
    list_parameters(triggers, class);
}
