#include "uml/resolve/symbols/signatures.h"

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
Signature split_signature(const Resolver *resolver, const Signals *signals, const char *text) {
  const char *whole = tidy_name(resolver->arena, text);
  const char *open = whole ? strchr(whole, '(') : NULL;
  if (!open || open == whole || names_find(signals->by_name, NULL, whole))
    return (Signature){.name = whole};
  const char *close = find_unbracketed(open + 1, ")");
  const char *rest = *close ? close + 1 + strspn(close + 1, " ;") : NULL;
  if (!rest || (*rest && *rest != ':'))
    return (Signature){.name = whole};
  const char *inside = arena_strndup(resolver->scratch, open + 1, (gsize)(close - open - 1));
  return (Signature){tidy_span(resolver, whole, open), split_at_commas(resolver, inside, "_")};
}

/* As in `2:`, `1.2a :` or `3.`; also `x =` before a call. */
static const char *skip_prefix(const char *label) {
  label += strspn(label, " \t");
  if (g_ascii_isdigit(*label)) {
    const char *end = label + strspn(label, "0123456789.");
    const bool ends_with_dot = end[-1] == '.' && *end == ' ';
    end += g_ascii_islower(*end) && end[1] == ':';
    end += strspn(end, " ");
    if (*end == ':' || ends_with_dot)
      label = end + (*end == ':');
  }
  const char *equals = find_unbracketed(label, "=");
  return *equals && equals[1] != '=' && strchr(equals, '(') ? equals + 1 : label;
}

Signature message_signature(const Resolver *resolver, const Signals *signals,
                            const UmlMessage *message) {
  const char *label = message->signature.name;
  if (label && !names_find(signals->by_name, NULL, label))
    label = skip_prefix(label);
  return split_signature(resolver, signals, label);
}
