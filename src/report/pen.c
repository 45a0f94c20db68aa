/* What a terminal can do, and how to write on it. */
#include "src/report/pen.h"

#include "base/escape.h"

#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { NARROWEST_TERMINAL = 20, USUAL_TERMINAL = 80, WIDEST_TERMINAL = 10000 };

static const char *setting(const char *variable) {
  const char *value = g_getenv(variable);
  return value && *value ? value : NULL;
}

/* Told by the locale's name, which works even where that locale is not installed. */
static bool locale_is_utf8(void) {
  static const char *const variables[] = {"LC_ALL", "LC_CTYPE", "LANG"};
  for (gsize i = 0; i < G_N_ELEMENTS(variables); i++) {
    const char *locale = setting(variables[i]);
    if (locale)
      return strcasestr(locale, "utf-8") || strcasestr(locale, "utf8");
  }
  return false;
}

static guint width_of(int descriptor) {
  const char *columns = setting("COLUMNS");
  guint64 width = 0;
  if (columns && g_ascii_string_to_unsigned(columns, 10, 1, WIDEST_TERMINAL, &width, NULL))
    return MAX((guint)width, NARROWEST_TERMINAL);
  if (!isatty(descriptor))
    return 0;
  struct winsize size = {0};
  if (ioctl(descriptor, TIOCGWINSZ, &size) != 0 || size.ws_col == 0)
    return USUAL_TERMINAL;
  return MAX(size.ws_col, NARROWEST_TERMINAL);
}

bool stream_is_terminal(FILE *stream) {
  return isatty(fileno(stream)) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

TextStyle text_style_for(FILE *stream) {
  return (TextStyle){.color = stream_is_terminal(stream) && !setting("NO_COLOR"),
                     .unicode = locale_is_utf8(),
                     .width = width_of(fileno(stream))};
}

static void paint(Pen *pen, Ink ink, const char *text, gssize length) {
  static const char *const codes[] = {
      [INK_BOLD] = "1",   [INK_FAINT] = "2",    [INK_GOOD] = "1;32",
      [INK_BAD] = "1;31", [INK_DOUBT] = "1;33", [INK_ACCENT] = "36",
  };
  bool is_colored = pen->style->color && ink != INK_PLAIN && length != 0;
  if (is_colored)
    g_string_append_printf(pen->out, "\033[%sm", codes[ink]);
  g_string_append_len(pen->out, text, length);
  if (is_colored)
    g_string_append(pen->out, "\033[0m");
}

static void break_line(Pen *pen) {
  while (pen->column > 0 && pen->out->str[pen->out->len - 1] == ' ') {
    g_string_truncate(pen->out, pen->out->len - 1);
    pen->column--;
  }
  g_string_append_c(pen->out, '\n');
  pen->column = 0;
}

static void fold(Pen *pen) {
  break_line(pen);
  if (pen->margin) {
    paint(pen, INK_FAINT, pen->margin, -1);
    pen->column = text_columns(pen->margin);
  }
  pen_pad(pen, pen->indent);
}

/* Where the part of `text` that goes on this line ends. */
static const char *end_of_part(const Pen *pen, const char *text) {
  const char *last_space = NULL;
  guint column = pen->column;
  for (const char *at = text; *at; at = g_utf8_next_char(at)) {
    if (*at == ' ')
      last_space = at;
    column += character_columns(g_utf8_get_char(at));
    if (pen->style->width == 0 || column <= pen->style->width)
      continue;
    if (last_space)
      return last_space;
    if (pen->column > pen->indent)
      return text;
    return at == text ? g_utf8_next_char(at) : at;
  }
  return text + strlen(text);
}

void pen_write(Pen *pen, Ink ink, const char *text) {
  g_autoptr(GString) line = g_string_new(NULL);
  escape_line(line, text);
  const char *rest = line->str;
  while (*rest) {
    const char *end = end_of_part(pen, rest);
    paint(pen, ink, rest, end - rest);
    for (; rest < end; rest = g_utf8_next_char(rest))
      pen->column += character_columns(g_utf8_get_char(rest));
    rest += strspn(rest, " ");
    if (*end)
      fold(pen);
  }
}

void pen_pad(Pen *pen, guint column) {
  for (; pen->column < column; pen->column++)
    g_string_append_c(pen->out, ' ');
}

void pen_indent(Pen *pen, guint column) {
  pen_pad(pen, column);
  pen->indent = column;
}

void pen_end_line(Pen *pen) {
  break_line(pen);
  pen->margin = NULL;
  pen->indent = 0;
}

void pen_write_entry(Pen *pen, guint indent, Ink ink, const char *label, guint column,
                     const char *text) {
  if (pen->style->width > 0)
    column = MIN(column, pen->style->width / 2);
  pen_indent(pen, indent);
  pen_write(pen, ink, label);
  pen->indent = column;
  pen_pad(pen, MAX(column, pen->column + 1));
  pen_write(pen, INK_PLAIN, text);
}
