/* Lines of PlantUML, and the pieces that all its diagrams are written in.
 *
 * A scan_ function skips blanks, and moves `*at` past its piece if that is
 * there; if not, it returns false or NULL and leaves `*at` alone. */
#ifndef HUGOC_READ_PLANTUML_SCAN_H
#define HUGOC_READ_PLANTUML_SCAN_H

#include "base/diagnostics.h"

/* The operators of combined fragments, and "coregion". */
#define OPERATOR_KEYWORDS                                                                          \
  "alt opt loop par break critical sloop strict seq not neg assert ignore consider coregion"

/* A line or a part of one, without blanks at its ends. */
typedef struct {
  const char *text;
  Place place;
} Line;
typedef LIST(Line) LineList;

/* `start` and `end` point into `line`; a NULL `end` is its end. */
Line line_slice(Arena *arena, Line line, const char *start, const char *end);
/* The parts between separators that are outside brackets and quotes. None if `line` is empty. */
LineList line_split(Arena *arena, Line line, const char *separators);
/* What is inside, if `line` is wholly in the brackets that `open` starts; else `line`. */
Line line_unwrap(Arena *arena, Line line, char open);

bool is_name_char(char c);
bool is_identifier(const char *text);
const char *skip_blanks(const char *text);
bool at_end(const char *text);
/* The first of `characters` outside brackets and quotes, or NULL. */
const char *find_outside(const char *text, const char *characters);
/* The first ':' outside quotes that is no part of "::", or NULL. */
const char *find_colon(const char *text);
/* The bracket that closes the one at `open`, or NULL. */
const char *find_closing(const char *open);

bool scan_text(const char **at, const char *text);
/* Any one of the blank-separated `words`, whole and in any case. */
bool scan_keyword(const char **at, const char *words);
/* Whether `text` is just one of the blank-separated `words`. */
bool is_keyword(const char *text, const char *words);
/* Letters, digits and '_', with '.' or "::" among them. */
const char *scan_name(Arena *arena, const char **at);
/* What stands between `open` and the next `close`. */
const char *scan_between(Arena *arena, const char **at, const char *open, const char *close);
/* What stands in "<<" and ">>", or in guillemets. */
const char *scan_stereotype(Arena *arena, const char **at);
/* The first place at which that would succeed, or NULL. */
const char *find_stereotype(const char *text);
/* A name, or a text in quotes. */
const char *scan_reference(Arena *arena, const char **at);
/* "#red", "#back:red;line.dashed" */
bool scan_color(const char **at);

/* `"Shown" as id <<stereotype>> #color` in any of its forms. */
typedef struct {
  const char *id;
  const char *shown; /* `id` if nothing else is given; it may hold markup */
  StringList stereotypes;
} Declaration;

bool scan_declaration(Arena *arena, const char **at, Declaration *declaration);
bool has_stereotype(const Declaration *declaration, const char *words);

/* The arrow of a state, class or object diagram. */
typedef enum { HEAD_NONE, HEAD_ARROW, HEAD_TRIANGLE, HEAD_COMPOSITE, HEAD_OTHER } Head;

typedef struct {
  Head heads[2]; /* left and right */
  bool is_dotted;
  bool is_hidden; /* it only steers the layout */
} Arrow;

bool scan_arrow(const char **at, Arrow *arrow);
/* "[#red,hidden]" inside an arrow. It sets `*is_hidden` if the style says so. */
bool scan_arrow_style(const char **at, bool *is_hidden);

#endif
