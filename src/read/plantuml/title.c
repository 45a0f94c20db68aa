/* A diagram's title and name, and the stereotypes in them that say how a scenario is meant. */
#include "src/read/intent.h"
#include "src/read/plantuml/look_alikes.h"
#include "src/read/plantuml/reader.h"

#include <string.h>

/* Takes the stereotypes that are understood out of `text`, and adds them to the diagram's. */
static const char *take_intents(Arena *arena, Diagram *diagram, const char *text) {
  g_autoptr(GString) rest = g_string_new(NULL);
  const char *at = text;
  for (const char *open = find_stereotype(at); open; open = find_stereotype(at)) {
    g_string_append_len(rest, at, open - at);
    at = open;
    const char *stereotypes = scan_stereotype(arena, &at);
    const guint intents = intents_in(stereotypes);
    diagram->intents |= intents;
    if (!intents) {
      g_string_append_len(rest, open, at - open);
      continue;
    }
    const LineList parts = line_split(arena, (Line){.text = stereotypes}, STEREOTYPE_SEPARATORS);
    FOR_EACH (Line part, parts) {
      if (*part.text && !intent_of(part.text))
        g_string_append_printf(rest, "<<%s>>", part.text);
    }
  }
  g_string_append(rest, at);
  return line_slice(arena, (Line){.text = rest->str}, rest->str, NULL).text;
}

void set_title(Arena *arena, Diagram *diagram, Line text) {
  const Line title = {take_intents(arena, diagram, markup_strip(arena, text).text), text.place};
  LIST_PUSH(arena, diagram->headings, title);
  if (*title.text)
    diagram->title = markup_decode(arena, line_unwrap(arena, title, '"').text);
}

void read_name_intents(Arena *arena, Diagram *diagram) {
  const Line name = {diagram->name, diagram->place};
  if (!name.text)
    return;
  if (strcmp(take_intents(arena, diagram, name.text), name.text) == 0) {
    LIST_PUSH(arena, diagram->headings, name);
    return;
  }
  set_title(arena, diagram, name);
  diagram->name = diagram->title;
}

void note_stray_intents(Arena *arena, Diagram *diagram, Line line) {
  const char *at = line.text;
  const guint ordinary = scan_keyword(&at, PARTICIPANT_KEYWORDS) ? INTENT_PARTIAL : 0;
  if (scan_keyword(&at, "group"))
    return;
  for (at = find_stereotype(at); at; at = find_stereotype(at)) {
    const char *stereotypes = scan_stereotype(arena, &at);
    if (intents_in(stereotypes) & ~ordinary)
      LIST_PUSH(arena, diagram->stray_intents, ((Line){stereotypes, line.place}));
  }
}

void suspect_intents(Arena *arena, Diagram *diagram) {
  if (diagram->kind != DIAGRAM_SEQUENCE) {
    if (diagram->intents & INTENT_FORBIDDEN)
      add_look_alike(arena, &diagram->look_alikes, diagram->place,
                     "'%s' is read as a %s diagram, on which <<forbidden>> says nothing; did you "
                     "mean a sequence diagram?",
                     diagram_name(arena, diagram),
                     diagram->kind == DIAGRAM_STATE ? "state" : "class");
    return;
  }
  FOR_EACH (Line heading, diagram->headings)
    suspect_title(arena, &diagram->look_alikes, heading.place, heading.text, diagram->intents);
  FOR_EACH (Line stray, diagram->stray_intents) {
    const guint meant = intents_in(stray.text) & ~diagram->intents;
    if (meant)
      add_look_alike(arena, &diagram->look_alikes, stray.place,
                     "<<%s>> only decorates here; did you mean 'title NAME <<%s>>'?", stray.text,
                     intent_spell(arena, meant));
  }
}
