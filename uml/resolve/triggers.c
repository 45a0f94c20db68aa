/* Binds each trigger to its signal, and the names in `sig(x, y)` to its parameters. */
#include "uml/resolve/machine.h"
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

static Formal read_formal(const Resolver *resolver, const char *text) {
  const char *name = as_name(resolver, text);
  if (name)
    return (Formal){.name = names_find(resolver->literals, NULL, name) ? NULL : name};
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
static bool names_constant(const Resolver *resolver, const UmlClass *class, const UmlSignal *signal,
                           guint index, Formal formal) {
  const UmlAttribute *attribute = names_find(resolver->attributes, class, formal.name);
  return attribute && !formal.type && attribute->is_constant && attribute->initial.len == 1 &&
         (signal->is_assumed || g_strcmp0(signal->parameters.items[index]->name, formal.name) != 0);
}

static void give_type(const Resolver *resolver, UmlAttribute *parameter, UmlType type) {
  if (g_hash_table_remove(resolver->untyped, parameter))
    parameter->type = type;
}

static void bind_formal(Resolver *resolver, const UmlClass *class, UmlTrigger *trigger,
                        UmlAttribute *parameter, Formal formal) {
  if (formal.type) {
    UmlType type = {.name = formal.type};
    resolve_type(resolver, &type);
    give_type(resolver, parameter, type);
  }
  UmlAttribute *attribute =
      formal.type ? NULL : names_find(resolver->attributes, class, formal.name);
  if (attribute && (attribute->type.kind == UML_TYPE_OPAQUE || attribute->length > 0 ||
                    attribute->length_text.text || attribute->is_constant))
    attribute = NULL;
  if (attribute)
    give_type(resolver, parameter, attribute->type);
  if (attribute && parameter->type.kind == UML_TYPE_OPAQUE)
    attribute = NULL;
  if (attribute && !type_accepts(attribute->type, parameter->type))
    diagnose_error(resolver->diagnostics, trigger->place,
                   "the trigger '%s' assigns its parameter '%s', which is %s, to '%s', which is %s",
                   trigger->message.signal->name, parameter->name,
                   describe_type(resolver, parameter->type), attribute->name,
                   describe_type(resolver, attribute->type));
  if (attribute)
    g_hash_table_add(resolver->assigned, attribute);
  LIST_PUSH(resolver->arena, trigger->assigns, attribute);
  names_add(resolver->aliases, trigger, formal.name, attribute ? attribute : parameter);
  if (!attribute)
    names_add(resolver->parameters, class, formal.name, parameter);
}

static void bind_arguments(Resolver *resolver, const UmlClass *class, UmlTrigger *trigger,
                           const StringList *arguments) {
  UmlSignal *signal = trigger->message.signal;
  StringList *values = table_entry(resolver, resolver->triggers, trigger, sizeof(StringList));
  const bool is_implicit = signal->is_assumed;
  if (!is_implicit && arguments->len > signal->parameters.len)
    diagnose_warning(resolver->diagnostics, trigger->place,
                     "the trigger '%s' has %u arguments, but the signal has %u parameters; the "
                     "rest are left out",
                     signal->name, arguments->len, signal->parameters.len);
  for (guint i = 0; i < arguments->len && (is_implicit || i < signal->parameters.len); i++) {
    Formal formal = read_formal(resolver, arguments->items[i]);
    if (names_constant(resolver, class, signal, i, formal))
      formal.name = NULL;
    const bool is_new = i == signal->parameters.len;
    if (is_new)
      add_implicit_parameter(resolver, signal, formal.name);
    bind_formal(resolver, class, trigger, signal->parameters.items[i], formal);
    if (is_new && LIST_LAST(trigger->assigns))
      names_add(resolver->aliases, signal, formal.name, LIST_LAST(trigger->assigns));
    LIST_PUSH(resolver->scratch, *values, formal.name ? NULL : arguments->items[i]);
  }
}

/* Sketches name an event after an operation, as `closed` after `close`, so that is no error. */
static void refuse_near_miss(const Resolver *resolver, const UmlClass *class,
                             const UmlTrigger *trigger, const char *name) {
  const char *signal = names_suggest(resolver->declared, NULL, name);
  const char *meant = signal ? signal : names_suggest(resolver->features, class, name);
  if (meant)
    add_suggestion(resolver,
                   (signal ? diagnose_error : diagnose_warning)(
                       resolver->diagnostics, trigger->place,
                       "the trigger '%s' names no declared signal or operation", name),
                   meant);
}

static UmlSignal *signal_by_name(Resolver *resolver, const UmlClass *class,
                                 const UmlTrigger *trigger, const char *name) {
  UmlSignal *signal = canonical(resolver, names_find(resolver->features, class, name));
  FOR_EACH (UmlSignal *namesake, *names_all(resolver->signals, NULL, name)) {
    if (!signal && (!namesake->is_operation || !namesake->owner))
      signal = namesake;
  }
  if (signal)
    return signal;
  refuse_near_miss(resolver, class, trigger, name);
  return add_implicit_signal(resolver, name, trigger->place);
}

/* `port.sig`, as UML-RT labels a transition. Returns the signal's name. */
static const char *take_port(const Resolver *resolver, const UmlClass *class, UmlTrigger *trigger,
                             const char *name) {
  const char *dot = strchr(name, '.');
  if (!dot || !dot[1] || trigger->port)
    return name;
  UmlAttribute *port = names_find(resolver->attributes, class,
                                  arena_strndup(resolver->scratch, name, (gsize)(dot - name)));
  if (!port || !port->is_port)
    return name;
  trigger->port = port;
  return dot + 1;
}

static void warn_of_idle_method(const Resolver *resolver, const UmlClass *class,
                                const UmlSignal *operation) {
  const UmlSignal *own = names_find(resolver->features, class, operation->name);
  const UmlBehavior *method = own && own->method.text ? &own->method : &operation->method;
  if (method->text)
    diagnose_assumption(resolver->diagnostics, method->place,
                        "'%s' has both a method and a trigger in '%s'; a call from another object "
                        "goes to the state machine, and does not run the method",
                        operation->name, class->name);
}

static void bind_trigger(Resolver *resolver, UmlClass *class, UmlTrigger *trigger) {
  trigger->port = canonical(resolver, trigger->port);
  if (trigger->kind != UML_TRIGGER_MESSAGE)
    return;
  Signature signature = split_signature(resolver, trigger->message.name);
  if (!trigger->message.signal && signature.name)
    signature.name = take_port(resolver, class, trigger, signature.name);
  UmlSignal *signal = canonical(resolver, trigger->message.signal);
  if (!signal)
    signal = signal_by_name(resolver, class, trigger, shown(signature.name));
  trigger->message.signal = signal;
  warn_of_idle_method(resolver, class, signal);
  if (signature.arguments.len > 0)
    bind_arguments(resolver, class, trigger, &signature.arguments);
  names_add(resolver->takers, NULL, signal->name, class);
  names_add(resolver->taken, class, signal->name, signal);
  if (trigger->port)
    names_add(resolver->taken, trigger->port, signal->name, signal);
}

static void warn_of_deferred_values(const Resolver *resolver, const UmlTrigger *trigger) {
  const StringList *values = g_hash_table_lookup(resolver->triggers, trigger);
  for (guint i = 0; values && i < values->len; i++) {
    if (values->items[i] && !g_str_equal(values->items[i], "..."))
      diagnose_assumption(resolver->diagnostics, trigger->place,
                          "'%s' is deferred whatever its arguments are",
                          trigger->message.signal->name);
  }
}

void bind_triggers(Resolver *resolver, UmlClass *class) {
  FOR_EACH (const UmlTransition *transition, class->machine->transitions) {
    for (guint i = 0; i < transition->triggers.len; i++)
      bind_trigger(resolver, class, transition->triggers.items[i]);
  }
  FOR_EACH (const UmlVertex *vertex, class->machine->vertices) {
    FOR_EACH (UmlTrigger *trigger, vertex->deferred) {
      bind_trigger(resolver, class, trigger);
      warn_of_deferred_values(resolver, trigger);
    }
  }
}
