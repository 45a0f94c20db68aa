/* The constraints of a sequence diagram that name its events: general orderings and durations. */
#include "src/read/plantuml/scenario.h"

#include <string.h>

bool is_ordering(Line text) {
  const char *at = text.text;
  return scan_keyword(&at, "order") && is_name_char(*skip_blanks(at)) && *at == ' ';
}

/* "x.send" or "x.receive" */
static UmlFragment *named_event(Scenario *scenario, Line text, const char *constraint) {
  const char *dot = strrchr(text.text, '.');
  const Ends *ends =
      dot ? g_hash_table_lookup(scenario->named_ends,
                                line_slice(scenario->reader->arena, text, text.text, dot).text)
          : NULL;
  UmlFragment *event = NULL;
  if (ends && is_keyword(dot + 1, "send receive"))
    event = is_keyword(dot + 1, "send") ? ends->send : ends->receive;
  if (!event)
    diagnose_error(scenario->reader->diagnostics, text.place,
                   "%s: '%s' is no event of this diagram", constraint, text.text)
        ->hint = "mark a message with <<id x>>, and write x.send or x.receive";
  return event;
}

static void read_ordering(Scenario *scenario, Line text) {
  Arena *arena = scenario->reader->arena;
  LineList events =
      line_split(arena, line_slice(arena, text, text.text + strlen("order"), NULL), "<");
  if (events.len < 2)
    diagnose_error(scenario->reader->diagnostics, text.place,
                   "a general ordering has two events, as in {order x.receive < y.send}");
  for (guint i = 1; i < events.len; i++) {
    UmlOrdering ordering = {text.place,
                            named_event(scenario, events.items[i - 1], "general ordering"),
                            named_event(scenario, events.items[i], "general ordering")};
    if (ordering.before && ordering.after)
      LIST_PUSH(arena, scenario->interaction->orderings, ordering);
  }
}

/* `{duration > 5}` is a condition on an attribute. */
static bool is_duration(Line text) {
  const char *at = text.text;
  return scan_keyword(&at, "duration") && *at == ' ' && is_name_char(*skip_blanks(at)) &&
         !scan_keyword(&at, "and or xor implies mod");
}

/* `x.send`, `x.receive`, or `x` for its `usual` end */
static UmlFragment *scan_event(Scenario *scenario, Line text, const char **at, const char *usual) {
  Arena *arena = scenario->reader->arena;
  const char *start = *at = skip_blanks(*at);
  while (is_name_char(**at) || (**at == '.' && is_name_char((*at)[1]) && *at > start))
    ++*at;
  Line name = line_slice(arena, text, start, *at);
  if (!strchr(name.text, '.'))
    name.text = arena_printf(arena, "%s.%s", name.text, usual);
  return named_event(scenario, name, "duration constraint");
}

/* duration = "duration" event [ ".." event ] [ ":" ] range. With one message, it is from its send
 * to its receive. */
static void read_duration(Scenario *scenario, Line text) {
  const char *first = text.text + strlen("duration");
  const char *at = first;
  UmlDuration duration = {.place = text.place, .from = scan_event(scenario, text, &at, "send")};
  if (!scan_text(&at, ".."))
    at = first;
  duration.to = scan_event(scenario, text, &at, "receive");
  scan_text(&at, ":");
  duration.text = markup_decode(scenario->reader->arena, skip_blanks(at));
  if (duration.from && duration.from == duration.to)
    diagnose_error(
        scenario->reader->diagnostics, text.place,
        "a duration constraint has two events, as in {duration x.send .. y.receive <= 5 s}");
  else if (duration.from && duration.to)
    LIST_PUSH(scenario->reader->arena, scenario->interaction->durations, duration);
}

/* PlantUML's own `{x} <-> {y} : <= 5 s`: from the upper arrow's tail to the lower one's tip. */
static void read_anchored_duration(Scenario *scenario, Line line) {
  Reader *reader = scenario->reader;
  const char *at = line.text;
  const Ends *ends[2] = {NULL, NULL};
  for (guint i = 0; i < 2; i++) {
    const char *anchor = tidy_name(reader->arena, scan_between(reader->arena, &at, "{", "}"));
    ends[i] = anchor ? g_hash_table_lookup(scenario->anchors, anchor) : NULL;
    scan_text(&at, "<->");
  }
  scan_text(&at, ":");
  const Line label = markup_strip(reader->arena, line_slice(reader->arena, line, at, NULL));
  if (!*label.text)
    return;
  UmlDuration duration = {.place = line.place, .text = markup_decode(reader->arena, label.text)};
  if (ends[0] && ends[1]) {
    const guint upper = ends[1]->message->place.line < ends[0]->message->place.line;
    duration.from = ends[upper]->send ? ends[upper]->send : ends[upper]->receive;
    duration.to = ends[1 - upper]->receive ? ends[1 - upper]->receive : ends[1 - upper]->send;
  }
  LIST_PUSH(reader->arena, scenario->interaction->durations, duration);
}

bool is_about_events(Statement statement) {
  const char *text = statement.line.text;
  if (statement.note)
    return !statement.lacks_braces && (is_ordering(statement.line) || is_duration(statement.line));
  const char *at = *text == '{' ? strchr(text, '}') : NULL;
  return at && scan_text(&at, "}") && scan_text(&at, "<->") && scan_text(&at, "{");
}

void read_constraint_on_events(Scenario *scenario, Statement statement) {
  if (!statement.note)
    read_anchored_duration(scenario, statement.line);
  else if (is_ordering(statement.line))
    read_ordering(scenario, statement.line);
  else
    read_duration(scenario, statement.line);
}
