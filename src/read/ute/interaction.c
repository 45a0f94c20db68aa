/* UTE's interactions. Messages are declared first, and each `basic` fragment
 * lists their sends and receives lifeline by lifeline. */
#include "src/read/held.h"
#include "src/read/ute/parser.h"

typedef LIST(UmlFragment *) EventList;

/* A declared message may be used many times: its nth send goes with its nth receive. */
typedef struct {
  const char *name;
  UmlMessage prototype;
  LIST(UmlMessage *) uses;
  EventList sends, receives;
} Declared;

/* `later after earlier`, where `earlier` may stand further down */
typedef struct {
  UmlFragment *later;
  const EventList *earlier;
  Place place;
} After;

/* `later - earlier <= 4`, whose events may be placed only at the end */
typedef struct {
  const EventList *earlier, *later;
  UmlExpression range;
} Timing;

typedef struct {
  UteParser *parser;
  UmlInteraction *interaction;
  GHashTable *by_name; /* Declared */
  LIST(Declared *) messages;
  LIST(Timing) timings;
  LIST(After) afters;     /* of the `basic` at hand */
  UmlLifelineList listed; /* by every `basic` so far, with repeats */
} Scenario;

static void parse_fragment(Scenario *scenario, UmlOperand *operand);

/* NULL after an error. */
static UmlLifeline *parse_lifeline(Scenario *scenario) {
  UteParser *parser = scenario->parser;
  Place place = ute_place(parser);
  const char *name = ute_expect_name(parser, "an object's name");
  UmlLifeline *lifeline = names_find(parser->names, scenario->interaction, name);
  if (lifeline || parser->failed)
    return lifeline;
  if (!g_hash_table_contains(parser->objects, name))
    diagnose_error(parser->diagnostics, place, "interaction '%s': there is no object '%s'",
                   scenario->interaction->name, name);
  parser->model->counts.lifelines++;
  lifeline = uml_add_lifeline(parser->model, scenario->interaction, name, place);
  names_add(parser->names, scenario->interaction, name, lifeline);
  return lifeline;
}

/* Message ::= [Name ":"] Obj "->" Obj ":" Event "(" [Expr {"," Expr}] ")" ";" */
static void parse_message(Scenario *scenario) {
  UteParser *parser = scenario->parser;
  Declared *declared = ARENA_NEW(parser->arena, Declared);
  UmlMessage *message = &declared->prototype;
  message->place = ute_place(parser);
  if (ute_sees(parser, 1, ":")) {
    declared->name = ute_expect_name(parser, "the message's name");
    ute_expect(parser, ":");
  }
  message->sender = parse_lifeline(scenario);
  ute_expect(parser, "->");
  message->receiver = parse_lifeline(scenario);
  ute_expect(parser, ":");
  Place place = ute_place(parser);
  const char *event = ute_expect_name(parser, "an event");
  ute_expect(parser, "(");
  if (!ute_accept(parser, ")")) {
    do
      LIST_PUSH(parser->arena, message->arguments, ute_expression(parser, ",)"));
    while (ute_accept(parser, ","));
    ute_expect(parser, ")");
  }
  if (!ute_expect(parser, ";"))
    return;
  const UmlObject *receiver = g_hash_table_lookup(parser->objects, message->receiver->name);
  const UmlClass *class =
      receiver ? g_hash_table_lookup(parser->classes, receiver->type.name) : NULL;
  message->signature = ute_feature(parser, class, event, place);
  if (declared->name && g_hash_table_contains(scenario->by_name, declared->name))
    diagnose_error(parser->diagnostics, message->place, "message '%s' is declared twice",
                   declared->name);
  declared->name = declared->name ? declared->name : event;
  g_hash_table_insert(scenario->by_name, (gpointer)declared->name, declared);
  LIST_PUSH(parser->arena, scenario->messages, declared);
  parser->model->counts.messages++;
}

static UmlFragment *add_event(Scenario *scenario, UmlOperand *operand, UmlFragmentKind kind,
                              UmlLifeline *lifeline, Place place) {
  UmlFragment *event = uml_add_fragment(scenario->parser->model, operand, kind, place);
  LIST_PUSH(scenario->parser->arena, event->covered, lifeline);
  return event;
}

static UmlFragment *add_end(Scenario *scenario, UmlOperand *operand, Declared *declared,
                            UmlFragmentKind kind, Place place) {
  Arena *arena = scenario->parser->arena;
  EventList *ends = kind == UML_SEND ? &declared->sends : &declared->receives;
  if (ends->len == declared->uses.len) {
    UmlMessage *use = ARENA_NEW(arena, UmlMessage);
    *use = declared->prototype;
    use->arguments = (UmlExpressionList){0};
    FOR_EACH (UmlExpression argument, declared->prototype.arguments)
      LIST_PUSH(arena, use->arguments, argument);
    LIST_PUSH(arena, declared->uses, use);
    LIST_PUSH(arena, scenario->interaction->messages, use);
  }
  UmlMessage *message = declared->uses.items[ends->len];
  UmlFragment *event = add_event(scenario, operand, kind,
                                 kind == UML_SEND ? message->sender : message->receiver, place);
  event->message = message;
  LIST_PUSH(arena, *ends, event);
  return event;
}

/* ("snd" | "rcv") "(" MessageName ")"; NULL after an error */
static Declared *parse_occurrence(Scenario *scenario, UmlFragmentKind *kind) {
  UteParser *parser = scenario->parser;
  *kind = ute_accept(parser, "snd") ? UML_SEND : UML_RECEIVE;
  if (*kind == UML_RECEIVE && !ute_accept(parser, "rcv"))
    ute_fail(parser, "'snd', 'rcv' or 'term'");
  ute_expect(parser, "(");
  Place place = ute_place(parser);
  const char *name = ute_expect_name(parser, "a message's name");
  Declared *declared = g_hash_table_lookup(scenario->by_name, name);
  if (ute_expect(parser, ")") && !declared)
    diagnose_error(parser->diagnostics, place, "interaction '%s' has no message '%s'",
                   scenario->interaction->name, name);
  return declared;
}

/* Occ ["after" {Occ}] ";" */
static void parse_event(Scenario *scenario, UmlOperand *operand, UmlLifeline *lifeline) {
  UteParser *parser = scenario->parser;
  Place place = ute_place(parser);
  UmlFragmentKind kind = UML_DESTRUCTION;
  Declared *declared = ute_accept(parser, "term") ? NULL : parse_occurrence(scenario, &kind);
  UmlFragment *event = NULL;
  if (kind == UML_DESTRUCTION)
    event = add_event(scenario, operand, kind, lifeline, place);
  else if (declared)
    event = add_end(scenario, operand, declared, kind, place);
  if (declared && lifeline && event->covered.items[0] != lifeline)
    diagnose_error(parser->diagnostics, place, "message '%s' is not %s by '%s'", declared->name,
                   kind == UML_SEND ? "sent" : "received", lifeline->name);
  if (ute_accept(parser, "after")) {
    bool is_list = ute_accept(parser, "{");
    do {
      place = ute_place(parser);
      declared = parse_occurrence(scenario, &kind);
      if (event && declared)
        LIST_PUSH(
            parser->arena, scenario->afters,
            ((After){event, kind == UML_SEND ? &declared->sends : &declared->receives, place}));
    } while (ute_accept(parser, ",") || ute_sees(parser, 1, "("));
    if (is_list)
      ute_expect(parser, "}");
  }
  ute_expect(parser, ";");
}

/* "basic" "{" { Obj "{" {Event} "}" } "}" */
static void parse_basic(Scenario *scenario, UmlFragment *basic) {
  UteParser *parser = scenario->parser;
  UmlOperand *operand = uml_add_operand(parser->model, basic, basic->place);
  UteBlock block = ute_open(parser);
  while (ute_has_item(parser, &block)) {
    UmlLifeline *lifeline = parse_lifeline(scenario);
    if (lifeline)
      LIST_PUSH(parser->arena, scenario->listed, lifeline);
    UteBlock events = ute_open(parser);
    while (ute_has_item(parser, &events))
      parse_event(scenario, operand, lifeline);
  }
  FOR_EACH (After after, scenario->afters) {
    if (after.earlier->len > 0)
      LIST_PUSH(parser->arena, scenario->interaction->orderings,
                ((UmlOrdering){after.place, LIST_LAST(*after.earlier), after.later}));
    else
      diagnose_error(parser->diagnostics, after.place, "the event after 'after' does not occur");
  }
  scenario->afters.len = 0;
}

/* "invariant" "<" Obj {"," Obj} ">" "{" Expr "}" */
static void parse_invariant(Scenario *scenario, UmlFragment *invariant) {
  UteParser *parser = scenario->parser;
  ute_expect(parser, "<");
  do {
    UmlLifeline *lifeline = parse_lifeline(scenario);
    if (lifeline)
      LIST_PUSH(parser->arena, invariant->covered, lifeline);
  } while (ute_accept(parser, ","));
  ute_expect(parser, ">");
  ute_expect(parser, "{");
  invariant->condition = ute_expression(parser, "");
  ute_accept(parser, ";");
  ute_expect(parser, "}");
}

static guint parse_bound(UteParser *parser) {
  guint64 bound = UML_UNBOUNDED;
  const char *text = ute_peek(parser, 0)->text;
  if (ute_sees(parser, 0, "infty") ||
      g_ascii_string_to_unsigned(text, 10, 0, G_MAXINT32, &bound, NULL))
    ute_accept(parser, text);
  else
    ute_fail(parser, "a number of rounds or 'infty'");
  return (guint)bound;
}

/* Bounds ::= "<" (Int "," (Int | "infty") | "infty") ">" */
static void parse_bounds(UteParser *parser, UmlFragment *loop) {
  ute_expect(parser, "<");
  loop->min = parse_bound(parser);
  loop->max = ute_accept(parser, ",") ? parse_bound(parser) : loop->min;
  /* The resolver compares bounds that are numbers. */
  if (ute_expect(parser, ">") && loop->min == UML_UNBOUNDED && loop->max != UML_UNBOUNDED)
    diagnose_error(parser->diagnostics, loop->place, "loop's lower bound is above its upper bound");
}

/* "<" Name {"," Name} ">", of events or else of messages */
static void parse_signal_list(Scenario *scenario, UmlFragment *fragment) {
  UteParser *parser = scenario->parser;
  ute_expect(parser, "<");
  do {
    UmlSignalRef signal = {.place = ute_place(parser)};
    signal.name = ute_expect_name(parser, "an event");
    const Declared *declared = g_hash_table_lookup(scenario->by_name, signal.name);
    if (declared && !names_find(parser->names, NULL, signal.name))
      signal.name = declared->prototype.signature.name;
    LIST_PUSH(parser->arena, fragment->signals, signal);
  } while (ute_accept(parser, ","));
  ute_expect(parser, ">");
}

/* Operand ::= "{" ["[" Expr "]"] {Fragment} "}" */
static void parse_operand(Scenario *scenario, UmlFragment *fragment) {
  UteParser *parser = scenario->parser;
  UmlOperand *operand = uml_add_operand(parser->model, fragment, ute_place(parser));
  UteBlock block = ute_open(parser);
  if (ute_accept(parser, "[")) {
    operand->guard = ute_expression(parser, "]");
    ute_expect(parser, "]");
  }
  while (ute_has_item(parser, &block))
    parse_fragment(scenario, operand);
}

/* A fragment covers the lifelines that it lists, also those without events. */
static void cover_listed(Scenario *scenario, UmlFragment *fragment, guint first) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  for (guint i = first; i < scenario->listed.len; i++) {
    if (g_hash_table_add(seen, scenario->listed.items[i]))
      LIST_PUSH(scenario->parser->arena, fragment->covered, scenario->listed.items[i]);
  }
}

static void parse_fragment(Scenario *scenario, UmlOperand *operand) {
  static const struct {
    const char *keyword;
    UmlFragmentKind kind;
    bool takes_several;
  } operators[] = {
      {"seq", UML_SEQ, true},        {"strict", UML_STRICT, true},
      {"par", UML_PAR, true},        {"alt", UML_ALT, true},
      {"opt", UML_OPT, false},       {"not", UML_NOT, false},
      {"loop", UML_LOOP, false},     {"sloop", UML_SLOOP, false},
      {"ignore", UML_IGNORE, false}, {"consider", UML_CONSIDER, false},
  };
  UteParser *parser = scenario->parser;
  UmlFragment *fragment = uml_add_fragment(parser->model, operand, UML_SEQ, ute_place(parser));
  if (ute_accept(parser, "basic")) {
    parse_basic(scenario, fragment);
    return;
  }
  if (ute_accept(parser, "invariant")) {
    fragment->kind = UML_INVARIANT;
    parse_invariant(scenario, fragment);
    return;
  }
  for (gsize i = 0; i < G_N_ELEMENTS(operators); i++) {
    if (!ute_accept(parser, operators[i].keyword))
      continue;
    fragment->kind = operators[i].kind;
    parser->model->counts.combined_fragments++;
    if (fragment->kind == UML_LOOP || fragment->kind == UML_SLOOP)
      parse_bounds(parser, fragment);
    else if (fragment->kind == UML_IGNORE || fragment->kind == UML_CONSIDER)
      parse_signal_list(scenario, fragment);
    guint first_listed = scenario->listed.len;
    do
      parse_operand(scenario, fragment);
    while (operators[i].takes_several && ute_sees(parser, 0, "{"));
    cover_listed(scenario, fragment, first_listed);
    return;
  }
  ute_fail(parser, "a message or a fragment, such as 'basic'");
}

/* With no fragment at all, the messages happen as they are listed. */
static void place_unused_messages(Scenario *scenario) {
  UmlOperand *body = &scenario->interaction->body;
  bool is_plain_list = body->fragments.len == 0;
  FOR_EACH (Declared *declared, scenario->messages) {
    Place place = declared->prototype.place;
    if (is_plain_list) {
      add_end(scenario, body, declared, UML_SEND, place);
      add_end(scenario, body, declared, UML_RECEIVE, place);
    } else if (declared->uses.len == 0) {
      diagnose_warning(scenario->parser->diagnostics, place, "message '%s' occurs in no fragment",
                       declared->name);
    }
  }
}

/* NULL after an error. */
static const EventList *parse_timed_event(Scenario *scenario) {
  UmlFragmentKind kind = UML_SEND;
  const Declared *declared = parse_occurrence(scenario, &kind);
  return !declared ? NULL : kind == UML_SEND ? &declared->sends : &declared->receives;
}

/* Timing ::= "timing" "{" { Occ "-" Occ Comparison Expr ";" } "}" */
static void parse_timing(Scenario *scenario) {
  UteParser *parser = scenario->parser;
  UteBlock block = ute_open(parser);
  while (ute_has_item(parser, &block)) {
    Timing timing = {.later = parse_timed_event(scenario)};
    ute_expect(parser, "-");
    timing.earlier = parse_timed_event(scenario);
    timing.range = ute_expression(parser, "");
    if (ute_expect(parser, ";") && timing.earlier && timing.later)
      LIST_PUSH(parser->arena, scenario->timings, timing);
  }
}

/* Where messages are used several times, the nth uses go together; a single one goes with each. */
static void add_durations(const Scenario *scenario, Timing timing) {
  const guint earlier = timing.earlier->len;
  const guint later = timing.later->len;
  const bool is_paired = MIN(earlier, later) == 1 || (earlier == later && later > 0);
  for (guint i = 0; i < (is_paired ? MAX(earlier, later) : 1); i++) {
    const UmlDuration duration = {.place = timing.range.place,
                                  .from = is_paired ? timing.earlier->items[i % earlier] : NULL,
                                  .to = is_paired ? timing.later->items[i % later] : NULL,
                                  .text = timing.range.text};
    LIST_PUSH(scenario->parser->arena, scenario->interaction->durations, duration);
  }
}

/* Interaction ::= "interaction" Name "{" {Message} {Fragment} [Timing] "}" */
void ute_parse_interaction(UteParser *parser) {
  g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
  Place place = ute_place(parser);
  const char *name = ute_expect_name(parser, "the interaction's name");
  Scenario scenario = {.parser = parser,
                       .interaction = uml_add_interaction(parser->model, name, place),
                       .by_name = by_name};
  parser->model->counts.interactions++;
  Diagnostics *outer = diagnostics_hold(&parser->diagnostics);
  UteBlock block = ute_open(parser);
  while (ute_has_item(parser, &block)) {
    if (ute_sees(parser, 1, ":") || ute_sees(parser, 1, "->"))
      parse_message(&scenario);
    else if (!ute_accept(parser, "timing"))
      parse_fragment(&scenario, &scenario.interaction->body);
    else
      parse_timing(&scenario);
  }
  place_unused_messages(&scenario);
  FOR_EACH (const Timing timing, scenario.timings)
    add_durations(&scenario, timing);
  /* An error from which the parser has not recovered concerns what follows too. */
  UmlInteraction *interaction = scenario.interaction;
  diagnostics_release(&parser->diagnostics, outer, parser->arena,
                      parser->failed ? NULL : &interaction->problems);
  if (interaction->problems.len > 0)
    *interaction = (UmlInteraction){
        .name = interaction->name, .place = interaction->place, .problems = interaction->problems};
}
