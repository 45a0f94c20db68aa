/* What the parts of the Mermaid reader share. */
#ifndef HUGOC_READ_MERMAID_SYNTAX_H
#define HUGOC_READ_MERMAID_SYNTAX_H

#include "src/read/plantuml/reader.h"

/* ---- text.c ---- */

/* The text from `start` to `end` as PlantUML's markup has it. Its columns stay, but for those
 * after an entity such as "#59;". */
Line mermaid_label(Arena *arena, Line line, const char *start, const char *end);
/* The length of the entity at `at`, or 0. */
gsize entity_length(const char *at);
/* In quotes, as PlantUML takes any id. */
const char *quoted_id(Arena *arena, const char *id);
/* Appends a line of PlantUML to the diagram's statements. */
void add_statement(Reader *reader, Diagram *diagram, Place place, const char *text);
/* Has the PlantUML reader take a note. `head` is as PlantUML writes it: "note over a". */
void add_note(Reader *reader, Diagram *diagram, const char *head, Line text);

/* ---- Each takes the lines after the header, without comments and titles. ---- */

void parse_state_diagram(Reader *reader, Diagram *diagram, LineList lines);
void parse_sequence_diagram(Reader *reader, Diagram *diagram, LineList lines);
void parse_class_diagram(Reader *reader, Diagram *diagram, LineList lines);

#endif
