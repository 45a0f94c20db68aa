#include "uml/resolve/actions/conditions.h"

#include "uml/resolve/symbols/signatures.h"
#include "uml/syntax/syntax.h"

#include <string.h>

const char *strip_condition(const Resolver *resolver, const char *text) {
  if (!text)
    return NULL;
  char *copy = (char *)arena_strdup(resolver->scratch, text);
  char *first = copy + strspn(copy, " \t\r\n");
  char *last = *first == '[' || *first == '{' ? (char *)find_unbracketed(first + 1, "]}") : NULL;
  if (last && *last && last[1 + strspn(last + 1, " \t\r\n")] == '\0')
    *first = *last = ' ';
  /* `#tries < 3` is no mere comment. */
  if (g_ascii_isalnum(*first) || first[strspn(first, " ")] == '#')
    return copy;
  g_autoptr(GArray) tokens = lex(resolver->scratch, copy);
  return tokens->len > 1 ? copy : NULL;
}

bool says_else(const Resolver *resolver, const char *text) {
  const Syntax *syntax =
      strcasestr(text, "else") ? parse_expression(resolver->scratch, text) : NULL;
  return syntax && syntax->kind == SYNTAX_NAME && g_ascii_strcasecmp(syntax->name, "else") == 0;
}
