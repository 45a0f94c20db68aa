/* Names, properties and complaints, for every kind of diagram. */
#include "src/read/plantuml/reader.h"

#include "src/read/directive.h"

#include <string.h>

bool scan_command(const char **at, const char *words) {
  const char *end = *at;
  if (!scan_keyword(&end, words))
    return false;
  const char *next = end;
  Arrow arrow;
  /* `Page "1" *-- Line` is an association; `title "ATM" - overview` is not. */
  const char *quote =
      g_ascii_isupper(*skip_blanks(*at)) && scan_text(&next, "\"") ? strchr(next, '"') : NULL;
  next = quote ? quote + 1 : end;
  if (*end == '.' || (!quote && scan_text(&next, ":")) || scan_arrow(&next, &arrow))
    return false;
  *at = end;
  return true;
}

const char *diagram_name(Arena *arena, const Diagram *diagram) {
  if (diagram->name || diagram->title)
    return diagram->name ? diagram->name : diagram->title;
  g_autofree char *base = g_filename_display_basename(diagram->place.file);
  const char *dot = strrchr(base, '.');
  return arena_strndup(arena, base, dot && dot > base ? (gsize)(dot - base) : strlen(base));
}

const char *split_typed_name(Arena *arena, const char *shown, const char **type) {
  Line line = markup_strip(arena, (Line){.text = shown});
  const char *start = line.text;
  const char *after_stereotype = start;
  if (scan_between(arena, &after_stereotype, "<<", ">>") && !at_end(after_stereotype))
    start = after_stereotype;
  const char *colon = find_colon(start);
  *type = colon ? markup_decode(arena, skip_blanks(colon + 1)) : NULL;
  return markup_decode(arena, line_slice(arena, line, start, colon).text);
}

Diagnostic *show_line(Reader *reader, Diagnostic *diagnostic, Line line) {
  gsize length = strcspn(line.text, "\n");
  diagnostic->excerpt = arena_strndup(reader->diagnostics->arena, line.text, length);
  diagnostic->excerpt_length = (guint)length;
  return diagnostic;
}

Diagnostic *line_not_understood(Reader *reader, Line line, const char *where) {
  return show_line(reader,
                   diagnose_assumption(reader->diagnostics, line.place,
                                       "this line of %s is not understood, and is left out", where),
                   line);
}

UmlExpression expression_of(Reader *reader, Line text) {
  if (!text.text || !*text.text)
    return (UmlExpression){0};
  UmlExpression expression = {.text = markup_decode_lines(reader->arena, text.text),
                              .place = text.place};
  if (strchr(expression.text, '\n'))
    expression.place.column = 0; /* its lines are not those of the file */
  return expression;
}

bool is_constant_name(const Reader *reader, const char *name) {
  FOR_EACH (const UmlConstant *constant, reader->model->constants) {
    if (g_strcmp0(constant->name, name) == 0)
      return true;
  }
  return false;
}

bool starts_property(const char *text) {
  return scan_keyword(&text, "invariant inv ltl reachable") && *text != '.' &&
         !g_str_has_prefix(text, "::");
}

/* One that is never closed keeps its brace, so that no part of it passes for the whole. */
static void read_property(Reader *reader, Line text, UmlClass *context, bool is_closed) {
  Arena *arena = reader->arena;
  const char *at = text.text;
  const char *keyword = scan_name(arena, &at);
  bool is_ltl = is_keyword(keyword, "ltl");
  bool is_reachable = is_keyword(keyword, "reachable");
  const char *formula = at;
  const char *name = scan_reference(arena, &formula);
  if (!scan_text(&formula, ":")) {
    name = NULL;
    formula = at;
  }
  UmlProperty *property = ARENA_NEW(arena, UmlProperty);
  *property = (UmlProperty){
      .name = name ? markup_decode(arena, name) : NULL,
      .formula = expression_of(reader, line_slice(arena, text, formula, NULL)),
      .context = context,
      .is_meant = true,
      .kind = is_ltl ? UML_PROPERTY_LTL : UML_PROPERTY_INVARIANT,
  };
  if (!property->formula.text) {
    property->name = property->name ? property->name : keyword;
    property->formula = (UmlExpression){.text = "", .place = text.place};
  }
  if (!is_closed) {
    show_line(
        reader,
        diagnose_warning(reader->diagnostics, text.place, "this property is never closed with '}'"),
        text);
    property->formula.text = arena_printf(arena, "{%s", property->formula.text);
  } else if (is_reachable) {
    property->formula.text = arena_printf(arena, "EF (%s)", property->formula.text);
  }
  LIST_PUSH(arena, reader->model->properties, property);
}

bool read_properties(Reader *reader, Line text, UmlClass *context) {
  bool has_any = false;
  for (const char *open = strchr(text.text, '{'); open; open = strchr(open + 1, '{')) {
    const char *close = open == text.text || has_any ? find_closing(open) : NULL;
    if (close &&
        read_directive(
            reader->model, reader->diagnostics,
            markup_decode(reader->arena, line_slice(reader->arena, text, open + 1, close).text),
            text.place)) {
      has_any = true;
      open = close;
      continue;
    }
    if (!starts_property(open + 1))
      continue;
    close = find_closing(open);
    if (!close || *close != '}')
      close = strrchr(open, '}');
    /* Within a sentence, "{inv}" is a placeholder. */
    const Line inner = line_slice(reader->arena, text, open + 1, close);
    if (open > text.text && is_identifier(inner.text))
      continue;
    read_property(reader, inner, context, close != NULL);
    has_any = true;
    if (!close)
      break;
    open = close;
  }
  return has_any;
}
