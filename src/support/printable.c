#include "src/support/printable.h"

/* Unicode's Bidi_Control, and its separators of lines and paragraphs. */
static bool steers_layout(gunichar character) {
  return character == 0x061C || character == 0x200E || character == 0x200F ||
         (character >= 0x2028 && character <= 0x202E) ||
         (character >= 0x2066 && character <= 0x2069);
}

bool character_is_printable(gunichar character) {
  return !g_unichar_iscntrl(character) && !steers_layout(character) && character != 0xFFFE &&
         character != 0xFFFF;
}

char *printable_line(const char *text) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  GString *line = g_string_new(NULL);
  for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
    const gunichar character = g_utf8_get_char(at);
    g_string_append_unichar(line, character_is_printable(character) ? character : ' ');
  }
  return g_strchomp(g_string_free(line, FALSE));
}
