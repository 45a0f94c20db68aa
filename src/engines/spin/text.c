/* Lines, comments and names. Text from the model reaches Promela only through
 * here: inside a comment that it cannot end, or as letters and digits of a name. */
#include "src/engines/spin/printer.h"

#include <string.h>

enum { NAME_LENGTH = 40 };

static void begin_line(const Printer *printer) {
  for (guint i = 0; i < printer->indent; i++)
    g_string_append(printer->promela->text, "  ");
}

G_GNUC_PRINTF(2, 0)
static void print_formatted(const Printer *printer, const char *format, va_list arguments) {
  begin_line(printer);
  g_string_append_vprintf(printer->promela->text, format, arguments);
  g_string_append(printer->promela->text, printer->in_macro ? " \\\n" : "\n");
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

static char *on_one_line(const char *text) {
  char *line = g_utf8_make_valid(text, -1);
  for (char *c = line; *c; c++) {
    if (g_ascii_iscntrl(*c))
      *c = ' ';
  }
  return g_strchomp(line);
}

void print_comment(Printer *printer, const char *format, ...) {
  g_assert(!printer->in_macro);
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_autofree char *line = on_one_line(text);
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

void print_d_step(Printer *printer, const char *prefix, Landmark landmark) {
  LIST_PUSH(printer->arena, printer->promela->landmarks, landmark);
  print_open(printer, "%sd_step {", prefix);
}

void chain_reserve(Chain *chain, guint64 length) {
  if (chain->length + length > D_STEP_LENGTH) {
    print_close(chain->printer, "};");
    print_d_step(chain->printer, "", (Landmark){0});
    chain->length = 0;
  }
  chain->length += length;
}

const char *remark(Printer *printer, const char *text) {
  if (!text || !*text)
    return "";
  g_autofree char *line = on_one_line(text);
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
