/* A trail has a line `depth:process:transition` for each move. A negative depth
 * makes the line a marker. */
#include "src/engines/spin/pan/trail.h"

#include "base/error.h"

#include <stdlib.h>
#include <string.h>

enum { MARKER_CYCLE = -1, MARKER_MERGED = -4, MAX_DIGITS = 10 };

typedef struct {
  const char *at, *end;
} Cursor;

static bool skip(Cursor *cursor, const char *text) {
  const gsize length = strlen(text);
  if ((gsize)(cursor->end - cursor->at) < length || memcmp(cursor->at, text, length) != 0)
    return false;
  cursor->at += length;
  return true;
}

static bool skip_past(Cursor *cursor, const char *text) {
  const char *found = memmem(cursor->at, (gsize)(cursor->end - cursor->at), text, strlen(text));
  if (found)
    cursor->at = found + strlen(text);
  return found != NULL;
}

static bool read_number(Cursor *cursor, gint64 *number) {
  const bool is_negative = skip(cursor, "-");
  guint digits = 0;
  *number = 0;
  for (; cursor->at < cursor->end && g_ascii_isdigit(*cursor->at) && digits < MAX_DIGITS; digits++)
    *number = *number * 10 + (*cursor->at++ - '0');
  const bool is_number = digits > 0 && *number <= G_MAXINT32;
  *number = is_negative ? -*number : *number;
  return is_number;
}

static bool read_line(Cursor *text, Cursor *line) {
  if (text->at == text->end)
    return false;
  const char *newline = memchr(text->at, '\n', (gsize)(text->end - text->at));
  *line = (Cursor){text->at, newline ? newline : text->end};
  text->at = newline ? newline + 1 : text->end;
  while (line->end > line->at && g_ascii_isspace(line->end[-1]))
    line->end--;
  return true;
}

/* What is wrong with the line, or NULL. */
static const char *read_move(Arena *arena, Cursor line, Trail *trail) {
  gint64 depth = 0;
  gint64 process = 0;
  gint64 transition = 0;
  if (!read_number(&line, &depth) || !skip(&line, ":") || !read_number(&line, &process) ||
      !skip(&line, ":") || !read_number(&line, &transition) || line.at != line.end)
    return "is not of the form depth:process:transition";
  if (depth == MARKER_CYCLE && trail->cycle != NO_LOOP)
    return "starts a second cycle";
  if (depth == MARKER_CYCLE)
    trail->cycle = trail->transitions.len;
  else if (depth >= 0 && process >= 0 && transition >= 0)
    LIST_PUSH(arena, trail->transitions, (guint)transition);
  else if (depth != MARKER_MERGED)
    return "speaks of a never claim or of something else that this model lacks";
  return NULL;
}

bool trail_parse(Arena *arena, const char *text, gsize length, Trail *trail, GError **error) {
  *trail = (Trail){.cycle = NO_LOOP};
  Cursor rest = {text, length > 0 ? text + length : text};
  Cursor line;
  for (guint number = 1; read_line(&rest, &line); number++) {
    const char *fault = line.at == line.end ? NULL : read_move(arena, line, trail);
    if (fault) {
      g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE, "line %u %s", number, fault);
      return false;
    }
  }
  if (trail->transitions.len == 0)
    g_set_error(error, HUGOC_ERROR, HUGOC_ERROR_USAGE, "it has no moves");
  return trail->transitions.len > 0;
}

static int compare_numbers(const void *a, const void *b) {
  return (*(const guint *)a > *(const guint *)b) - (*(const guint *)a < *(const guint *)b);
}

static void sort_numbers(IndexList list) {
  if (list.len > 0)
    qsort(list.items, list.len, sizeof *list.items, compare_numbers);
}

/* trans[1][6] = settr(24,32,11,18,18,"D_STEP16", 1, 504, 3); */
TransitionTable transition_table_parse(Arena *arena, const char *text, gsize length) {
  TransitionTable table = {0};
  Cursor rest = {text, length > 0 ? text + length : text};
  Cursor line;
  while (read_line(&rest, &line)) {
    gint64 number = 0;
    if (!skip_past(&line, "= settr(") || !read_number(&line, &number) || number < 0)
      continue;
    LIST_PUSH(arena, table.all, (guint)number);
    if (skip_past(&line, "\"") && skip(&line, "D_STEP"))
      LIST_PUSH(arena, table.d_steps, (guint)number);
  }
  sort_numbers(table.all);
  sort_numbers(table.d_steps);
  return table;
}

bool transition_find(IndexList list, guint transition, guint *position) {
  const guint *found =
      list.len > 0 ? bsearch(&transition, list.items, list.len, sizeof transition, compare_numbers)
                   : NULL;
  if (found)
    *position = (guint)(found - list.items);
  return found != NULL;
}
