#include "src/engines/spin/promela/text.h"

#include "base/escape.h"

#include <string.h>

enum { NAME_LENGTH = 40, LINE_WIDTH = 100 };

static void begin_line(const Printer *printer) {
  for (guint i = 0; i < printer->indent; i++)
    g_string_append(printer->promela->text, "  ");
}

/* The length of `code` up to and with its first `&&` or `||` outside a comment. Only
 * there can a line end without Spin taking that for a semicolon. */
static gsize until_junction(const char *code) {
  const char *at = code;
  for (; *at; at++) {
    if (at[0] == '/' && at[1] == '*')
      at = strstr(at, " */") + 2;
    else if ((at[0] == '&' || at[0] == '|') && at[1] == at[0])
      return (gsize)(at + 2 - code);
  }
  return (gsize)(at - code);
}

G_GNUC_PRINTF(2, 0)
static void print_formatted(const Printer *printer, const char *format, va_list arguments) {
  GString *out = printer->promela->text;
  g_autofree char *line = g_strdup_vprintf(format, arguments);
  const bool is_comment = line[0] == '/' && line[1] == '/';
  const bool is_macro = printer->in_macro || line[0] == '#';
  gsize line_start = out->len;
  begin_line(printer);
  for (const char *rest = line; *rest;) {
    const gsize length = is_comment ? strlen(rest) : until_junction(rest);
    if (rest != line && out->len - line_start + length > LINE_WIDTH) {
      line_start = g_string_append(out, is_macro ? " \\\n" : "\n")->len;
      begin_line(printer);
      g_string_append(out, "   ");
    }
    g_string_append_len(out, rest, (gssize)length);
    rest += length;
  }
  g_string_append(out, printer->in_macro ? " \\\n" : "\n");
}

void print_line(Printer *printer, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_formatted(printer, format, arguments);
  va_end(arguments);
}

void print_open(Printer *printer, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_formatted(printer, format, arguments);
  va_end(arguments);
  printer->indent++;
}

void print_close(Printer *printer, const char *text) {
  printer->indent--;
  print_line(printer, "%s", text);
}

void print_gap(Printer *printer) {
  if (!g_str_has_suffix(printer->promela->text->str + MAX(printer->promela->text->len, 2) - 2,
                        "\n\n"))
    g_string_append_c(printer->promela->text, '\n');
}

void print_comment(Printer *printer, const char *format, ...) {
  g_assert(!printer->in_macro);
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *line = printable_line(text);
  /* A final backslash, or its trigraph, would draw the next line into the comment. */
  const bool continues = g_str_has_suffix(line, "\\") || g_str_has_suffix(line, "?/");
  print_line(printer, "//%s%s%s", *line ? " " : "", line, continues ? " ." : "");
}

void print_element(Printer *printer, const char *name, Place place) {
  if (place.file && place.line != 0) {
    g_autofree char *file = g_path_get_basename(place.file);
    print_comment(printer, "%s (%s:%u)", name ? name : "", file, place.line);
  } else if (name && *name) {
    print_comment(printer, "%s", name);
  }
}

void print_macro(Printer *printer, const char *head) {
  printer->in_macro = true;
  print_open(printer, "#define %s", head);
}

void print_macro_end(Printer *printer, const char *last_line) {
  printer->in_macro = false;
  print_line(printer, "%s", last_line);
  printer->indent--;
}

void print_d_step(Printer *printer, const char *prefix, DStepTag tag) {
  LIST_PUSH(printer->arena, printer->promela->d_step_tags, tag);
  print_open(printer, "%sd_step {", prefix);
}

void chain_reserve(DStepChain *chain, guint64 length) {
  if (chain->length + length > chain->printer->d_step_length) {
    print_close(chain->printer, "};");
    print_d_step(chain->printer, "", (DStepTag){0});
    chain->length = 0;
  }
  chain->length += length;
}

const char *remark(Printer *printer, const char *text) {
  if (!text || !*text)
    return "";
  g_autofree char *line = printable_line(text);
  g_autoptr(GString) safe = g_string_new(g_strdelimit(line, "\\", '/'));
  g_string_replace(safe, "*/", "* /", 0);
  g_string_replace(safe, "/*", "/ *", 0);
  return arena_printf(printer->arena, " /* %s */", safe->str);
}

const char *identifier(Printer *printer, char prefix, guint number, const char *text) {
  char words[NAME_LENGTH + 2] = "_";
  gsize length = 1;
  for (const char *c = text; c && *c && length <= NAME_LENGTH; c++) {
    if (g_ascii_isalnum(*c))
      words[length++] = *c;
    else if (words[length - 1] != '_')
      words[length++] = '_';
  }
  /* The underscore stays if nothing follows: pan has names like q0 and v1. */
  if (length > 1 && words[length - 1] == '_')
    length--;
  return arena_printf(printer->arena, "%c%u%.*s", prefix, number, (int)length, words);
}

const char *number_text(Printer *printer, gint32 value) {
  if (value == G_MININT32)
    return "(-2147483647 - 1)";
  return value < 0 ? arena_printf(printer->arena, "(%d)", value)
                   : arena_printf(printer->arena, "%d", value);
}
