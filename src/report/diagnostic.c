/* Errors and warnings in the form that compilers use and editors follow:
 *
 *   atm.puml:12:9: error: ...
 *      12 | tries < maxTrys
 *         |         ^~~~~~~
 *     hint: did you mean 'maxTries'?
 */
#include "base/escape.h"
#include "src/export/words.h"
#include "src/report/fold.h"
#include "src/report/pen.h"

#include <string.h>

/* The most bytes shown before, in and after the offending text. */
enum { CONTEXT_BYTES = 60 };

/* Back to the start of a character, or of a run of stray bytes. */
static gsize align(const char *text, gsize offset) {
  while (offset > 0 && ((guchar)text[offset] & 0xc0U) == 0x80)
    offset--;
  return offset;
}

static const char *slice(Arena *arena, const char *text, gsize from, gsize to) {
  g_autofree char *part = g_strndup(text + from, to - from);
  return arena_strdup(arena, g_strdelimit(part, "\t\r\n", ' '));
}

static void write_excerpt(Pen *pen, Arena *arena, const Diagnostic *diagnostic, Ink ink) {
  const char *text = diagnostic->excerpt;
  gsize length = strlen(text);
  gsize start = align(text, MIN(diagnostic->excerpt_offset, length));
  gsize end = align(text, MIN(start + MIN(diagnostic->excerpt_length, CONTEXT_BYTES), length));
  gsize first = align(text, start > CONTEXT_BYTES ? start - CONTEXT_BYTES : 0);
  gsize last = align(text, MIN(end + CONTEXT_BYTES, length));
  const char *offence = slice(arena, text, start, end);
  guint line = diagnostic->place.line;

  pen_write(pen, INK_FAINT, line > 0 ? arena_printf(arena, "%5u", line) : "     ");
  guint gutter = pen->column;
  pen_write(pen, INK_FAINT, first > 0 ? " | ..." : " | ");
  pen_write(pen, INK_PLAIN, slice(arena, text, first, start));
  guint caret = pen->column;
  pen_write(pen, ink, offence);
  pen_write(pen, INK_PLAIN, slice(arena, text, end, last));
  pen_write(pen, INK_FAINT, last < length ? "..." : "");
  pen_end_line(pen);

  g_autofree char *underline = g_strnfill(MAX(text_columns(offence), 1), '~');
  underline[0] = '^';
  pen_pad(pen, gutter);
  pen_write(pen, INK_FAINT, " |");
  pen_pad(pen, caret);
  pen_write(pen, ink, underline);
  pen_end_line(pen);
}

void report_diagnostic(GString *out, const Diagnostic *diagnostic, const TextStyle *style) {
  g_autoptr(Arena) arena = arena_new();
  const TextStyle unfolded = {.color = style->color};
  Pen pen = {.out = out, .style = &unfolded};
  bool is_error = diagnostic->severity == SEVERITY_ERROR;
  Ink ink = is_error ? INK_BAD : INK_DOUBT;

  Place place = diagnostic->place;
  const char *where = place.file ? words_for_place(arena, place) : "hugoc";
  if (place.file && place.line > 0 && place.column > 0)
    where = arena_printf(arena, "%s:%u", where, place.column);
  pen_write(&pen, INK_BOLD, arena_printf(arena, "%s: ", where));
  pen_write(&pen, ink, is_error ? "error: " : "warning: ");
  pen_write(&pen, INK_PLAIN, diagnostic->message);
  pen_end_line(&pen);

  if (diagnostic->excerpt && *diagnostic->excerpt)
    write_excerpt(&pen, arena, diagnostic, ink);
  if (diagnostic->hint) {
    pen_write(&pen, INK_ACCENT, "  hint: ");
    pen_write(&pen, INK_PLAIN, diagnostic->hint);
    pen_end_line(&pen);
  }
}

void report_each_diagnostic(GString *out, DiagnosticList diagnostics, const TextStyle *style) {
  FOR_EACH (const Diagnostic *diagnostic, diagnostics)
    report_diagnostic(out, diagnostic, style);
}

void report_folded_diagnostics(GString *out, DiagnosticList diagnostics, const TextStyle *style) {
  g_autoptr(Arena) arena = arena_new();
  const TextStyle unfolded = {.color = style->color};
  Pen pen = {.out = out, .style = &unfolded};
  const FoldList folds =
      fold_diagnostics(arena, (const Diagnostic *const *)diagnostics.items, diagnostics.len);
  FOR_EACH (Fold fold, folds) {
    report_diagnostic(out, fold.first, style);
    if (fold.others.len == 0)
      continue;
    pen_pad(&pen, 2);
    pen_write(&pen, INK_PLAIN, fold_others_in_words(arena, &fold));
    pen_write(&pen, INK_FAINT, "  (--describe lists each)");
    pen_end_line(&pen);
  }
}
