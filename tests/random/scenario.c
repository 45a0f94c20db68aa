/* A random scenario. One drawn blindly is nearly always unsatisfiable at its first
 * message, so the messages come from a real run, and fragments are laid over them. */
#include "tests/random/generate.h"

enum { MAX_MESSAGES = 6, MAX_DEPTH = 3 };

typedef struct {
  const char *arrow; /* the whole line: "o0 -> o1 : data(1)" */
  const char *receiver;
} Message;

/* Messages from `first` up to `end`. */
typedef struct {
  guint first, end;
} Span;

typedef struct {
  Grammar *grammar;
  const char *name;
  StringList lifelines;
  LIST(Message) messages;
  guint cycle;       /* the first message of an infinite run's cycle, else G_MAXUINT */
  GString *exact;    /* the run's events, each send apart from its receive */
  GString *body;     /* what is being written */
  GString *referred; /* the diagrams that `ref` names */
  guint names;       /* given so far */
} Drawing;

static bool has_name(StringList names, const char *name) {
  FOR_EACH (const char *each, names) {
    if (g_strcmp0(each, name) == 0)
      return true;
  }
  return false;
}

static const char *spell_arguments(Drawing *drawing, JsonArray *arguments) {
  if (json_array_get_length(arguments) == 0 || chance(drawing->grammar, 30))
    return "";
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < json_array_get_length(arguments); i++) {
    g_autofree char *value = json_to_string(json_array_get_element(arguments, i), FALSE);
    g_string_append(text, i ? ", " : "");
    g_string_append(text, chance(drawing->grammar, 15) ? "_" : value);
  }
  g_string_replace(text, "\"", "", 0);
  return arena_printf(drawing->grammar->arena, "(%s)", text->str);
}

static void add_event(Drawing *drawing, StringList objects, JsonObject *event) {
  Arena *arena = drawing->grammar->arena;
  const char *kind = json_object_get_string_member(event, "kind");
  if (g_str_equal(kind, "terminate")) {
    const char *object = arena_strdup(arena, json_object_get_string_member(event, "object"));
    if (has_name(drawing->lifelines, object))
      g_string_append_printf(drawing->exact, "destroy %s\n", object);
    return;
  }
  const char *sender = json_object_get_string_member(event, "sender");
  const char *receiver = json_object_get_string_member(event, "receiver");
  bool is_found = !has_name(objects, sender);
  bool is_reply = json_object_has_member(event, "reply");
  if (!has_name(drawing->lifelines, receiver) ||
      !(is_found || has_name(drawing->lifelines, sender)))
    return;
  const char *bare =
      arena_printf(arena, "%s-> %s : %s", is_found ? "[" : arena_printf(arena, "%s ", sender),
                   receiver, json_object_get_string_member(event, "signal"));
  bool is_send = g_str_equal(kind, "send");
  if (!is_reply && !(is_found && is_send))
    g_string_append_printf(drawing->exact, "%s%s\n", bare,
                           is_found ? "" : (is_send ? " <<sent>>" : " <<received>>"));
  if (is_send && (!is_reply || chance(drawing->grammar, 70))) {
    const char *arguments =
        spell_arguments(drawing, json_object_get_array_member(event, "arguments"));
    Message message = {arena_printf(arena, "%s%s%s", bare, arguments, is_reply ? " <<reply>>" : ""),
                       arena_strdup(arena, receiver)};
    LIST_PUSH(arena, drawing->messages, message);
  }
}

static void follow_run(Drawing *drawing, StringList objects, JsonObject *run) {
  JsonArray *steps = json_object_get_array_member(run, "steps");
  gint64 loop =
      json_object_get_null_member(run, "loop") ? -1 : json_object_get_int_member(run, "loop");
  for (guint i = 0; i < json_array_get_length(steps) && drawing->messages.len < MAX_MESSAGES; i++) {
    if (i == loop)
      drawing->cycle = drawing->messages.len;
    JsonArray *events =
        json_object_get_array_member(json_array_get_object_element(steps, i), "events");
    for (guint j = 0; j < json_array_get_length(events); j++)
      add_event(drawing, objects, json_array_get_object_element(events, j));
  }
}

static Message guess_message(Drawing *drawing) {
  Grammar *grammar = drawing->grammar;
  if (drawing->messages.len && chance(grammar, 60))
    return DRAW_FROM(grammar, drawing->messages);
  g_assert(drawing->lifelines.items);
  const char *sender = DRAW_FROM(grammar, drawing->lifelines);
  const char *receiver = DRAW_FROM(grammar, drawing->lifelines);
  if (chance_of(grammar, OPEN, 20))
    return (Message){arena_printf(grammar->arena, "%s ->] : memo", sender), sender};
  return (Message){arena_printf(grammar->arena, "%s -> %s : %s", sender, receiver,
                                chance(grammar, 50) ? "ping" : "pong"),
                   receiver};
}

static void write_line(Drawing *drawing, const char *text) {
  g_string_append_printf(drawing->body, "%s\n", grammar_expand(drawing->grammar, text));
}

static void write_plain(Drawing *drawing, Span span) {
  for (guint i = span.first; i < span.end; i++)
    write_line(drawing, drawing->messages.items[i].arrow);
}

static void write_span(Drawing *drawing, Span span, guint depth);

static void write_reference(Drawing *drawing, Span span, guint depth) {
  const char *name =
      arena_printf(drawing->grammar->arena, "%s_part%u", drawing->name, drawing->names++);
  GString *outer = drawing->body;
  g_autoptr(GString) inner = g_string_new(NULL);
  drawing->body = inner;
  write_line(drawing, drawing->messages.items[span.first].arrow);
  write_span(drawing, (Span){span.first + 1, span.end}, depth);
  drawing->body = outer;
  g_string_append_printf(drawing->referred, "@startuml %s\n%s@enduml\n", name, inner->str);
  g_string_append(outer, "ref over ");
  for (guint i = 0; i < drawing->lifelines.len; i++)
    g_string_append_printf(outer, "%s%s", i ? ", " : "", drawing->lifelines.items[i]);
  g_string_append_printf(outer, " : %s\n", name);
}

/* In a pattern, a line is ALL the messages, the FIRST or the SECOND half of them, all of them
 * PLAIN, a GUESS at another, a REFERENCE to them, or else text. */
static const char *const patterns[] = {
    "alt\nALL\nelse\nGUESS\nend",
    "alt $fact\nGUESS\nelse else\nALL\nend",
    "alt $fact\nALL\nelse $fact\nGUESS\nend",
    "opt\nALL\nend",
    "opt $fact\nALL\nend",
    "par\nFIRST\nelse\nSECOND\nend",
    "group strict\nFIRST\nelse\nSECOND\nend",
    "group seq\nFIRST\nelse\nSECOND\nend",
    "loop$bounds\nALL\nend",
    "loop$bounds\nFIRST\nbreak $fact\nSECOND\nend\nend",
    "group sloop$bounds\nALL\nend",
    "group seq\nbreak\nFIRST\nend\nSECOND\nend",
    "par\ncritical\nFIRST\nend\nelse\nSECOND\nend",
    "group ignore $signals\nALL\nend",
    "group ignore $signals\nSECOND\nend",
    "group consider $signals\nALL\nend",
    "group not\nGUESS\nend\nSECOND",
    "group coregion $lifeline\nPLAIN\nend",
    "FIRST\nhnote over $lifeline : {$fact}\nSECOND",
    "ALL\nhnote over $lifeline : {$fact}",
    "REFERENCE",
    "SECOND\nFIRST",
    "FIRST\nGUESS",
};

static void write_pattern(Drawing *drawing, const char *pattern, Span span, guint depth) {
  guint middle = (span.first + span.end) / 2;
  g_auto(GStrv) lines = g_strsplit(pattern, "\n", -1);
  for (char **line = lines; *line; line++) {
    if (g_str_equal(*line, "ALL")) {
      write_span(drawing, span, depth);
    } else if (g_str_equal(*line, "FIRST")) {
      write_span(drawing, (Span){span.first, middle}, depth);
    } else if (g_str_equal(*line, "SECOND")) {
      write_span(drawing, (Span){middle, span.end}, depth);
    } else if (g_str_equal(*line, "PLAIN")) {
      write_plain(drawing, span);
    } else if (g_str_equal(*line, "GUESS")) {
      write_line(drawing, guess_message(drawing).arrow);
    } else if (g_str_equal(*line, "REFERENCE")) {
      write_reference(drawing, span, depth);
    } else {
      g_autoptr(GString) text = g_string_new(*line);
      g_string_replace(text, "$lifeline", drawing->messages.items[span.first].receiver, 0);
      write_line(drawing, text->str);
    }
  }
}

static void write_span(Drawing *drawing, Span span, guint depth) {
  Grammar *grammar = drawing->grammar;
  while (span.first < span.end) {
    Span part = {span.first, span.first + 1 + draw(grammar, span.end - span.first)};
    if (depth < MAX_DEPTH && chance(grammar, depth ? 25 : 65))
      write_pattern(drawing, patterns[draw(grammar, G_N_ELEMENTS(patterns))], part, depth + 1);
    else
      write_plain(drawing, part);
    span.first = part.end;
  }
}

/* Two of the messages get a general ordering. */
static void write_ordered(Drawing *drawing) {
  for (guint i = 0; i < drawing->messages.len; i++)
    g_string_append_printf(drawing->body, "%s <<id m%u>>\n", drawing->messages.items[i].arrow, i);
  g_string_append_printf(drawing->body, "legend\n{order m0.receive < m%u.send}\nend legend\n",
                         drawing->messages.len - 1);
}

/* Limits the time between some messages of the body. An end cannot lie inside `not`. */
static void add_durations(Drawing *drawing) {
  Grammar *grammar = drawing->grammar;
  g_auto(GStrv) lines = g_strsplit(drawing->body->str, "\n", -1);
  if (strstr(drawing->body->str, "group not") || strstr(drawing->body->str, "<<id "))
    return;
  guint count = 0;
  g_string_truncate(drawing->body, 0);
  for (char **line = lines; *line && **line; line++) {
    if (g_regex_match_simple("^\\w+ -> \\w+ : [^<]*$", *line, 0, 0))
      g_string_append_printf(drawing->body, "%s <<id m%u>>\n", *line, count++);
    else
      g_string_append_printf(drawing->body, "%s\n", *line);
  }
  if (count == 0)
    return;
  write_line(drawing, "legend");
  for (guint more = 1 + chance(grammar, 25); more > 0; more--) {
    const guint from = draw(grammar, MAX(count - 1, 1));
    const guint to = count == 1 ? from : from + 1 + draw(grammar, count - from - 1);
    write_line(drawing, from == to
                            ? "{duration m0 $limit}"
                            : arena_printf(grammar->arena, "{duration m%u.$end .. m%u.$end $limit}",
                                           from, to));
  }
  write_line(drawing, "end legend");
}

/* A beginning, and an end that may ask about infinite runs or about all runs. */
static void write_body(Drawing *drawing) {
  static const char *const ends[] = {
      "ALL",
      "ALL",
      "ALL",
      "ALL",
      "ALL\ndestroy $lifeline",
      "group neg\nALL\nend",
      "group assert\nALL\nend",
      "group ignore $signals\ngroup assert\nALL\nend\nend",
      "loop forever\nALL\nend",
      "group sloop *..*\nALL\nend",
  };
  Grammar *grammar = drawing->grammar;
  guint count = drawing->messages.len;
  bool has_cycle = drawing->cycle < count && chance(grammar, 70);
  guint split = has_cycle ? drawing->cycle : draw(grammar, count);
  guint end =
      has_cycle ? G_N_ELEMENTS(ends) - 1 - draw(grammar, 2) : draw(grammar, G_N_ELEMENTS(ends));
  write_span(drawing, (Span){0, split}, 0);
  write_pattern(drawing, chance_of(grammar, TIMED, 25) ? "group assert\nALL\nend" : ends[end],
                (Span){split, count}, has_cycle);
}

void generate_scenario(Grammar *grammar, const char *name, StringList objects, JsonObject *run,
                       GString *out) {
  g_autoptr(GString) exact = g_string_new(NULL);
  g_autoptr(GString) body = g_string_new(NULL);
  g_autoptr(GString) referred = g_string_new(NULL);
  Drawing drawing = {grammar,        name,         .cycle = G_MAXUINT,
                     .exact = exact, .body = body, .referred = referred};
  guint hidden = objects.len > 2 && chance(grammar, 40) ? draw(grammar, objects.len) : objects.len;
  g_string_append_printf(out, "@startuml %s\n", name);
  for (guint i = 0; i < objects.len; i++) {
    if (i == hidden)
      continue;
    LIST_PUSH(grammar->arena, drawing.lifelines, objects.items[i]);
    g_string_append_printf(out, "participant %s\n", objects.items[i]);
  }

  if (run)
    follow_run(&drawing, objects, run);
  while (drawing.messages.len == 0 || chance(grammar, 15)) {
    Message guess = guess_message(&drawing);
    LIST_PUSH(grammar->arena, drawing.messages, guess);
  }
  if (exact->len && chance(grammar, 10))
    g_string_append(body, exact->str);
  else if (drawing.messages.len > 1 && !grammar_has(grammar, OPEN) && chance(grammar, 5))
    write_ordered(&drawing);
  else
    write_body(&drawing);
  if (chance_of(grammar, TIMED, 80))
    add_durations(&drawing);
  g_string_append_printf(out, "%s@enduml\n%s", body->str, referred->str);
}
