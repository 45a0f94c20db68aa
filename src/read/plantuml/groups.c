/* The combined fragments of a sequence diagram. */
#include "src/read/plantuml/look_alikes.h"
#include "src/read/plantuml/scenario.h"

#include <string.h>

static void cover(Arena *arena, UmlFragment *fragment, UmlLifelineList lifelines) {
  g_autoptr(GHashTable) covered = g_hash_table_new(NULL, NULL);
  FOR_EACH (UmlLifeline *lifeline, fragment->covered)
    g_hash_table_add(covered, lifeline);
  FOR_EACH (UmlLifeline *lifeline, lifelines) {
    if (g_hash_table_add(covered, lifeline))
      LIST_PUSH(arena, fragment->covered, lifeline);
  }
}

/* A coregion goes above the first event that may depend on what it holds. */
static void attach_coregion(Scenario *scenario, Group *group) {
  if (!group->is_attached && group->fragment->operands.len > 0) {
    LIST_PUSH(scenario->reader->arena, group->operand->fragments, group->fragment);
    group->is_attached = true;
  }
}

UmlFragment *add_leaf(Scenario *scenario, UmlFragmentKind kind, UmlLifelineList covered,
                      Place place) {
  UmlModel *model = scenario->reader->model;
  Group *group = &LIST_LAST(scenario->groups);
  UmlOperand *operand = group->operand;
  if (group->coregion && covered.len == 1 && covered.items[0] == group->coregion)
    operand = uml_add_operand(model, group->fragment, place);
  else if (group->coregion && kind != UML_SEND)
    attach_coregion(scenario, group);
  UmlFragment *leaf = uml_add_fragment(model, operand, kind, place);
  cover(model->arena, leaf, covered);
  return leaf;
}

UmlFragment *add_event(Scenario *scenario, UmlFragmentKind kind, UmlLifeline *lifeline,
                       Place place) {
  return add_leaf(scenario, kind, (UmlLifelineList){.items = &lifeline, .len = 1}, place);
}

/* ---- Headings ---- */

static Line unwrapped(Arena *arena, Line text) {
  return line_unwrap(arena, line_unwrap(arena, text, '"'), '[');
}

static UmlExpression read_guard(Reader *reader, Line text) {
  text = unwrapped(reader->arena, text);
  const char *at = text.text;
  if (scan_keyword(&at, "if while") && !at_end(at))
    text = unwrapped(reader->arena, line_slice(reader->arena, text, at, NULL));
  return expression_of(reader, text);
}

static bool scan_bound(const char **at, guint *bound) {
  if (scan_text(at, "*") || scan_keyword(at, "inf infty")) {
    *bound = UML_UNBOUNDED;
    return true;
  }
  const char *start = skip_blanks(*at);
  char *end = NULL;
  if (!g_ascii_isdigit(*start))
    return false;
  guint64 value = g_ascii_strtoull(start, &end, 10);
  *bound = (guint)MIN(value, UML_UNBOUNDED - 1);
  *at = end;
  return true;
}

/* "3", "3 times", "1..3", "(1, *)" or "forever", before the end or a guard in brackets. */
static bool scan_bounds(const char **at, UmlFragment *loop) {
  const char *end = *at;
  guint min = UML_UNBOUNDED;
  guint max = UML_UNBOUNDED;
  const char *closer = scan_text(&end, "(") ? ")" : scan_text(&end, "[") ? "]" : "";
  if (!scan_keyword(&end, "forever")) {
    if (!scan_bound(&end, &min))
      return false;
    if (scan_text(&end, "..") || scan_text(&end, ",") || scan_keyword(&end, "to")) {
      if (!scan_bound(&end, &max))
        return false;
    } else {
      max = min;
      min = min == UML_UNBOUNDED ? 0 : min;
    }
  }
  scan_keyword(&end, "times time x");
  if (!scan_text(&end, closer))
    return false;
  scan_keyword(&end, "times time");
  if (!at_end(end) && *skip_blanks(end) != '[')
    return false;
  loop->min = min;
  loop->max = max;
  *at = end;
  return true;
}

/* "{a, b}", "[a, b]" or "a, b" */
static bool read_signal_list(Reader *reader, Line text, UmlSignalRefList *signals) {
  Arena *arena = reader->arena;
  LineList names = line_split(arena, line_unwrap(arena, line_unwrap(arena, text, '['), '{'), ",");
  FOR_EACH (Line name, names) {
    if (!strchr("[{", text.text[0]) && !is_identifier(name.text))
      return false;
    const char *decoded = markup_decode(arena, line_unwrap(arena, name, '"').text);
    LIST_PUSH(arena, *signals, ((UmlSignalRef){.name = decoded, .place = name.place}));
  }
  return *text.text;
}

/* "over a, b", of participants that are there already */
static void scan_covered(Scenario *scenario, const char **at, UmlFragment *fragment) {
  Arena *arena = scenario->reader->arena;
  const char *end = *at;
  UmlLifelineList lifelines = {0};
  for (bool has_more = scan_keyword(&end, "over"); has_more; has_more = scan_text(&end, ",")) {
    const char *id = scan_reference(arena, &end);
    UmlLifeline *lifeline = id ? g_hash_table_lookup(scenario->lifelines, id) : NULL;
    if (!lifeline)
      return;
    LIST_PUSH(arena, lifelines, lifeline);
  }
  cover(arena, fragment, lifelines);
  *at = end;
}

static const struct {
  const char *words;
  UmlFragmentKind kind;
  bool is_native; /* PlantUML has it without "group" */
} operators[] = {
    {"alt", UML_ALT, true},        {"opt", UML_OPT, true},
    {"loop", UML_LOOP, true},      {"par par2", UML_PAR, true},
    {"break", UML_BREAK, true},    {"critical", UML_CRITICAL, true},
    {"sloop", UML_SLOOP, false},   {"strict", UML_STRICT, false},
    {"seq", UML_SEQ, false},       {"not", UML_NOT, false},
    {"neg", UML_NEG, false},       {"assert", UML_ASSERT, false},
    {"ignore", UML_IGNORE, false}, {"consider", UML_CONSIDER, false},
};

/* Fills `fragment` from what follows its operator. After "group", other words make it a mere
 * caption, as in "group not found": then this returns false. */
static bool read_heading(Scenario *scenario, UmlFragment *fragment, Line text, bool after_group) {
  Reader *reader = scenario->reader;
  UmlFragmentKind kind = fragment->kind;
  const char *at = text.text;
  if (kind == UML_IGNORE || kind == UML_CONSIDER)
    return read_signal_list(reader, text, &fragment->signals);
  if (kind == UML_LOOP || kind == UML_SLOOP)
    scan_bounds(&at, fragment);
  else
    scan_covered(scenario, &at, fragment);
  /* The resolver compares bounds that are numbers. */
  if (fragment->min == UML_UNBOUNDED && fragment->max != UML_UNBOUNDED)
    diagnose_error(reader->diagnostics, text.place, "loop's lower bound is above its upper bound");
  bool is_caption = !at_end(at) && *skip_blanks(at) != '[';
  if (is_caption && kind != UML_SLOOP && (after_group || kind == UML_PAR || kind == UML_CRITICAL))
    return !after_group;
  fragment->operands.items[0]->guard =
      read_guard(reader, line_slice(reader->arena, text, at, NULL));
  return true;
}

/* ---- Opening and closing ---- */

static Line heading_after(Arena *arena, Line line, const char *at) {
  while (scan_color(&at))
    ;
  return markup_strip(arena, line_slice(arena, line, at, NULL));
}

/* The last "[guard]" of a label, or "". */
static const char *guard_of_label(const char *label) {
  const char *open = find_outside(label, "[");
  const char *close = open ? find_closing(open) : NULL;
  return close && at_end(close + 1) && open[1] != '[' ? open : "";
}

/* "<<neg>> text" and "text <<neg>>" become "neg: text". What follows the stereotype of another
 * operator may be its guard, bounds or list, and is then no label. */
static Line without_stereotype(Arena *arena, Line heading) {
  const char *at = heading.text;
  for (const char *open = find_stereotype(at); open; open = find_stereotype(at)) {
    at = open;
    const char *word = scan_stereotype(arena, &at);
    const char *operands = word;
    if (!scan_keyword(&operands, OPERATOR_KEYWORDS) ||
        (!at_end(operands) && !strchr("[{(*0123456789", *skip_blanks(operands))))
      continue;
    const char *rest = at;
    const bool is_label =
        !at_end(at) && !strchr(":[{", *skip_blanks(at)) && !scan_keyword(&rest, "over") &&
        !scan_bounds(&rest, &(UmlFragment){0}) && !is_keyword(word, "ignore consider coregion") &&
        !(is_keyword(word, "alt opt break loop sloop") && looks_like_condition(at));
    const bool is_guard = !is_label && looks_like_condition(at) && *skip_blanks(at) != '[';
    heading.text = arena_printf(arena,
                                is_label   ? "%s: %s"
                                : is_guard ? "%s [%s]"
                                           : "%s%s",
                                word, at);
    break;
  }
  return heading;
}

/* The heading of a `group` without the label after its colon. */
static Line without_label(Arena *arena, Line heading) {
  heading = without_stereotype(arena, heading);
  const char *colon = find_outside(heading.text, ":");
  const char *at = heading.text;
  const bool takes_list = scan_keyword(&at, "ignore consider");
  if (!colon || colon[1] == ':' || (takes_list && !strchr(":[{", *skip_blanks(at))))
    return heading;
  Line head = line_slice(arena, heading, heading.text, colon);
  if (takes_list && skip_blanks(at) == colon)
    head.text = arena_printf(arena, "%s %s", head.text, colon + 1);
  else if (!takes_list && !strchr(head.text, '[') && *guard_of_label(colon))
    head.text = arena_printf(arena, "%s %s", head.text, guard_of_label(colon));
  return head;
}

bool is_within_claim(const Scenario *scenario) {
  FOR_EACH (Group group, scenario->groups) {
    const UmlFragmentKind kind = group.fragment ? group.fragment->kind : UML_SEQ;
    if (kind == UML_ASSERT || kind == UML_NEG || kind == UML_NOT)
      return true;
  }
  return false;
}

static void open_coregion(Scenario *scenario, Group *group, Line text, const char *at) {
  Arena *arena = scenario->reader->arena;
  at = unwrapped(arena, line_slice(arena, text, at, NULL)).text;
  UmlLifelineList lifelines = scan_lifelines(scenario, &at, text.place);
  if (lifelines.len != 1 || !at_end(at)) {
    diagnose_error(scenario->reader->diagnostics, text.place,
                   "a coregion names one lifeline, as in 'group coregion b'");
    return;
  }
  group->operand = LIST_LAST(scenario->groups).operand;
  group->operand->fragments.len--;
  group->coregion = lifelines.items[0];
  *group->fragment = (UmlFragment){.kind = UML_PAR, .place = group->place, .covered = lifelines};
  group->is_plain = false;
}

static void open_group(Scenario *scenario, Line line, const char *at, bool is_group) {
  Reader *reader = scenario->reader;
  if (scenario->groups.len == PLANTUML_MAX_NESTING)
    diagnose_error(reader->diagnostics, line.place, "fragments are nested more than %d deep",
                   PLANTUML_MAX_NESTING);
  if (LIST_LAST(scenario->groups).coregion)
    diagnose_error(reader->diagnostics, line.place, "a coregion cannot hold a fragment");
  UmlOperand *outer =
      scenario->groups.items[MIN(scenario->groups.len, PLANTUML_MAX_NESTING) - 1].operand;
  UmlFragment *fragment = uml_add_fragment(reader->model, outer, UML_SEQ, line.place);
  Group group = {.place = line.place,
                 .fragment = fragment,
                 .operand = uml_add_operand(reader->model, fragment, line.place),
                 .is_plain = true,
                 .at_start = scenario->pending};
  const Line written = heading_after(reader->arena, line, at);
  const Line text = is_group ? without_label(reader->arena, written) : written;
  for (gsize i = 0; i < G_N_ELEMENTS(operators) && group.is_plain; i++) {
    const char *rest = text.text;
    if (!scan_keyword(&rest, operators[i].words))
      continue;
    fragment->kind = operators[i].kind;
    group.is_plain =
        !read_heading(scenario, fragment, heading_after(reader->arena, text, rest), is_group);
  }
  at = text.text;
  if (group.is_plain) {
    fragment->kind = UML_SEQ;
    fragment->signals.len = 0;
    if (scan_keyword(&at, "coregion"))
      open_coregion(scenario, &group, text, at);
    else if (is_group)
      suspect_heading(reader->arena, &scenario->interaction->look_alikes, written,
                      scenario->interaction->is_forbidden || is_within_claim(scenario));
  }
  reader->model->counts.combined_fragments += !group.is_plain;
  LIST_PUSH(reader->arena, scenario->groups, group);
}

static void next_operand(Scenario *scenario, Line line, const char *at) {
  Reader *reader = scenario->reader;
  Group *group = &LIST_LAST(scenario->groups);
  UmlFragment *fragment = group->fragment;
  if (!fragment || group->coregion) {
    diagnose_error(reader->diagnostics, line.place, "this 'else' belongs to no fragment");
    return;
  }
  bool takes_several =
      !group->is_plain &&
      (fragment->kind == UML_PAR || fragment->kind == UML_SEQ || fragment->kind == UML_STRICT);
  if (!takes_several && fragment->kind != UML_ALT && fragment->kind != UML_OPT &&
      !group->is_plain) {
    diagnose_assumption(reader->diagnostics, line.place,
                        "this fragment has only one operand, so 'else' is taken as a divider");
    return;
  }
  if (group->is_plain)
    diagnose_assumption(reader->diagnostics, line.place,
                        "a 'group' with an 'else' is read as 'alt'");
  bool follows_guard = group->operand->guard.text != NULL;
  group->operand = uml_add_operand(reader->model, fragment, line.place);
  Line heading = heading_after(reader->arena, line, at);
  if (!takes_several || heading.text[0] == '[')
    group->operand->guard = read_guard(reader, heading);
  if (takes_several)
    return;
  fragment->kind = UML_ALT;
  group->is_plain = false;
  rewind_pending(scenario, group->at_start);
  if (follows_guard && !*heading.text)
    group->operand->guard = (UmlExpression){.text = "else", .place = line.place};
}

/* A frame covers at least what it holds. */
static void close_group(Scenario *scenario) {
  Group *group = &LIST_LAST(scenario->groups);
  if (group->coregion)
    attach_coregion(scenario, group);
  Arena *arena = scenario->reader->arena;
  UmlLifelineList held = {0};
  FOR_EACH (const UmlOperand *operand, group->fragment->operands) {
    FOR_EACH (const UmlFragment *inner, operand->fragments) {
      for (guint i = 0; i < inner->covered.len; i++)
        LIST_PUSH(arena, held, inner->covered.items[i]);
    }
  }
  cover(arena, group->fragment, held);
  if (group->fragment->kind == UML_BREAK)
    rewind_pending(scenario, group->at_start);
  scenario->groups.len--;
}

bool read_group_line(Scenario *scenario, Line line) {
  const char *at = line.text + (line.text[0] == '&');
  const char *rest = at;
  if (scan_keyword(&rest, "else also")) {
    next_operand(scenario, line, rest);
    return true;
  }
  if (scan_keyword(&rest, "end")) {
    if (scenario->groups.len > 1)
      close_group(scenario);
    else
      diagnose_warning(scenario->reader->diagnostics, line.place, "this 'end' closes no fragment");
    return true;
  }
  bool is_group = scan_keyword(&at, "group");
  bool opens = is_group;
  for (gsize i = 0; i < G_N_ELEMENTS(operators); i++)
    opens |= operators[i].is_native && scan_keyword(&rest, operators[i].words);
  if (opens)
    open_group(scenario, line, at, is_group);
  return opens;
}

void close_groups(Scenario *scenario) {
  while (scenario->groups.len > 1) {
    diagnose_assumption(scenario->reader->diagnostics, LIST_LAST(scenario->groups).place,
                        "this fragment has no 'end', and is taken to end with the diagram");
    close_group(scenario);
  }
}
