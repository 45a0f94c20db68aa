/* Names, properties and complaints, for every kind of diagram. */
#include "src/read/plantuml/reader.h"

#include <string.h>

bool scan_command(const char **at, const char *words) {
  const char *end = *at;
  if (!scan_keyword(&end, words))
    return false;
  const char *next = end;
  Arrow arrow;
  if (*end == '.' || scan_text(&next, ":") || scan_arrow(&next, &arrow))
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

static const char *skip_punctuation(const char *text) {
  while (*text && (*text == '_' || !is_name_char(*text)))
    text++;
  return text;
}

bool names_are_alike(const char *a, const char *b) {
  a = skip_punctuation(a);
  b = skip_punctuation(b);
  if (!*a)
    return false;
  while (*a && g_ascii_tolower(*a) == g_ascii_tolower(*b)) {
    a = skip_punctuation(a + 1);
    b = skip_punctuation(b + 1);
  }
  return !*a && !*b;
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

void line_not_understood(Reader *reader, Line line, const char *where) {
  show_line(reader,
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

bool read_property(Reader *reader, Line text, UmlClass *context) {
  Arena *arena = reader->arena;
  const char *at = text.text;
  bool is_ltl = scan_keyword(&at, "ltl");
  bool is_reachable = !is_ltl && scan_keyword(&at, "reachable");
  if (!is_ltl && !is_reachable && !scan_keyword(&at, "invariant inv"))
    return false;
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
      .kind = is_ltl ? UML_PROPERTY_LTL : UML_PROPERTY_INVARIANT,
  };
  if (!property->formula.text) {
    show_line(reader, diagnose_error(reader->diagnostics, text.place, "property has no formula"),
              text);
    return true;
  }
  if (is_reachable)
    property->formula.text = arena_printf(arena, "EF (%s)", property->formula.text);
  LIST_PUSH(arena, reader->model->properties, property);
  return true;
}

UmlClass *class_named(Reader *reader, const char *name, Place place) {
  UmlClass *class = g_hash_table_lookup(reader->classes, name);
  if (!class) {
    class = uml_add_class(reader->model, name, place);
    g_hash_table_insert(reader->classes, (gpointer) class->name, class);
  }
  return class;
}

UmlSignal *signal_named(Reader *reader, const char *name, Place place) {
  UmlSignal *signal = g_hash_table_lookup(reader->signals, name);
  if (!signal) {
    signal = uml_add_signal(reader->model, name, place);
    g_hash_table_insert(reader->signals, (gpointer)signal->name, signal);
  }
  return signal;
}

UmlClass *class_like(const Reader *reader, const char *name) {
  UmlClass *found = g_hash_table_lookup(reader->classes, name);
  if (found)
    return found;
  FOR_EACH (UmlClass *class, reader->model->classes) {
    if (!class->name || !names_are_alike(class->name, name))
      continue;
    if (found)
      return NULL;
    found = class;
  }
  return found;
}

Ancestry class_ancestry(Reader *reader, const UmlClass *class) {
  Ancestry ancestry = {0};
  if (!class)
    return ancestry;
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_hash_table_add(seen, (gpointer) class);
  LIST_PUSH(reader->arena, ancestry, class);
  FOR_EACH (const UmlClass *special, ancestry) {
    FOR_EACH (UmlClass *general, special->generals) {
      if (g_hash_table_add(seen, general))
        LIST_PUSH(reader->arena, ancestry, general);
    }
  }
  return ancestry;
}

UmlAttribute *attribute_named(Reader *reader, const UmlClass *class, const char *name) {
  Ancestry ancestry = class_ancestry(reader, class);
  FOR_EACH (const UmlClass *ancestor, ancestry) {
    FOR_EACH (UmlAttribute *attribute, ancestor->attributes) {
      if (g_strcmp0(attribute->name, name) == 0)
        return attribute;
    }
  }
  return NULL;
}

UmlClass *class_of_type(const Reader *reader, UmlType type) {
  if (type.referent || !type.name)
    return type.referent;
  return g_hash_table_lookup(reader->classes, type.name);
}
