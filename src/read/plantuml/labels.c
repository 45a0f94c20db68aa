/* Cuts the labels of a state diagram into triggers, guards and behaviours. The
 * resolver parses those. */
#include "src/read/plantuml/labels.h"

#include "src/read/plantuml/look_alikes.h"
#include "src/read/plantuml/stray_code.h"

#include <string.h>

/* The stereotype `word`, in any capitals. */
static bool scan_mark(Arena *arena, const char **at, const char *word) {
  const char *end = *at;
  const char *stereotype = scan_stereotype(arena, &end);
  if (!stereotype || !is_keyword(stereotype, word))
    return false;
  *at = end;
  return true;
}

/* ---- Triggers ---- */

/* Words with an optional argument list, as opposed to a sentence. */
static bool is_event(Arena *arena, const char *at) {
  if (scan_text(&at, "*"))
    return at_end(at) || scan_keyword(&at, "via");
  while (scan_reference(arena, &at))
    at += at[0] == '-' && is_name_char(at[1]);
  const char *close = *skip_blanks(at) == '(' ? find_closing(skip_blanks(at)) : NULL;
  return at_end(at) || (close && (at_end(close + 1) || strstr(close, " via ")));
}

static bool starts_with_constant(const Reader *reader, const char *at) {
  return is_constant_name(reader, scan_name(reader->arena, &at));
}

/* "after(5 s)", "after 5 s", "at(noon)", "when (x > 3)"; but a declared signal is that signal. */
static bool read_timed_trigger(Reader *reader, UmlTrigger *trigger, Line text) {
  const char *at = text.text;
  const char *word = scan_name(reader->arena, &at);
  if (!word || at_end(at) || g_hash_table_contains(reader->signals, word))
    return false;
  Line operand = line_slice(reader->arena, text, at, NULL);
  if (is_keyword(word, "when"))
    trigger->kind = UML_TRIGGER_CHANGE;
  else if (is_keyword(word, "after at tm every") &&
           (operand.text[0] == '(' || g_ascii_isdigit(operand.text[0]) ||
            starts_with_constant(reader, operand.text)))
    trigger->kind = UML_TRIGGER_TIME;
  else
    return false;
  trigger->time_kind = is_keyword(word, "every") ? UML_EVERY
                       : is_keyword(word, "at")  ? UML_AT
                                                 : UML_AFTER;
  trigger->expression = expression_of(reader, line_unwrap(reader->arena, operand, '('));
  return true;
}

static UmlTrigger *read_trigger(Reader *reader, const UmlMachine *machine, Line text) {
  Arena *arena = reader->arena;
  UmlTrigger *trigger = ARENA_NEW(arena, UmlTrigger);
  trigger->place = text.place;
  if (read_timed_trigger(reader, trigger, text))
    return trigger;
  const char *via = g_strrstr(text.text, " via ");
  UmlAttribute *port =
      via ? attribute_named(reader, machine->owner, markup_decode(arena, via + strlen(" via ")))
          : NULL;
  if (port && port->is_port) {
    trigger->port = port;
    text = line_slice(arena, text, text.text, via);
  }
  if (strcmp(text.text, "*") == 0 ||
      (strcmp(text.text, "all") == 0 && !g_hash_table_contains(reader->signals, "all"))) {
    trigger->kind = UML_TRIGGER_ANY;
    return trigger;
  }
  const char *at = text.text;
  const char *quoted = scan_between(arena, &at, "\"", "\"");
  trigger->message = (UmlSignalRef){.name = markup_decode(arena, text.text), .place = text.place};
  if (quoted && (at_end(at) || *at == '(')) {
    const char *name = markup_decode(arena, quoted);
    trigger->message.name = arena_printf(arena, "%s%s", name, markup_decode(arena, at));
    trigger->message.signal = g_hash_table_lookup(reader->signals, name);
  }
  return trigger;
}

static void read_triggers(Reader *reader, const UmlMachine *machine, Line text,
                          UmlTriggerList *triggers) {
  LineList events = line_split(reader->arena, text, ",|");
  FOR_EACH (Line event, events) {
    if (!is_event(reader->arena, event.text)) {
      LIST_PUSH(reader->arena, *triggers, read_trigger(reader, machine, text));
      return;
    }
  }
  FOR_EACH (Line event, events) {
    if (*event.text)
      LIST_PUSH(reader->arena, *triggers, read_trigger(reader, machine, event));
  }
}

/* ---- Behaviours ---- */

static UmlBehavior behavior_of(Reader *reader, LineList lines) {
  g_autoptr(GString) code = g_string_new(NULL);
  bool is_name = false;
  FOR_EACH (Line line, lines) {
    const char *at = line.text;
    if (scan_mark(reader->arena, &at, "name")) {
      is_name = true;
      line.text = skip_blanks(at);
    }
    /* A line end ends a statement, unless the next line could go on with its expression. */
    if (code->len > 0 && *line.text)
      g_string_append(code, strchr("^+-(", line.text[0]) ? "\n;" : "\n");
    g_string_append(code, line.text);
  }
  UmlExpression text =
      expression_of(reader, (Line){code->str, lines.len > 0 ? lines.items[0].place : (Place){0}});
  return (UmlBehavior){.text = text.text, .place = text.place, .is_name = is_name};
}

/* ---- Transitions ---- */

typedef struct {
  Line events, effect;
  LineList guards;
} Label;

/* Moves the bracketed groups that end the effect to the guards. `a[i]` is no such group. */
static void take_trailing_guards(Arena *arena, Label *label) {
  Line effect = label->effect;
  LineList guards = {0};
  const char *first = NULL;
  const char *at = effect.text;
  for (const char *open = find_outside(at, "["); open; open = find_outside(at, "[")) {
    const char *close = find_closing(open);
    if (!close)
      return;
    if (skip_blanks(at) != open)
      first = NULL;
    if (!first && (open == effect.text || strchr(" \n);", open[-1]))) {
      first = open;
      guards.len = 0;
    }
    LIST_PUSH(arena, guards, line_slice(arena, effect, open + 1, close));
    at = close + 1;
  }
  if (!first || !at_end(at))
    return;
  label->effect = line_slice(arena, effect, effect.text, first);
  FOR_EACH (Line guard, guards)
    LIST_PUSH(arena, label->guards, guard);
}

static Label split_label(Arena *arena, Line text) {
  Label label = {0};
  const char *rule = strstr(text.text, "\n--\n"); /* a line that stands for the '/' */
  const char *slash = find_outside(text.text, "/^");
  Line head = text;
  if (slash || rule) {
    bool by_rule = rule && (!slash || rule < slash);
    head = line_slice(arena, text, text.text, by_rule ? rule : slash);
    label.effect = line_slice(arena, text, by_rule ? rule + 4 : slash + (*slash == '/'), NULL);
  }
  const char *at = find_outside(head.text, "[");
  label.events = line_slice(arena, head, head.text, at && find_closing(at) ? at : NULL);
  for (; at && *at == '[' && find_closing(at); at = skip_blanks(find_closing(at) + 1))
    LIST_PUSH(arena, label.guards, line_slice(arena, head, at + 1, find_closing(at)));
  if (label.guards.len > 0 && at && *at) {
    /* Text after the guard is the event if there was none, else the start of the effect. */
    if (*label.events.text)
      label.effect = line_slice(arena, text, text.text + (at - head.text), NULL);
    else
      label.events = line_slice(arena, head, at, NULL);
  }
  if (label.effect.text && label.guards.len == 0)
    take_trailing_guards(arena, &label);
  return label;
}

static UmlExpression conjunction(Reader *reader, LineList guards) {
  if (guards.len <= 1)
    return expression_of(reader, guards.len == 1 ? guards.items[0] : (Line){0});
  g_autoptr(GString) text = g_string_new(NULL);
  FOR_EACH (Line guard, guards)
    g_string_append_printf(text, "%s(%s)", text->len > 0 ? " && " : "", guard.text);
  return expression_of(reader, (Line){text->str, guards.items[0].place});
}

static void fill_transition(Reader *reader, const UmlMachine *machine, UmlTransition *transition,
                            Label label) {
  UmlVertexKind from = transition->source->kind;
  /* On a branch, "yes" or "x > 0" without brackets is a guard, since it can be no event. */
  if ((from == UML_CHOICE || from == UML_JUNCTION) && label.guards.len == 0 && *label.events.text) {
    LIST_PUSH(reader->arena, label.guards, label.events);
  } else {
    read_triggers(reader, machine, label.events, &transition->triggers);
    suspect_code_in_events(reader, machine, label.events);
  }
  transition->guard = conjunction(reader, label.guards);
  transition->effect =
      behavior_of(reader, (LineList){.items = &label.effect, .len = label.effect.text != NULL});
}

void read_transition_label(Reader *reader, const UmlMachine *machine, UmlTransition *transition,
                           Line label) {
  label = markup_strip(reader->arena, label);
  const char *at = label.text;
  if (scan_mark(reader->arena, &at, "local"))
    transition->kind = UML_LOCAL;
  else if (transition->source == transition->target && scan_mark(reader->arena, &at, "internal"))
    transition->kind = UML_INTERNAL;
  label = line_slice(reader->arena, label, at, NULL);
  const char *other_mark = scan_stereotype(reader->arena, &at);
  if (other_mark)
    suspect_stereotype(reader->arena, &reader->model->look_alikes, (Line){other_mark, label.place},
                       "local internal");
  fill_transition(reader, machine, transition, split_label(reader->arena, label));
}

/* ---- States ---- */

/* One of `words`, then '/' or ':'. Some write "/entry:". */
static bool scan_heading(const char **at, const char *words) {
  const char *end = *at;
  scan_text(&end, "/");
  scan_keyword(&end, "on");
  if (!scan_keyword(&end, words))
    return false;
  scan_text(&end, "()");
  if (!scan_text(&end, "/") && !scan_text(&end, ":"))
    return false;
  *at = end;
  return true;
}

/* The lines of each behaviour of a state. */
typedef struct {
  LineList entry, exit, activity;
} Behaviors;

static LineList *scan_behavior_heading(Behaviors *state, const char **at) {
  if (scan_heading(at, "entry enter entering onentry onenter on_entry on_enter"))
    return &state->entry;
  if (scan_heading(at, "exit leaving onexit on_exit"))
    return &state->exit;
  return scan_heading(at, "do doactivity activity") ? &state->activity : NULL;
}

/* "entry [guard] /": the guard's bracket, or NULL. Words such as "enter" are signals here. */
static const char *find_behavior_guard(const char *at) {
  if (!scan_keyword(&at, "entry exit do onentry onexit on_entry on_exit doactivity"))
    return NULL;
  const char *open = skip_blanks(at);
  const char *close = *open == '[' ? find_closing(open) : NULL;
  return close && *skip_blanks(close + 1) == '/' ? open : NULL;
}

bool starts_with_behavior(const char *text) {
  Behaviors any = {0};
  return find_behavior_guard(text) || scan_behavior_heading(&any, &text);
}

/* "entry [guard] / code" is "entry / if (guard) { code }", unless "entry" is a declared signal. */
static Line without_behavior_guard(Reader *reader, Line text) {
  Arena *arena = reader->arena;
  const char *at = text.text;
  scan_keyword(&at, "on");
  const char *open = find_behavior_guard(at);
  const char *word = open ? line_slice(arena, text, at, open).text : NULL;
  if (!word || g_hash_table_contains(reader->signals, word))
    return text;
  const char *close = find_closing(open);
  const char *code = skip_blanks(skip_blanks(close + 1) + 1);
  const bool may_end_in_comment = strstr(code, "//") || strchr(code, '#');
  text.text = arena_printf(arena, "%s / if (%s) { %s%s}", word,
                           line_slice(arena, text, open + 1, close).text, code,
                           may_end_in_comment ? "\n" : " ");
  text.place.column = 0;
  return text;
}

/* `event [guard] / effect` or `event / defer`. Returns false for prose. */
static bool read_reaction(Reader *reader, UmlMachine *machine, UmlVertex *state, Line text) {
  Arena *arena = reader->arena;
  const char *at = text.text;
  bool is_marked = scan_heading(&at, "internal") || scan_command(&at, "on");
  Label label = split_label(arena, line_slice(arena, text, at, NULL));
  if (!is_marked && (!label.effect.text || (!*label.events.text && label.guards.len == 0)))
    return false;
  LineList events = line_split(arena, label.events, ",|");
  FOR_EACH (Line event, events) {
    if (!is_event(arena, event.text))
      return false;
  }
  if (label.effect.text && label.guards.len == 0 && is_keyword(label.effect.text, "defer defer;")) {
    read_triggers(reader, machine, label.events, &state->deferred);
    return true;
  }
  UmlTransition *transition = uml_add_transition(reader->model, machine, state, state, text.place);
  transition->kind = UML_INTERNAL;
  reader->model->counts.transitions++;
  fill_transition(reader, machine, transition, label);
  return true;
}

static void warn_of_description(Reader *reader, const UmlVertex *state, Line text) {
  Diagnostic *diagnostic =
      diagnose_warning(reader->diagnostics, text.place,
                       "this text of state '%s' is taken as a description only", state->name);
  show_line(reader, diagnostic, text)->hint =
      "a state can have 'entry / ...', 'exit / ...', 'do / ...', 'defer ...' and 'event / ...'";
}

static void read_state_line(Reader *reader, UmlMachine *machine, UmlVertex *state,
                            Behaviors *behaviors, Line text) {
  Arena *arena = reader->arena;
  text = without_behavior_guard(reader, text);
  const char *at = text.text;
  LineList *behavior = scan_behavior_heading(behaviors, &at);
  if (behavior) {
    LIST_PUSH(arena, *behavior, line_slice(arena, text, at, NULL));
  } else if (scan_heading(&at, "defer") || scan_keyword(&at, "defer")) {
    read_triggers(reader, machine, line_slice(arena, text, at, NULL), &state->deferred);
  } else if (scan_heading(&at, "include submachine")) {
    Line name = line_unwrap(arena, line_slice(arena, text, at, NULL), '"');
    state->submachine_name = markup_decode(arena, name.text);
  } else if (is_keyword(at, "end {end}") || (scan_mark(arena, &at, "end") && at_end(at))) {
    state->is_end = true;
  } else if (*at == '{' && starts_property(at + 1)) {
    add_look_alike(arena, &reader->model->look_alikes, text.place,
                   "%s is not checked in the text of a state; did you mean to put it in a note?",
                   at);
    warn_of_description(reader, state, text);
  } else if (*at && !scan_heading(&at, "comment") && !read_reaction(reader, machine, state, text)) {
    suspect_code_in_description(reader, machine, text);
    warn_of_description(reader, state, text);
  }
}

/* Whether this line of a state's text starts something new, or goes on with the one before. */
static bool starts_item(Arena *arena, const char *at) {
  if (starts_with_behavior(at) || scan_keyword(&at, "defer include"))
    return true;
  const char *slash = find_outside(at, "/");
  const char *end = find_outside(at, "/[");
  return slash && is_event(arena, arena_strndup(arena, at, (gsize)(end - at))) && end > at &&
         !find_outside(arena_strndup(arena, at, (gsize)(slash - at)), "=");
}

void read_state_texts(Reader *reader, UmlMachine *machine, UmlVertex *state, LineList texts) {
  Arena *arena = reader->arena;
  Behaviors behaviors = {0};
  FOR_EACH (Line text, texts) {
    text = markup_strip(arena, text);
    const char *start = text.text;
    for (const char *end = find_outside(start, "\n"); end; end = find_outside(end + 1, "\n")) {
      if (starts_item(arena, arena_strndup(arena, end + 1, strcspn(end + 1, "\n")))) {
        read_state_line(reader, machine, state, &behaviors, line_slice(arena, text, start, end));
        start = end + 1;
      }
    }
    read_state_line(reader, machine, state, &behaviors, line_slice(arena, text, start, NULL));
  }
  state->entry = behavior_of(reader, behaviors.entry);
  state->exit = behavior_of(reader, behaviors.exit);
  state->activity = behavior_of(reader, behaviors.activity);
}
