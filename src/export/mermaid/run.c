/* The PlantUML writer decides what a run shows, and this only spells its lines otherwise. */
#include "src/export/mermaid/run.h"

#include "src/read/plantuml/messages.h"
#include "src/read/plantuml/page.h"

#include <string.h>

typedef struct {
  Arena *arena;
  const char *title;
  GString *participants, *body;
  GHashTable *ids; /* Mermaid's, by PlantUML's */
  const char *first_id;
} Drawn;

static const char *text_of(Arena *arena, const char *text) {
  g_autoptr(GString) out = g_string_new(NULL);
  while (*text) {
    char *end = NULL;
    const guint64 code = g_str_has_prefix(text, "<U+") ? g_ascii_strtoull(text + 3, &end, 16) : 0;
    if (code > 0 && *end == '>') {
      g_string_append_printf(out, "#%u;", (guint)code);
      text = end + 1;
    } else if (g_str_has_prefix(text, "<<") || g_str_has_prefix(text, ">>")) {
      g_string_append(out, *text == '<' ? "«" : "»");
      text += 2;
    } else if (strchr("#;%<`", *text)) {
      g_string_append_printf(out, "#%d;", *text++);
    } else {
      g_string_append_c(out, *text++);
    }
  }
  return arena_strdup(arena, out->str);
}

/* Mermaid has more keywords than PlantUML, and takes them in any case. */
static const char *declare(Drawn *chart, const char *id, const char *shown) {
  const char *own = id;
  const bool is_plain = is_identifier(id) && g_str_is_ascii(id);
  if (!is_plain ||
      is_keyword(id, "actor participant box create destroy loop rect opt alt else par "
                     "par_over and critical option break end note over left right "
                     "link links properties details activate deactivate title "
                     "autonumber off as wrap nowrap acctitle accdescr sequencediagram"))
    own = arena_printf(chart->arena, "lifeline_%u_", g_hash_table_size(chart->ids));
  g_hash_table_insert(chart->ids, (gpointer)id, (gpointer)own);
  chart->first_id = chart->first_id ? chart->first_id : own;
  const bool has_alias = !g_str_equal(own, shown);
  g_string_append_printf(chart->participants, "    participant %s%s%s\n", own,
                         has_alias ? " as " : "", has_alias ? text_of(chart->arena, shown) : "");
  return own;
}

/* Mermaid has no border for a message to come from, so a lifeline stands for it. */
static const char *id_of(Drawn *chart, const char *id) {
  const char *own = g_hash_table_lookup(chart->ids, id ? id : "");
  return own ? own : declare(chart, id ? id : "", id ? id : "(environment)");
}

static void add_note(Drawn *chart, const char *id, const char *text) {
  g_string_append_printf(chart->body, "    Note over %s: %s\n", id, text_of(chart->arena, text));
}

static void add_line(Drawn *chart, Line line) {
  Arena *arena = chart->arena;
  const char *at = line.text;
  MessageLine message;
  Declaration participant;
  if (parse_message_line(arena, line, &message)) {
    const char *sender = id_of(chart, message.sender.id);
    const char *arrow = message.is_dashed ? "-->>" : "->>";
    g_string_append_printf(chart->body, "    %s%s%s: %s\n", sender, arrow,
                           id_of(chart, message.receivers.items[0].id),
                           text_of(arena, message.label.text));
  } else if (scan_keyword(&at, "title")) {
    chart->title = markup_decode(arena, skip_blanks(at));
  } else if (scan_keyword(&at, "participant") && scan_declaration(arena, &at, &participant)) {
    declare(chart, participant.id, participant.shown);
  } else if (scan_keyword(&at, "note hnote") && scan_keyword(&at, "over")) {
    const char *id = id_of(chart, scan_reference(arena, &at));
    scan_text(&at, ":");
    add_note(chart, id, skip_blanks(at));
  } else if (scan_keyword(&at, "destroy")) {
    add_note(chart, id_of(chart, scan_reference(arena, &at)), "<<destroy>>");
  } else if (scan_keyword(&at, "group")) {
    g_string_append(chart->body, "    rect rgba(128, 128, 128, 0.1)\n");
    add_note(chart, chart->first_id ? chart->first_id : id_of(chart, NULL), skip_blanks(at));
  } else if (scan_keyword(&at, "loop end")) {
    g_string_append_printf(chart->body, "    %s\n", line.text);
  } else if (*at && *at != '@' && *at != '\'') {
    add_note(chart, chart->first_id ? chart->first_id : id_of(chart, NULL), at);
  }
}

static void write_chart(GString *out, const Drawn *chart) {
  g_autoptr(GString) title = g_string_new(chart->title);
  g_string_replace(title, "'", "''", 0);
  g_strdelimit(title->str, "\n\r", ' ');
  g_string_append_printf(out, "---\ntitle: '%s'\n---\nsequenceDiagram\n%s%s", title->str,
                         chart->participants->str, chart->body->str);
}

void runs_write_mermaid(GString *out, const char *plantuml, bool as_markdown) {
  g_autoptr(Arena) arena = arena_new();
  g_autoptr(GString) participants = g_string_new(NULL);
  g_autoptr(GString) body = g_string_new(NULL);
  Drawn chart = {arena, "", participants, body, arena_string_table(arena), NULL};
  guint written = 0;
  const LineList lines = physical_lines(arena, NULL, plantuml);
  FOR_EACH (Line line, lines) {
    if (!g_str_equal(line.text, "@enduml")) {
      add_line(&chart, line);
      continue;
    }
    if (as_markdown)
      g_string_append(out, written > 0 ? "\n```mermaid\n" : "```mermaid\n");
    if (as_markdown || written == 0)
      write_chart(out, &chart);
    else
      g_string_append_printf(out, "    %%%% left out: %s\n", text_of(arena, chart.title));
    g_string_append(out, as_markdown ? "```\n" : "");
    written++;
    g_string_truncate(participants, 0);
    g_string_truncate(body, 0);
    g_hash_table_remove_all(chart.ids);
    chart.first_id = NULL;
  }
}
