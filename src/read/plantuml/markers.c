#include "src/read/plantuml/markers.h"

#include "base/names.h"
#include "src/read/plantuml/scan.h"

#include <string.h>

/* As in PlantUML, signs and HTML tags may come first. A quote begins a comment, or code in prose.
 */
static const char *skip_margin(const char *at) {
  for (;;) {
    const char *tag_end = at[0] == '<' && g_ascii_isalpha(at[1]) ? strchr(at, '>') : NULL;
    if (tag_end)
      at = tag_end + 1;
    else if (*at && strchr(" \t>*+-#/;%!<.)0123456789", *at))
      at++;
    else
      return at;
  }
}

static bool scan_stem(const char **at, const char *stem) {
  if (g_ascii_strncasecmp(*at, stem, strlen(stem)) != 0)
    return false;
  *at += strlen(stem);
  return true;
}

Marker marker_at(const char *text) {
  const char *sign = skip_margin(text);
  if (*sign != '@' && *sign != '\\')
    return (Marker){0};
  const char *at = sign + 1;
  const MarkerKind kind = scan_stem(&at, "start") ? MARKER_START
                          : scan_stem(&at, "end") ? MARKER_END
                                                  : MARKER_NONE;
  const bool is_uml = scan_keyword(&at, "uml");
  if (kind == MARKER_NONE || (!is_uml && (sign != text || *sign != '@')))
    return (Marker){0};
  return (Marker){kind, is_uml, sign, at};
}

bool is_misspelt_start(const char *text) {
  const char *word = text + strspn(text, "@ ");
  const gsize length = strcspn(word, " \t(");
  if (length > strlen("start_uml_") || (word == text && word[length]))
    return false;
  g_autofree char *written = g_ascii_strdown(word, (gssize)length);
  return g_str_equal(written, "startuml") || (word > text && is_near_miss(written, "startuml"));
}
