/* Parses the arrows of a sequence diagram, in all their shapes. */
#include "src/read/plantuml/messages.h"

#include <string.h>

typedef struct {
  bool is_head, is_cross;
} Tip;

/* A participant, perhaps declared on the spot: `"Long name" as a`. */
static bool scan_participant(Arena *arena, const char **at, Declaration *participant) {
  const char *start = *at;
  const char *id = scan_reference(arena, at);
  *participant = (Declaration){.id = id, .shown = id};
  const char *after = *at;
  if (id && scan_keyword(&after, "as")) {
    *at = start;
    return scan_declaration(arena, at, participant);
  }
  return id != NULL;
}

static bool scan_head(const char **at, char point) {
  const char *start = *at;
  if (**at == point || **at == '/' || **at == '\\')
    *at += (*at)[1] == **at ? 2 : 1;
  return *at > start;
}

static bool is_mark(char c) { return c == 'x' || c == 'X' || c == 'o' || c == 'O'; }

static bool scan_message_arrow(const char **at, MessageLine *message, Tip tips[2]) {
  const char *end = skip_blanks(*at);
  if (is_mark(*end))
    tips[0].is_cross = g_ascii_tolower(*end++) == 'x';
  tips[0].is_head = scan_head(&end, '<');
  guint dashes = 0;
  do {
    for (; *end == '-'; end++)
      dashes++;
  } while (scan_arrow_style(&end, &message->is_hidden));
  if (tips[0].is_head && end[0] == '[' && strchr(end, ']')) /* "<-[#blue] b" */
    end = strchr(end, ']') + 1;
  tips[1].is_head = scan_head(&end, '>');
  if (is_mark(*end) && (end[1] == ']' || end[1] == '?' ||
                        (end[1] == ' ' && *skip_blanks(end + 1) != ':' && !at_end(end + 1))))
    tips[1].is_cross = g_ascii_tolower(*end++) == 'x';
  if (*end == '(' && g_ascii_isdigit(end[1]) && strchr(end, ')')) /* a slant */
    end = strchr(end, ')') + 1;
  message->is_dashed = dashes > 1;
  *at = end;
  return dashes > 0;
}

static void scan_activation_marks(Arena *arena, const char **at, MessageLine *message) {
  for (;;) {
    if (scan_text(at, "++"))
      message->activates = true;
    else if (scan_text(at, "--"))
      message->deactivates = true;
    else if (scan_text(at, "**"))
      message->creates = true;
    else if (scan_text(at, "!!"))
      message->destroys = true;
    else if (!scan_color(at) && !scan_between(arena, at, "[[", "]]"))
      return;
  }
}

static bool apply_stereotype(Arena *arena, MessageLabel *label, const char *stereotype) {
  if (is_keyword(stereotype, "sent"))
    label->is_sent = true;
  else if (is_keyword(stereotype, "received"))
    label->is_received = true;
  else if (is_keyword(stereotype, "reply"))
    label->is_reply = true;
  else if (is_keyword(stereotype, "call"))
    label->is_call = true;
  else if (scan_keyword(&stereotype, "id") && !at_end(stereotype))
    label->id = scan_name(arena, &stereotype);
  else
    return is_keyword(stereotype, "signal async sync");
  return true;
}

bool parse_message_line(Arena *arena, Line line, MessageLine *message) {
  *message = (MessageLine){0};
  const char *at = line.text;
  Declaration left = {0};
  Declaration right = {0};
  Tip tips[2] = {0};
  scan_text(&at, "&");
  message->anchor = tidy_name(arena, scan_between(arena, &at, "{", "}"));
  bool from_border = scan_text(&at, "[") || scan_text(&at, "?") || strchr("-<", *skip_blanks(at));
  if ((!from_border && !scan_participant(arena, &at, &left)) ||
      !scan_message_arrow(&at, message, tips))
    return false;
  if (!scan_text(&at, "]") && !scan_text(&at, "?"))
    scan_participant(arena, &at, &right);
  bool goes_right = tips[1].is_head || (!tips[0].is_head && tips[1].is_cross);
  bool goes_left = tips[0].is_head || (!tips[1].is_head && tips[0].is_cross);
  if ((!left.id && !right.id) || (!goes_left && !goes_right))
    return false;
  message->is_two_way = goes_left && goes_right;
  message->is_crossed = tips[goes_right ? 1 : 0].is_cross;
  message->sender = goes_right ? left : right;
  LIST_PUSH(arena, message->receivers, goes_right ? right : left);
  while (goes_right && scan_text(&at, "&") && scan_participant(arena, &at, &right))
    LIST_PUSH(arena, message->receivers, right);
  scan_activation_marks(arena, &at, message);
  const char *stereotype = scan_between(arena, &at, "<<", ">>");
  scan_activation_marks(arena, &at, message);
  if (!scan_text(&at, ":") && !at_end(at) && left.id && right.id)
    return false;
  message->label = line_slice(arena, line, at, NULL);
  /* Before the colon a stereotype picks a style, unless it is one that a label may have. */
  if (stereotype && apply_stereotype(arena, &(MessageLabel){0}, stereotype))
    message->label.text = arena_printf(arena, "%s <<%s>>", message->label.text, stereotype);
  return true;
}

MessageLabel parse_message_label(Arena *arena, Line line) {
  MessageLabel label = {0};
  Line text = markup_strip(arena, line);
  const char *start = text.text;
  for (const char *at = start;; start = at) {
    const char *stereotype = scan_stereotype(arena, &at);
    if (!stereotype || !apply_stereotype(arena, &label, stereotype))
      break;
  }
  const char *end = start + strlen(start);
  while (end - start > 2 && strncmp(end - 2, ">>", 2) == 0) {
    const char *open = g_strrstr_len(start, end - start, "<<");
    if (!open || !apply_stereotype(arena, &label, line_slice(arena, text, open + 2, end - 2).text))
      break;
    for (end = open; end > start && g_ascii_isspace(end[-1]);)
      end--;
  }
  label.text = line_slice(arena, text, start, end);
  return label;
}
