#include "src/read/decode.h"

#include <string.h>

typedef struct {
  const char *data;
  gsize size;
  const char *label;
  Diagnostics *diagnostics;
} Input;

/* UTF-32LE comes before UTF-16LE, whose mark it begins with. */
static const struct {
  const char *bytes;
  gsize size;
  const char *encoding;
} marks[] = {
    {"\xEF\xBB\xBF", 3, "UTF-8"}, {"\xFF\xFE\0\0", 4, "UTF-32LE"}, {"\0\0\xFE\xFF", 4, "UTF-32BE"},
    {"\xFF\xFE", 2, "UTF-16LE"},  {"\xFE\xFF", 2, "UTF-16BE"},
};

/* What Windows means by these names. Strict Shift_JIS would also turn `\` and `~` into others. */
static const struct {
  const char *declared, *meant;
} supersets[] = {{"Shift_JIS", "CP932"},
                 {"Shift-JIS", "CP932"},
                 {"SJIS", "CP932"},
                 {"x-sjis", "CP932"},
                 {"MS932", "CP932"},
                 {"GB2312", "GB18030"},
                 {"ISO-8859-1", "windows-1252"},
                 {"ks_c_5601-1987", "CP949"}};

static const char *take_mark(Input *input) {
  for (gsize i = 0; i < G_N_ELEMENTS(marks); i++) {
    if (input->size >= marks[i].size && memcmp(input->data, marks[i].bytes, marks[i].size) == 0) {
      input->data += marks[i].size;
      input->size -= marks[i].size;
      return marks[i].encoding;
    }
  }
  return NULL;
}

/* Every format has much ASCII near its start, where UTF-16 has zeros at every other byte. */
static const char *unmarked_utf16(const Input *input) {
  const gsize pairs = MIN(input->size / 2, 512);
  gsize zeros[2] = {0, 0};
  for (gsize i = 0; i < 2 * pairs; i++)
    zeros[i % 2] += input->data[i] == '\0';
  if (zeros[1] > pairs / 3 && zeros[0] <= zeros[1] / 8)
    return "UTF-16LE";
  return zeros[0] > pairs / 3 && zeros[1] <= zeros[0] / 8 ? "UTF-16BE" : NULL;
}

/* The legacy encoding that an XML declaration names, or NULL. */
static char *declared_encoding(const Input *input) {
  g_autofree char *head = g_strndup(input->data, MIN(input->size, 256));
  g_autoptr(GRegex) declaration =
      g_regex_new("^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.:-]+)[\"']", G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match(declaration, head, 0, &match))
    return NULL;
  g_autofree char *name = g_match_info_fetch(match, 1);
  if (g_ascii_strncasecmp(name, "UTF", 3) == 0 || g_ascii_strcasecmp(name, "US-ASCII") == 0)
    return NULL;
  for (gsize i = 0; i < G_N_ELEMENTS(supersets); i++) {
    if (g_ascii_strcasecmp(name, supersets[i].declared) == 0)
      return g_strdup(supersets[i].meant);
  }
  return g_steal_pointer(&name);
}

static Place place_at(const Input *input, gsize offset) {
  Place place = {.file = input->label, .line = 1};
  for (gsize i = 0; i < offset; i++)
    place.line += input->data[i] == '\n';
  return place;
}

/* Japanese has runs of two-byte characters, mostly with a first byte below 0xA0. An accented
 * letter of windows-1252 and its neighbour may form a character too, but a lone and rare one. */
static bool looks_japanese(const Input *input) {
  const guchar *bytes = (const guchar *)input->data;
  gsize characters = 0;
  gsize in_runs = 0;
  gsize common = 0;
  bool follows_one = false;
  for (gsize i = 0; i < input->size; i++) {
    const bool is_lead = (bytes[i] > 0x80 && bytes[i] < 0xA0) || bytes[i] >= 0xE0;
    characters += bytes[i] >= 0x80;
    in_runs += is_lead && follows_one;
    common += is_lead && bytes[i] < 0xA0;
    follows_one = is_lead;
    i += is_lead;
  }
  if (4 * in_runs < characters || 2 * common < characters)
    return false;
  g_autofree char *text =
      g_convert(input->data, (gssize)input->size, "UTF-8", "CP932", NULL, NULL, NULL);
  return text != NULL;
}

static bool is_mostly_utf8(const Input *input) {
  gsize good = 0;
  gsize bad = 0;
  for (const char *at = input->data, *end = at + input->size; at < end;) {
    const bool is_valid = g_unichar_validate(g_utf8_get_char_validated(at, end - at));
    good += is_valid && (guchar)*at >= 0x80;
    bad += !is_valid;
    at = is_valid ? g_utf8_next_char(at) : at + 1;
  }
  return good > 2 * bad;
}

static char *refuse_binary(const Input *input) {
  diagnose_error(input->diagnostics, (Place){.file = input->label},
                 "this is a binary file, not a model in a format that hugoc reads")
      ->hint = "export the model as XMI";
  return NULL;
}

static char *convert(const Input *input, const char *encoding) {
  gsize good = 0;
  gsize length = 0;
  g_autoptr(GError) error = NULL;
  g_autofree char *text =
      g_convert(input->data, (gssize)input->size, "UTF-8", encoding, &good, &length, &error);
  /* Five bytes have no meaning in windows-1252, and Windows takes them as in Latin-1. */
  if (!text && g_ascii_strcasecmp(encoding, "windows-1252") == 0)
    return convert(input, "ISO-8859-1");
  if (g_error_matches(error, G_CONVERT_ERROR, G_CONVERT_ERROR_NO_CONVERSION)) {
    diagnose_error(input->diagnostics, place_at(input, 0), "the encoding '%s' is not known",
                   encoding);
    return NULL;
  }
  if (!text || good < input->size) {
    diagnose_error(input->diagnostics, place_at(input, good), "the text is not valid %s", encoding)
        ->hint = "save the file as UTF-8";
    return NULL;
  }
  return g_utf8_validate_len(text, length, NULL) ? g_steal_pointer(&text) : refuse_binary(input);
}

static char *to_utf8(Input *input) {
  const char *encoding = take_mark(input);
  if (!encoding)
    encoding = unmarked_utf16(input);
  if (encoding)
    return convert(input, encoding);
  if (memchr(input->data, '\0', input->size))
    return refuse_binary(input);

  /* Valid UTF-8 is no accident: an editor has saved the file and kept its declaration. */
  const char *invalid = NULL;
  if (g_utf8_validate_len(input->data, input->size, &invalid))
    return g_strndup(input->data, input->size);
  g_autofree char *declared = declared_encoding(input);
  if (declared)
    return convert(input, declared);

  const Place place = place_at(input, (gsize)(invalid - input->data));
  if (is_mostly_utf8(input)) {
    diagnose_warning(input->diagnostics, place, "bytes that are not UTF-8 are read as U+FFFD");
    return g_utf8_make_valid(input->data, (gssize)input->size);
  }
  const bool is_japanese = looks_japanese(input);
  diagnose_warning(input->diagnostics, place, "the text is not UTF-8, and is read as %s",
                   is_japanese ? "Shift_JIS" : "windows-1252")
      ->hint = "if names come out wrong, save the file as UTF-8";
  return convert(input, is_japanese ? "CP932" : "windows-1252");
}

/* Also drops repeated byte-order marks, and the Ctrl-Z with which DOS ends a file. */
static void normalize(char *text) {
  const char *from = text;
  char *to = text;
  while (g_str_has_prefix(from, marks[0].bytes))
    from += marks[0].size;
  for (; *from && !(from[0] == '\x1A' && !from[1]); from++) {
    if (*from != '\r')
      *to++ = *from;
    else if (from[1] != '\n')
      *to++ = '\n';
  }
  *to = '\0';
}

char *decode(GBytes *bytes, const char *label, Diagnostics *diagnostics) {
  Input input = {.label = label, .diagnostics = diagnostics};
  input.data = g_bytes_get_data(bytes, &input.size);
  char *text = input.size ? to_utf8(&input) : g_strdup("");
  if (text)
    normalize(text);
  return text;
}
