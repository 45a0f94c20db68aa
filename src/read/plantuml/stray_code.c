#include "src/read/plantuml/stray_code.h"

#include "src/read/plantuml/look_alikes.h"

#include <string.h>

/* ---- Statements ---- */

static bool scan_group(const char **at, char open) {
  const char *close = *skip_blanks(*at) == open ? find_closing(skip_blanks(*at)) : NULL;
  if (close)
    *at = close + 1;
  return close != NULL;
}

/* "LED = on" describes a state, unless the class has an attribute LED. */
static bool is_assignment(const Reader *reader, const UmlMachine *machine, const char *at) {
  const char *target = scan_name(reader->arena, &at);
  if (!target)
    return false;
  if (g_str_has_prefix(target, "this.") || g_str_has_prefix(target, "self."))
    target = strchr(target, '.') + 1;
  scan_group(&at, '[');
  const char *first = arena_strndup(reader->arena, target, strcspn(target, "."));
  const bool is_attribute = attribute_named(reader, machine->owner, first) != NULL;
  if (scan_text(&at, "++") || scan_text(&at, "--"))
    return is_attribute && at_end(at);
  const bool assigns = scan_text(&at, ":=") || scan_text(&at, "+=") || scan_text(&at, "-=") ||
                       (is_attribute && scan_text(&at, "="));
  return assigns && looks_like_expression(at);
}

/* "send the bill to Ann" and "file(s)" are prose. */
static bool is_send(const Reader *reader, const char *at) {
  const bool is_marked = scan_text(&at, "^");
  const bool says_send = scan_keyword(&at, "send");
  const char *name = scan_name(reader->arena, &at);
  if (!name)
    return false;
  const bool has_arguments = *at == '(' && scan_group(&at, '(');
  const char *dot = strrchr(name, '.');
  const bool is_declared = g_hash_table_contains(reader->signals, dot ? dot + 1 : name);
  if (says_send && scan_keyword(&at, "to"))
    scan_name(reader->arena, &at);
  const guint signs = (guint)(says_send || dot) + has_arguments + is_declared;
  return at_end(at) && (is_marked || signs >= 2);
}

/* Whether the first statement of `text` is one. */
static bool is_code(const Reader *reader, const UmlMachine *machine, const char *text) {
  const char *end = find_outside(text, ";\n");
  if (end)
    text = arena_strndup(reader->arena, text, (gsize)(end - text));
  return is_assignment(reader, machine, text) || is_send(reader, text);
}

/* What people write in the place of the '/'. */
static const char *skip_separator(const char *at) { return at + strspn(at, " \t\n:;,/->"); }

static void doubt(Reader *reader, Place place, const char *code, const char *taken_as,
                  const char *head) {
  add_look_alike(reader->arena, &reader->model->look_alikes, place,
                 "'%s' is read as %s, and does not run; did you mean '%s%s/ %s'?", code, taken_as,
                 head, *head ? " " : "", code);
}

/* ---- Where they stand ---- */

/* "go", "go(x)", "after(5 s)" or "when (x > 0)" */
static bool scan_event(Arena *arena, const char **at) {
  const char *end = *at;
  const char *name = scan_reference(arena, &end);
  if (!name || (!scan_group(&end, '(') && is_keyword(name, "when if while until unless")))
    return false;
  *at = end;
  return true;
}

void suspect_code_in_events(Reader *reader, const UmlMachine *machine, Line events) {
  Arena *arena = reader->arena;
  if (is_assignment(reader, machine, events.text)) {
    doubt(reader, events.place, events.text, "an event", "");
    return;
  }
  const char *first_end = events.text;
  const char *ends[] = {scan_event(arena, &first_end) ? first_end : NULL,
                        find_outside(events.text, "\n")};
  for (gsize i = 0; i < G_N_ELEMENTS(ends); i++) {
    if (!ends[i])
      continue;
    const char *code = skip_separator(ends[i]);
    const char *head = line_slice(arena, events, events.text, ends[i]).text;
    /* In a list of triggers, "port.signal()" is one more. */
    const bool is_listed = *skip_blanks(ends[i]) == ',' || g_str_has_suffix(head, ",");
    if (is_listed ? is_assignment(reader, machine, code) : is_code(reader, machine, code)) {
      doubt(reader, events.place, code, "part of an event", head);
      return;
    }
  }
}

static bool suspect_line(Reader *reader, const UmlMachine *machine, Line line) {
  const char *at = skip_separator(line.text);
  const char *head = "entry";
  if (!is_code(reader, machine, at)) {
    const bool is_marked = scan_keyword(&at, "on upon at");
    const char *start = at;
    if (!scan_event(reader->arena, &at))
      return false;
    head = line_slice(reader->arena, line, start, at).text;
    const bool is_heading = is_marked || is_keyword(head, "entry exit do") ||
                            g_hash_table_contains(reader->signals, head);
    at = skip_separator(at);
    if (!is_heading || !is_code(reader, machine, at))
      return false;
  }
  doubt(reader, line.place, at, "a description", head);
  return true;
}

void suspect_code_in_description(Reader *reader, const UmlMachine *machine, Line text) {
  const LineList lines = line_split(reader->arena, text, "\n");
  FOR_EACH (Line line, lines) {
    if (suspect_line(reader, machine, line))
      return;
  }
}
