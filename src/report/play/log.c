/* What --log found, as text and as JSON. docs/reference/logs.md lists the fields. */
#include "src/export/words.h"
#include "src/report/pen.h"
#include "src/report/play/play.h"
#include "src/report/play/send.h"

#include <math.h>

enum { LABEL_INDENT = 5, TEXT_COLUMN = 14, MOST_LISTED = 12 };

static const char *words_for_send(Arena *arena, const UmlModel *model, PossibleSend send) {
  const char *message = send.arguments ? words_for_call(arena, model, send.signal, send.arguments)
                                       : send.signal->name;
  return arena_printf(arena, "%s sends %s to %s", send.sender->name, message, send.receiver->name);
}

static void write_entries(Pen *pen, Arena *arena, const char *label, StringList texts) {
  for (guint i = 0; i < texts.len && i <= MOST_LISTED; i++) {
    const bool is_rest = i == MOST_LISTED && texts.len > i + 1;
    pen_write_entry(pen, LABEL_INDENT, INK_ACCENT, i == 0 ? label : "", TEXT_COLUMN,
                    is_rest ? arena_printf(arena, "and %u more, which --json lists", texts.len - i)
                            : texts.items[i]);
    pen_end_line(pen);
  }
}

static void write_mismatch(Pen *pen, Arena *arena, const LogResult *result) {
  const Mismatch *mismatch = result->mismatch;
  const char *line = arena_printf(arena, "line %u: %s", result->place.line, mismatch->text);
  write_entries(pen, arena, "stuck", (StringList){&line, 1, 1});
  const char *cause = mismatch->cause;
  write_entries(pen, arena, "cause", (StringList){&cause, cause != NULL, 1});
  if (pen->style->quiet)
    return;
  StringList states = {0};
  FOR_EACH (Whereabouts where, mismatch->objects)
    LIST_PUSH(arena, states,
              arena_printf(arena, "%s is in %s", where.object->name,
                           string_list_enumerate(arena, where.states, "or")));
  write_entries(pen, arena, "state", states);
  StringList instead = {0};
  FOR_EACH (PossibleSend send, mismatch->instead)
    LIST_PUSH(arena, instead, words_for_send(arena, mismatch->model, send));
  if (instead.len == 0)
    LIST_PUSH(arena, instead, "nothing");
  write_entries(pen, arena, "instead", instead);
}

void report_log_text(GString *out, const LogResult *result, const TextStyle *style) {
  g_autoptr(Arena) arena = arena_new();
  Pen pen = {.out = out, .style = style};
  if (result->verdict == VERDICT_UNKNOWN)
    pen_write(&pen, INK_DOUBT, " ?? ");
  else if (result->mismatch)
    pen_write(&pen, INK_BAD, "FAIL");
  else
    pen_write(&pen, INK_GOOD, "PASS");
  pen_indent(&pen, LABEL_INDENT);
  pen_write(&pen, INK_BOLD, arena_printf(arena, "%s: ", words_for_place(arena, result->place)));
  pen_write(&pen, INK_PLAIN, verdict_name(result->verdict));
  if (result->reason)
    pen_write(&pen, INK_PLAIN, arena_printf(arena, ": %s", result->reason));
  if (!style->quiet)
    pen_write(&pen, INK_FAINT,
              arena_printf(arena, "  (%s matched, %.2f s)",
                           words_for_count(arena, result->matched, "send"), result->seconds));
  pen_end_line(&pen);
  if (result->mismatch)
    write_mismatch(&pen, arena, result);
}

static void add_mismatch(JsonObject *parent, const LogResult *result) {
  const Mismatch *mismatch = result->mismatch;
  JsonObject *entry = tree_add_object(parent, "mismatch");
  json_object_set_int_member(entry, "line", result->place.line);
  tree_add_text(entry, "text", mismatch->text);
  tree_add_text(entry, "cause", mismatch->cause);
  JsonObject *states = tree_add_object(entry, "states");
  FOR_EACH (Whereabouts where, mismatch->objects)
    tree_add_texts(states, where.object->name, where.states);
  JsonArray *instead = tree_add_array(entry, "instead");
  FOR_EACH (PossibleSend send, mismatch->instead)
    tree_describe_send(tree_append_object(instead), mismatch->model, send.sender, send.receiver,
                       send.signal, send.arguments);
}

void report_log_json(GString *out, const LogResult *result, const Diagnostics *diagnostics) {
  g_autoptr(JsonObject) document = tree_new_document();
  JsonObject *entry = tree_append_object(tree_add_array(document, "results"));
  tree_add_text(entry, "name", "log");
  tree_add_text(entry, "kind", "log");
  tree_add_text(entry, "verdict", verdict_name(result->verdict));
  json_object_set_boolean_member(entry, "passed", result->verdict == VERDICT_SATISFIABLE);
  if (result->reason)
    tree_add_text(entry, "reason", result->reason);
  tree_add_place(entry, result->place);
  json_object_set_int_member(entry, "matched", (gint64)result->matched);
  json_object_set_double_member(entry, "seconds", round(result->seconds * 1e6) / 1e6);
  if (result->mismatch)
    add_mismatch(entry, result);
  tree_add_diagnostics(document, diagnostics);
  tree_write(out, document, TREE_INDENTED);
}
