/* Tells what kind a diagram is. PlantUML has no word for that: the first line
 * that fits only one kind decides, and plain arrows make a sequence diagram. */
#include "src/read/intent.h"
#include "src/read/plantuml/look_alikes.h"
#include "src/read/plantuml/messages.h"

#include <string.h>

static bool is_activity_or_use_case(const char *at) {
  return (at[0] == ':' && at[1]) || at[0] == '(' || strstr(at, "(*)") == at ||
         is_keyword(at, "start stop fork repeat salt") ||
         (scan_command(&at, "if while switch") && scan_text(&at, "("));
}

static DiagramKind arrow_kind(Arena *arena, const char *at) {
  Arrow arrow;
  if (!scan_reference(arena, &at))
    return DIAGRAM_EMPTY;
  scan_between(arena, &at, "\"", "\"");
  if (!scan_arrow(&at, &arrow))
    return DIAGRAM_EMPTY;
  if (scan_text(&at, "[*]") || scan_text(&at, "[H]") || scan_text(&at, "[H*]"))
    return DIAGRAM_STATE;
  at = skip_blanks(at);
  if (*at == '[' || (*at == '(' && !g_ascii_isdigit(at[1])))
    return DIAGRAM_OTHER;
  for (guint side = 0; side < 2; side++) {
    if (arrow.heads[side] == HEAD_TRIANGLE || arrow.heads[side] == HEAD_COMPOSITE)
      return DIAGRAM_STRUCTURE;
  }
  return DIAGRAM_EMPTY;
}

/* DIAGRAM_EMPTY if the line does not tell. */
static DiagramKind line_kind(Arena *arena, const char *at) {
  if (scan_text(&at, "[*]") || scan_command(&at, "state"))
    return DIAGRAM_STATE;
  if (scan_command(&at, "participant activate deactivate autonumber alt opt loop par box ref") ||
      g_str_has_prefix(at, "|||"))
    return DIAGRAM_SEQUENCE;
  if (scan_command(&at, CLASS_KEYWORDS " object map"))
    return DIAGRAM_STRUCTURE;
  if (scan_command(&at, "interface entity"))
    return g_str_has_suffix(at, "{") ? DIAGRAM_STRUCTURE : DIAGRAM_EMPTY;
  if (scan_command(&at, "component usecase artifact agent storage robust concise clock binary "
                        "nwdiag archimate partition") ||
      is_activity_or_use_case(at) ||
      (at[0] == '[' && g_ascii_isalpha(at[1]) && at[2] != '-' && at[2] != '<'))
    return DIAGRAM_OTHER;
  return arrow_kind(arena, at);
}

/* The heading of a fragment may hold what looks like an arrow, as in `loop *..*`. */
static bool has_fragment(const Diagram *diagram) {
  bool is_open = false;
  FOR_EACH (Statement statement, diagram->statements) {
    const char *at = statement.line.text;
    if (statement.note)
      continue;
    if (is_open && scan_keyword(&at, "end") && (at_end(at) || is_keyword(at, OPERATOR_KEYWORDS)))
      return true;
    is_open |= scan_keyword(&at, "alt opt loop par break critical group");
  }
  return false;
}

static DiagramKind kind_by_lines(Arena *arena, const Diagram *diagram) {
  const bool is_framed = has_fragment(diagram);
  guint lines = 0;
  guint messages = 0;
  bool has_containers = false;
  FOR_EACH (Statement statement, diagram->statements) {
    const char *at = statement.line.text;
    const char *heading = at;
    if (statement.lacks_braces && !(looks_like_condition(at) && strstr(statement.note, "over")))
      continue;
    if (!statement.note && is_framed && scan_keyword(&heading, "alt opt loop par break critical"))
      return DIAGRAM_SEQUENCE;
    DiagramKind kind = statement.note ? DIAGRAM_EMPTY : line_kind(arena, at);
    if (kind != DIAGRAM_EMPTY)
      return kind;
    MessageLine message;
    lines++;
    messages += statement.note ? strstr(statement.note, "over") != NULL
                               : parse_message_line(arena, statement.line, &message);
    has_containers |= scan_command(&at, "package node cloud rectangle folder frame card file");
  }
  if (lines == 0)
    return DIAGRAM_EMPTY;
  return messages > 0 && !has_containers ? DIAGRAM_SEQUENCE : DIAGRAM_OTHER;
}

/* What says that it is a scenario is never skipped. */
DiagramKind diagram_kind(Arena *arena, const Diagram *diagram) {
  const DiagramKind kind = kind_by_lines(arena, diagram);
  const bool is_skipped = kind == DIAGRAM_EMPTY || kind == DIAGRAM_OTHER;
  return is_skipped && (diagram->intents & ~(guint)INTENT_PARTIAL) ? DIAGRAM_SEQUENCE : kind;
}
