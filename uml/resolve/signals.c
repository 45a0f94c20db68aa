/* Finds the signal or operation that a name means, or declares it. */
#include "uml/resolve/resolver.h"

#include <string.h>

static const char *tidy_span(const Resolver *resolver, const char *start, const char *end) {
  return tidy_name(resolver->arena, arena_strndup(resolver->scratch, start, (gsize)(end - start)));
}

const char *find_unbracketed(const char *at, const char *stops) {
  bool is_quoted = false;
  for (guint open = 0; *at; at++) {
    is_quoted = is_quoted != (*at == '"');
    if (is_quoted)
      continue;
    if (open == 0 && strchr(stops, *at))
      break;
    if (strchr("([{", *at))
      open++;
    else if (open > 0 && strchr(")]}", *at))
      open--;
  }
  return at;
}

/* `blank` stands for a part that is left out; with NULL, nothing does. */
static StringList split_at_commas(const Resolver *resolver, const char *text, const char *blank) {
  StringList parts = {0};
  for (const char *at = text; *at;) {
    const char *end = find_unbracketed(at, ",");
    const char *part = tidy_span(resolver, at, end);
    if (part || (blank && *end))
      LIST_PUSH(resolver->scratch, parts, part ? part : blank);
    at = *end ? end + 1 : end;
  }
  return parts;
}

StringList split_list(const Resolver *resolver, const char *text) {
  return split_at_commas(resolver, text, NULL);
}

/* Brackets that more words follow are part of the name; a result's type is not. */
Signature split_signature(const Resolver *resolver, const char *text) {
  const char *whole = tidy_name(resolver->arena, text);
  const char *open = whole ? strchr(whole, '(') : NULL;
  if (!open || open == whole || names_find(resolver->signals, NULL, whole))
    return (Signature){.name = whole};
  const char *close = find_unbracketed(open + 1, ")");
  const char *rest = *close ? close + 1 + strspn(close + 1, " ;") : NULL;
  if (!rest || (*rest && *rest != ':'))
    return (Signature){.name = whole};
  const char *inside = arena_strndup(resolver->scratch, open + 1, (gsize)(close - open - 1));
  return (Signature){tidy_span(resolver, whole, open), split_at_commas(resolver, inside, "_")};
}

UmlSignal *find_signal(const Resolver *resolver, const UmlClass *receiver, const char *name) {
  UmlSignal *signal = names_find(resolver->taken, receiver, name);
  if (signal)
    return signal;
  FOR_EACH (const UmlClass *taker, *names_all(resolver->takers, NULL, name)) {
    if (uml_class_is_a(taker, receiver))
      return names_find(resolver->taken, taker, name);
  }
  signal = names_find(resolver->features, receiver, name);
  if (signal)
    return canonical(resolver, signal);
  FOR_EACH (UmlSignal *namesake, *names_all(resolver->signals, NULL, name)) {
    if (!namesake->is_operation)
      return namesake;
  }
  return receiver ? NULL : names_find(resolver->signals, NULL, name);
}

UmlSignal *add_implicit_signal(Resolver *resolver, const char *name, Place place) {
  UmlSignal *signal = uml_add_signal(resolver->model, name, place);
  names_add(resolver->signals, NULL, signal->name, signal);
  signal->is_assumed = true;
  resolver->inferences++;
  return signal;
}

UmlAttribute *add_implicit_parameter(Resolver *resolver, UmlSignal *signal, const char *name) {
  FOR_EACH (const UmlAttribute *other, signal->parameters) {
    if (g_strcmp0(other->name, name) == 0)
      name = NULL;
  }
  if (!name)
    name = arena_printf(resolver->scratch, "#%u", signal->parameters.len + 1);
  UmlAttribute *parameter = uml_add_parameter(resolver->model, signal, name, signal->place);
  g_hash_table_add(resolver->untyped, parameter);
  resolver->inferences++;
  return parameter;
}

bool class_takes(const Resolver *resolver, const UmlClass *class, const UmlSignal *signal) {
  FOR_EACH (const UmlSignal *taken, *names_all(resolver->taken, class, signal->name)) {
    if (taken == signal)
      return true;
  }
  FOR_EACH (const UmlSignal *general, signal->generals) {
    if (class_takes(resolver, class, general))
      return true;
  }
  return false;
}

void mark_sent(Resolver *resolver, const UmlSignal *signal) {
  if (!g_hash_table_add(resolver->sent, (void *)signal))
    return;
  FOR_EACH (const UmlSignal *general, signal->generals)
    mark_sent(resolver, general);
}
