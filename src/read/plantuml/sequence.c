/* Makes an interaction of each sequence diagram. */
#include "src/read/held.h"
#include "src/read/intent.h"
#include "src/read/plantuml/look_alikes.h"
#include "src/read/plantuml/scenario.h"

#include <string.h>

typedef LIST(UmlFragment *) FragmentList;

static bool only_decorates(const char *at) {
  if (g_str_has_prefix(at, "==") || g_str_has_prefix(at, "...") || g_str_has_prefix(at, "…") ||
      g_str_has_prefix(at, "||"))
    return true;
  if (scan_keyword(&at, "autonumber box endbox"))
    return true;
  return scan_keyword(&at, "end") && scan_keyword(&at, "box");
}

static bool read_participant(Scenario *scenario, Line line) {
  const char *at = line.text;
  bool is_created = scan_keyword(&at, "create");
  Declaration participant;
  if ((!scan_keyword(&at, PARTICIPANT_KEYWORDS) && !is_created) ||
      !scan_declaration(scenario->reader->arena, &at, &participant) || !at_end(at))
    return false;
  UmlLifeline *lifeline = lifeline_of(scenario, &participant, line.place);
  if (is_created && lifeline)
    lifeline->creation = line.place;
  return true;
}

/* `activate a`, `a ++`, `deactivate a`, `a --`, `destroy a` */
static bool read_life_event(Scenario *scenario, Line line) {
  const char *at = line.text + (line.text[0] == '&');
  bool activates = scan_keyword(&at, "activate");
  bool deactivates = !activates && scan_keyword(&at, "deactivate");
  bool destroys = !activates && !deactivates && scan_keyword(&at, "destroy");
  const char *id = scan_reference(scenario->reader->arena, &at);
  activates |= scan_text(&at, "++");
  deactivates |= scan_text(&at, "--");
  while (scan_color(&at))
    ;
  if (!at_end(at) || !(deactivates || (id && (activates || destroys))))
    return false;
  UmlLifeline *lifeline = lifeline_of(scenario, &(Declaration){.id = id, .shown = id}, line.place);
  const Activation *latest = scenario->pending.activations;
  if (destroys)
    add_event(scenario, UML_DESTRUCTION, lifeline, line.place);
  if (activates)
    activate(scenario, lifeline);
  else
    deactivate(scenario, !lifeline && latest ? latest->callee : lifeline);
  return true;
}

static bool read_ref(Scenario *scenario, Line line, FragmentList *refs) {
  Arena *arena = scenario->reader->arena;
  const char *at = line.text;
  if (!scan_keyword(&at, "ref"))
    return false;
  scan_color(&at);
  if (!scan_keyword(&at, "over"))
    return false;
  UmlLifelineList covered = scan_lifelines(scenario, &at, line.place);
  scan_color(&at);
  scan_between(arena, &at, "[[", "]]");
  if (!scan_text(&at, ":"))
    return false;
  scan_between(arena, &at, "[[", "]]");
  UmlFragment *ref = add_leaf(scenario, UML_REF, covered, line.place);
  Line name = markup_strip(arena, line_slice(arena, line, at, NULL));
  ref->refers_to_name = markup_decode(arena, line_unwrap(arena, name, '"').text);
  LIST_PUSH(arena, *refs, ref);
  return true;
}

static bool read_line(Scenario *scenario, Statement statement, FragmentList *refs) {
  const Line line = statement.line;
  Arena *arena = scenario->reader->arena;
  const char *at = line.text + (line.text[0] == '&');
  MessageLine message;
  if (parse_message_line(arena, line, &message)) {
    if (statement.label.text)
      message.label = statement.label;
    read_message(scenario, line, &message);
  } else if (scan_keyword(&at, "return")) {
    scan_color(&at);
    scan_text(&at, ":");
    read_return(scenario, line, line_slice(arena, line, at, NULL));
  } else if (scan_keyword(&at, "autoactivate")) {
    scenario->autoactivates = !is_keyword(at, "off");
  } else {
    return only_decorates(line.text) || read_participant(scenario, line) ||
           read_group_line(scenario, line) || read_ref(scenario, line, refs) ||
           read_life_event(scenario, line);
  }
  return true;
}

/* ---- Constraints in notes ---- */

static bool read_invariant(Scenario *scenario, Statement statement) {
  const char *at = statement.note + strspn(statement.note, "/& ");
  Place place = statement.line.place;
  scan_keyword(&at, "note hnote rnote");
  UmlLifelineList covered = {0};
  if (scan_keyword(&at, "across"))
    covered = scenario->interaction->lifelines;
  else if (scan_keyword(&at, "over") ||
           (scan_keyword(&at, "left right") && scan_keyword(&at, "of")))
    covered = scan_lifelines(scenario, &at, place);
  if (covered.len == 0)
    return false;
  add_leaf(scenario, UML_INVARIANT, covered, place)->condition =
      expression_of(scenario->reader, statement.line);
  return true;
}

/* Whether a name in `text` is an attribute, or is qualified by a lifeline. */
static bool names_the_design(const Scenario *scenario, const char *text) {
  const Reader *reader = scenario->reader;
  for (const char *at = text; *at;) {
    const char *name = scan_name(reader->arena, &at);
    if (!name) {
      at++;
      continue;
    }
    const char *first = arena_strndup(reader->arena, name, strcspn(name, "."));
    if (strchr(name, '.') && (g_hash_table_contains(scenario->lifelines, first) ||
                              g_hash_table_contains(reader->objects, first)))
      return true;
    if (g_hash_table_contains(scenario->vocabulary->attributes, first) ||
        (g_str_equal(name, "in") && *at == '('))
      return true;
  }
  return false;
}

/* Where a claim is made, a hexagon with a mere name or an equation in it is a condition too. */
static bool is_meant_as_condition(const Scenario *scenario, const char *note, const char *text) {
  note += strspn(note, "/& ");
  const bool is_hexagon = scan_keyword(&note, "hnote");
  if (looks_like_condition(text))
    return is_hexagon || is_within_claim(scenario) || names_the_design(scenario, text);
  g_autoptr(GString) equation = g_string_new(text);
  if (g_string_replace(equation, "=", "==", 0) > 0)
    return looks_like_condition(equation->str) && is_within_claim(scenario) &&
           names_the_design(scenario, text);
  const char *at = text + (*text == '!');
  return is_hexagon && scan_name(scenario->reader->arena, &at) && at_end(at) &&
         is_within_claim(scenario);
}

static void suspect_remark(Scenario *scenario, Statement remark) {
  Arena *arena = scenario->reader->arena;
  const char *start = remark.line.text + strspn(remark.line.text, "{");
  Line text = line_slice(arena, remark.line, start, start + strcspn(start, "}"));
  text = line_unwrap(arena, text, '[');
  const bool orders = is_about_events((Statement){.line = text, .note = remark.note}) &&
                      (strstr(text.text, ".send") || strstr(text.text, ".receive"));
  if (orders || is_meant_as_condition(scenario, remark.note, text.text))
    add_look_alike(arena, &scenario->interaction->look_alikes, remark.line.place,
                   "the note '%s' is only a remark; did you mean {%s}?", remark.line.text,
                   text.text);
}

/* ---- Diagrams ---- */

static bool read_statement(Scenario *scenario, Statement statement, FragmentList *refs) {
  if (is_about_events(statement))
    return true;
  if (!statement.note) {
    const bool is_read = read_line(scenario, statement, refs);
    if (!is_read)
      suspect_skipped_line(scenario->reader->arena, &scenario->interaction->look_alikes,
                           statement.line);
    return is_read;
  }
  if (statement.lacks_braces) {
    suspect_remark(scenario, statement);
    return true;
  }
  if (read_invariant(scenario, statement))
    return true;
  if (looks_like_condition(statement.line.text))
    add_look_alike(scenario->reader->arena, &scenario->interaction->look_alikes,
                   statement.line.place,
                   "{%s} lies on no lifeline; did you mean 'hnote over LIFELINE : {%s}'?",
                   statement.line.text, statement.line.text);
  return false;
}

static UmlInteraction *read_interaction(Reader *reader, const Diagram *diagram,
                                        const Vocabulary *vocabulary, FragmentList *refs) {
  g_autoptr(GHashTable) lifelines = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) lifeline_names = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) open_calls = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) named_ends = g_hash_table_new(g_str_hash, g_str_equal);
  g_autoptr(GHashTable) anchors = g_hash_table_new(g_str_hash, g_str_equal);
  UmlInteraction *interaction =
      uml_add_interaction(reader->model, diagram_name(reader->arena, diagram), diagram->place);
  interaction->look_alikes = diagram->look_alikes;
  interaction->problems = diagram->errors;
  Diagnostics *outer = diagnostics_hold(&reader->diagnostics);
  intent_apply(interaction, diagram->intents, reader->diagnostics);
  reader->model->counts.interactions++;
  Scenario scenario = {.reader = reader,
                       .vocabulary = vocabulary,
                       .interaction = interaction,
                       .lifelines = lifelines,
                       .lifeline_names = lifeline_names,
                       .open_calls = open_calls,
                       .named_ends = named_ends,
                       .anchors = anchors};
  LIST_PUSH(reader->arena, scenario.groups, ((Group){.operand = &interaction->body}));
  FOR_EACH (Statement statement, diagram->statements) {
    if (!read_statement(&scenario, statement, refs))
      line_not_understood(reader, statement.line, "a sequence diagram");
  }
  close_groups(&scenario);
  FOR_EACH (Statement statement, diagram->statements) {
    if (is_about_events(statement))
      read_constraint_on_events(&scenario, statement);
  }
  g_queue_clear(&scenario.in_flight);
  diagnostics_release(&reader->diagnostics, outer, reader->arena, &interaction->problems);
  return interaction;
}

void read_sequence_diagrams(Reader *reader, DiagramList diagrams) {
  if (diagrams.len == 0)
    return;
  const Vocabulary vocabulary = collect_vocabulary(reader);
  g_autoptr(GHashTable) by_title = g_hash_table_new(g_str_hash, g_str_equal);
  FragmentList refs = {0};
  FOR_EACH (const Diagram *diagram, diagrams) {
    UmlInteraction *interaction = read_interaction(reader, diagram, &vocabulary, &refs);
    if (diagram->title)
      g_hash_table_insert(by_title, (gpointer)diagram->title, interaction);
  }
  /* The resolver knows scenarios by name, but a `ref` may give the title. */
  FOR_EACH (UmlFragment *ref, refs)
    ref->refers_to = g_hash_table_lookup(by_title, ref->refers_to_name);
}
