#include "src/play/log/log.h"

#include "src/play/log/source.h"

#include <string.h>

enum { USUAL_MAX_STATES = 300000 };

typedef struct {
  LogSource *source;
  LineReader *reader;
  Place place;
  bool has_warned, has_skipped;
  Diagnostics *diagnostics;
} Cursor;

static void warn_of_stranger(Cursor *cursor, const LogLine *line) {
  if (!line->stranger || cursor->has_warned)
    return;
  cursor->has_warned = true;
  diagnose_warning(cursor->diagnostics, cursor->place,
                   "the member \"%s\" is ignored, as is any but \"from\", \"to\", \"message\", "
                   "\"arguments\" and \"time\"",
                   line->stranger);
}

static void warn_of_skipping(Cursor *cursor) {
  if (!cursor->has_skipped)
    diagnose_warning(cursor->diagnostics, cursor->place,
                     "creating and deleting an object are hidden steps, so this line and others "
                     "like it are not checked");
  cursor->has_skipped = true;
}

/* Skips blank lines. A malformed one gives READ_FAILED. */
static ReadStatus next_line(Cursor *cursor, const LogLine **line, GError **error) {
  static const char byte_order_mark[] = "\xef\xbb\xbf";
  char *text = NULL;
  gsize length = 0;
  ReadStatus status = READ_LINE;
  do {
    status = log_source_next(cursor->source, &text, &length, error);
    cursor->place.line += cursor->place.line < G_MAXUINT;
    if (status == READ_LINE && g_str_has_prefix(text, byte_order_mark)) {
      text += strlen(byte_order_mark);
      length -= strlen(byte_order_mark);
    }
  } while (status == READ_LINE && strspn(text, " \t\r") == length);
  if (status != READ_LINE && status != READ_TOO_LONG)
    return status;
  const char *fault = "the line is longer than a megabyte";
  *line = status == READ_LINE ? read_log_line(cursor->reader, text, length, &fault) : NULL;
  if (!*line) {
    diagnose_error(cursor->diagnostics, cursor->place, "%s", fault)->hint =
        "a line is like {\"from\": \"ann\", \"to\": \"server\", \"message\": \"acquire\", "
        "\"arguments\": [\"ann\"]}";
    return READ_FAILED;
  }
  warn_of_stranger(cursor, *line);
  return READ_LINE;
}

/* Under --partial only the whole log tells which signals it shows. */
static ReadStatus find_shown(Cursor *cursor, const UmlModel *model, bool *is_shown,
                             GError **error) {
  const LogLine *line = NULL;
  ReadStatus status = READ_LINE;
  while ((status = next_line(cursor, &line, error)) == READ_LINE) {
    FOR_EACH (Meaning meaning, line->meanings)
      is_shown[meaning.signal->index] = true;
  }
  g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
  FOR_EACH (const UmlSignal *signal, model->signals) {
    if (is_shown[signal->index])
      g_hash_table_add(names, (gpointer)signal->name);
  }
  FOR_EACH (const UmlSignal *signal, model->signals)
    is_shown[signal->index] |= signal->name && g_hash_table_contains(names, signal->name);
  cursor->place.line = 0;
  return status == READ_END && !log_source_rewind(cursor->source, error) ? READ_FAILED : status;
}

static void note_mismatch(Arena *arena, Tracker *tracker, const Cursor *cursor, const LogLine *line,
                          LogResult *result) {
  const guint number = cursor->place.line;
  result->place.line = number;
  if (tracker->gap)
    result->reason =
        arena_printf(arena, "no way to line %u was found, but %s", number, tracker->gap);
  else
    result->verdict = VERDICT_UNSATISFIABLE;
  result->mismatch = explain_mismatch(arena, tracker, cursor->reader, line);
}

static bool is_in_time(const Cursor *cursor, const Tracker *tracker, const LogLine *line) {
  const char *fault = NULL;
  if (line->has_time != tracker->has_times)
    fault = "where time counts, either every line has a \"time\" or none has";
  else if (line->has_time && line->time < tracker->now)
    fault = "its \"time\" is earlier than that of the line before";
  if (fault)
    diagnose_error(cursor->diagnostics, cursor->place, "%s", fault);
  return !fault;
}

static ReadStatus follow_lines(Arena *arena, Cursor *cursor, Design *design, TrackerOptions options,
                               LogResult *result, GError **error) {
  const bool is_timed = design->system->is_timed;
  Tracker *tracker = NULL;
  const LogLine *line = NULL;
  ReadStatus status = READ_LINE;
  while ((status = next_line(cursor, &line, error)) == READ_LINE) {
    if (line->is_about_life) {
      warn_of_skipping(cursor);
      continue;
    }
    options.has_times = is_timed && line->has_time;
    tracker = tracker ? tracker : tracker_new(arena, result->model, design, &options);
    if (is_timed && !is_in_time(cursor, tracker, line))
      return READ_FAILED;
    const bool follows = tracker_follow(tracker, line);
    if (tracker->worker.pacer.stopped)
      return READ_STOPPED;
    if (!follows) {
      note_mismatch(arena, tracker, cursor, line, result);
      break;
    }
    result->matched++;
  }
  return status;
}

/* The tracker itself lets links fail, and frees the room of ended objects. */
static Design *lower_for_log(Arena *arena, const UmlModel *model, const CheckOptions *options,
                             Diagnostics *diagnostics) {
  UmlModel *perfect = ARENA_NEW(arena, UmlModel);
  *perfect = *model;
  perfect->network = NULL;
  perfect->wires.len = 0;
  const DesignOptions lowering = {
      .queue_size = 1, .is_timed = check_is_timed(model, options, NULL), .keeps_room = true};
  return design_lower(arena, perfect, &lowering, diagnostics);
}

LogResult *check_log(Arena *arena, const UmlModel *model, const CheckOptions *options,
                     const char *path, Diagnostics *diagnostics, GError **error) {
  const gint64 start = g_get_monotonic_time();
  const Budget *budget = &options->engine_options.budget;
  const bool is_partial = options->scenario.partial;
  g_autoptr(LogSource) source = log_source_open(path, is_partial, budget, error);
  Design *design = source ? lower_for_log(arena, model, options, diagnostics) : NULL;
  if (!design)
    return NULL;
  LogResult *result = ARENA_NEW(arena, LogResult);
  *result = (LogResult){.model = model, .place.file = g_str_equal(path, "-") ? "<stdin>" : path};
  Cursor cursor = {source, line_reader_new(arena, model, design->system->is_timed), result->place,
                   .diagnostics = diagnostics};
  bool *is_shown = ARENA_ARRAY(arena, bool, model->signals.len);
  memset(is_shown, !is_partial, model->signals.len);
  ReadStatus status = is_partial ? find_shown(&cursor, model, is_shown, error) : READ_END;
  if (status == READ_END) {
    const guint64 max_states = options->engine_options.max_states;
    const TrackerOptions tracking = {.is_shown = is_shown,
                                     .anywhere = options->scenario.anywhere,
                                     .max_states =
                                         max_states ? (guint)max_states : USUAL_MAX_STATES,
                                     .budget = budget};
    status = follow_lines(arena, &cursor, design, tracking, result, error);
  }
  if (status == READ_STOPPED)
    result->reason = budget_exhausted(budget);
  else if (status == READ_END && result->matched == 0)
    result->reason = cursor.has_skipped ? "the log has no send" : "the log is empty";
  else if (status == READ_END)
    result->verdict = VERDICT_SATISFIABLE;
  result->seconds = (double)(g_get_monotonic_time() - start) / G_USEC_PER_SEC;
  return status == READ_FAILED ? NULL : result;
}
