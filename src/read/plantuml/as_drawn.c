#include "src/read/plantuml/as_drawn.h"

#include "src/read/plantuml/messages.h"

#include <string.h>

static bool lies_on_lifeline(const char *note) {
  note += strspn(note, "/& ");
  scan_keyword(&note, "note hnote rnote");
  return scan_keyword(&note, "over") ||
         (scan_keyword(&note, "left right") && scan_keyword(&note, "of"));
}

static void keep_note(Arena *arena, Statement *note) {
  const char *at = note->line.text;
  if (!note->lacks_braces || !lies_on_lifeline(note->note))
    return;
  note->lacks_braces = false;
  /* In braces, that word would begin a general ordering. */
  if (scan_keyword(&at, "order"))
    note->line.text = arena_printf(arena, "(%s)", note->line.text);
}

/* The id of the lifeline that the line creates, or NULL. */
static const char *created_by(Arena *arena, Line line) {
  MessageLine message;
  if (parse_message_line(arena, line, &message))
    return message.creates ? message.receivers.items[0].id : NULL;
  const char *at = line.text;
  Declaration participant;
  if (!scan_keyword(&at, "create"))
    return NULL;
  scan_keyword(&at, PARTICIPANT_KEYWORDS);
  return scan_declaration(arena, &at, &participant) ? participant.id : NULL;
}

void keep_as_drawn(Arena *arena, Diagram *diagram) {
  g_autoptr(GHashTable) created_below = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = diagram->statements.len; i-- > 0;) {
    Statement *statement = &diagram->statements.items[i];
    if (statement->note) {
      keep_note(arena, statement);
      continue;
    }
    const char *at = statement->line.text;
    const char *id = created_by(arena, statement->line);
    MessageLine message;
    if (id)
      g_hash_table_add(created_below, (gpointer)id);
    if (parse_message_line(arena, statement->line, &message)) {
      const Line label = statement->label.text ? statement->label : message.label;
      if (!*markup_plain(arena, label.text) || is_keyword(label.text, "return"))
        statement->label = (Line){NO_LABEL, label.place};
    } else if (is_keyword(at, "return")) {
      statement->line.text = arena_printf(arena, "return %s", NO_LABEL);
    } else if (scan_keyword(&at, "destroy") && (id = scan_reference(arena, &at)) &&
               g_hash_table_remove(created_below, id)) {
      statement->line.text = "|||";
    }
  }
}
