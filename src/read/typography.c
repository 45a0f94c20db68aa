#include "src/read/typography.h"

#include <stdbool.h>
#include <string.h>

enum {
  ZERO_WIDTH_NON_JOINER = 0x200C,
  ZERO_WIDTH_JOINER = 0x200D,
  EN_DASH = 0x2013,
  LEFT_SINGLE_QUOTE = 0x2018,
  RIGHT_SINGLE_QUOTE = 0x2019,
  LEFT_DOUBLE_QUOTE = 0x201C,
  LOW_DOUBLE_QUOTE = 0x201E,
};

/* What has been written of the current line. */
typedef struct {
  char last;
  bool has_text;
  bool is_quoted;
  const char *straight_end; /* of the open quotation, if straight quotes enclose it */
} Progress;

/* Between the letters of Persian or of an emoji, the joiners are part of the spelling. */
static bool is_invisible(gunichar character, char before, char after) {
  if (character == ZERO_WIDTH_JOINER || character == ZERO_WIDTH_NON_JOINER)
    return (guchar)before < 0x80 || (guchar)after < 0x80;
  return g_unichar_type(character) == G_UNICODE_FORMAT;
}

static bool is_part_of_arrow(char c) { return c && strchr("<>-", c); }

/* The ASCII that the character stands for, or 0. */
static char plain_twin(gunichar character, const Progress *line, char after) {
  if (g_unichar_isspace(character))
    return ' ';
  if (character >= LEFT_DOUBLE_QUOTE && character <= LOW_DOUBLE_QUOTE && !line->straight_end)
    return '"';
  if ((character == LEFT_SINGLE_QUOTE || character == RIGHT_SINGLE_QUOTE) && !line->has_text)
    return '\'';
  if (character == EN_DASH && (is_part_of_arrow(line->last) || is_part_of_arrow(after)))
    return '-';
  return '\0';
}

static void advance(Progress *line, char written, const char *at) {
  if (written == '\n') {
    *line = (Progress){0};
    return;
  }
  line->last = written;
  line->has_text |= !g_ascii_isspace(written);
  if (written != '"')
    return;
  line->is_quoted = !line->is_quoted;
  const char *end = line->is_quoted && *at == '"' ? strpbrk(at + 1, "\"\n") : NULL;
  line->straight_end = end && *end == '"' ? end : NULL;
}

const char *typography_plain(Arena *arena, const char *text) {
  char *plain = arena_alloc(arena, strlen(text) + 1);
  char *out = plain;
  Progress line = {0};
  for (const char *at = text, *next = NULL; *at; at = next) {
    next = g_utf8_next_char(at);
    char twin = *at;
    if (next > at + 1) {
      const gunichar character = g_utf8_get_char(at);
      if (is_invisible(character, line.last, *next))
        continue;
      twin = plain_twin(character, &line, *next);
    }
    const gsize length = twin ? 1 : (gsize)(next - at);
    memcpy(out, twin ? &twin : at, length);
    out += length;
    advance(&line, out[-1], at);
  }
  return plain;
}
