/* The line of a sequence diagram that draws a message. */
#ifndef HUGOC_READ_PLANTUML_MESSAGES_H
#define HUGOC_READ_PLANTUML_MESSAGES_H

#include "src/read/plantuml/reader.h"

typedef struct {
  Declaration sender;          /* its id is NULL at the diagram's border */
  LIST(Declaration) receivers; /* at least one, likewise */
  bool is_dashed;
  bool is_crossed; /* it does not arrive */
  bool is_two_way;
  bool is_hidden;
  bool activates, deactivates, creates, destroys; /* ++ -- ** !! */
  const char *anchor;                             /* `{x}` before it, or NULL */
  Line label;
} MessageLine;

bool parse_message_line(Arena *arena, Line line, MessageLine *message);

/* A label without its markup, and the stereotypes at its ends. */
typedef struct {
  Line text;
  bool is_sent, is_received, is_reply, is_call;
  const char *id;
} MessageLabel;

MessageLabel parse_message_label(Arena *arena, Line line);

#endif
