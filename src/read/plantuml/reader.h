/* What the parts of the PlantUML reader share. A file is cut into diagrams
 * (source.c), which are preprocessed (preprocess.c), freed of decoration
 * (decoration.c), told apart (kind.c), and read kind by kind. */
#ifndef HUGOC_READ_PLANTUML_READER_H
#define HUGOC_READ_PLANTUML_READER_H

#include "base/names.h"
#include "src/read/plantuml/markup.h"
#include "uml/model.h"

/* Of states, and of fragments. */
enum { PLANTUML_MAX_NESTING = 200 };

typedef struct {
  UmlModel *model;
  Arena *arena; /* the model's */
  Diagnostics *diagnostics;
  /* By name, from every file read so far */
  GHashTable *classes, *enumerations, *objects;
  GHashTable *object_aliases;
  GHashTable *signals;  /* no operations */
  Names *alike_classes; /* by likeness() */
  Names *attributes;    /* in the scope of a class, or of a signal for its parameters */
  Names *typed; /* attributes by the name of their type, in the scope of their class and of NULL */
  Names *features; /* in the scope of a class; operations also in that of NULL */
  Names *literals; /* in the scope of an enumeration */
  /* The preprocessor's, for all diagrams together */
  GHashTable *included_texts; /* by source_identity(); NULL for a file that could not be read */
  gssize growth;
} Reader;

typedef struct {
  Line line;
  /* Set if `line` is what a note has in braces: the note's first line, as "hnote over a, b". */
  const char *note;
  bool lacks_braces; /* it is the note's plain text, and no condition */
  Line label;        /* of a message that was written in another notation; else its text is NULL */
} Statement;

typedef enum {
  DIAGRAM_EMPTY,
  DIAGRAM_STRUCTURE, /* classes and objects */
  DIAGRAM_STATE,
  DIAGRAM_SEQUENCE,
  DIAGRAM_OTHER,
} DiagramKind;

typedef struct Outline Outline; /* outline.h */

typedef struct {
  Place place;
  const char *name, *title; /* either may be NULL */
  guint intents;            /* the set of each Intent */
  LineList headings;        /* its name and titles, without the stereotypes that were understood */
  LineList stray_intents;   /* such stereotypes on other lines */
  UmlLookAlikeList look_alikes;
  DiagnosticList errors; /* of a sequence diagram, for its scenario */
  LineList lines;        /* as written, without comments */
  LIST(Statement) statements;
  DiagramKind kind;
  const Outline *outline; /* of a state diagram in another notation, in place of `statements` */
} Diagram;
typedef LIST(Diagram *) DiagramList;

/* ---- The stages ---- */

/* Adds the diagrams of a file or page, with their `lines`. */
void find_diagrams(Reader *reader, const char *path, const char *text, DiagramList *diagrams);
/* The lines that `!include path!selector` stands for; `selector` may be NULL. */
LineList included_lines(Reader *reader, const char *path, const char *text, const char *selector);
LineList preprocess(Reader *reader, LineList lines);
/* Fills `statements` and `title` from `lines`. */
void strip_decoration(Reader *reader, Diagram *diagram, LineList lines);
DiagramKind diagram_kind(Arena *arena, const Diagram *diagram);
void read_structure_diagrams(Reader *reader, DiagramList diagrams);
void read_state_diagrams(Reader *reader, DiagramList diagrams);
void read_sequence_diagrams(Reader *reader, DiagramList diagrams);

/* ---- title.c ---- */

void set_title(Arena *arena, Diagram *diagram, Line text);
void read_name_intents(Arena *arena, Diagram *diagram);
/* For each line. */
void note_stray_intents(Arena *arena, Diagram *diagram, Line line);
/* Once the diagram's kind is known. */
void suspect_intents(Arena *arena, Diagram *diagram);

/* ---- For all of them ---- */

/* The words that declare a classifier with members, and a participant. */
#define CLASS_KEYWORDS                                                                             \
  "class abstract enum annotation struct protocol exception metaclass stereotype dataclass record"
#define PARTICIPANT_KEYWORDS "participant actor boundary control entity database collections queue"

/* A keyword that starts a command, and is not the name of an element that has an arrow or text. */
bool scan_command(const char **at, const char *words);

/* Its name, else its title, else its file's. */
const char *diagram_name(Arena *arena, const Diagram *diagram);
/* Splits the label "name : Class"; either may be empty. `*type` is NULL with no colon. */
const char *split_typed_name(Arena *arena, const char *shown, const char **type);

/* Sets the diagnostic's excerpt to the whole of `line`. */
Diagnostic *show_line(Reader *reader, Diagnostic *diagnostic, Line line);
Diagnostic *line_not_understood(Reader *reader, Line line, const char *where);

UmlExpression expression_of(Reader *reader, Line text);
/* Whether a {const} that has been read has this name, which may be NULL. */
bool is_constant_name(const Reader *reader, const char *name);
bool starts_property(const char *text);
/* Reads each "{invariant NAME: formula}" and its kin in `text`, and the directives that it begins
 * with. False if there is none. */
bool read_properties(Reader *reader, Line text, UmlClass *context);

/* ---- index.c ---- */

/* It knows what `model` has so far. */
Reader reader_for(UmlModel *model, Diagnostics *diagnostics);
/* The same for names that differ only in case, blanks and punctuation. NULL if nothing is left. */
const char *likeness(Arena *arena, const char *name);
/* Each is called once the element has its name and type. `owner` is a class or signal. */
void index_attribute(const Reader *reader, const void *owner, UmlAttribute *attribute);
void index_feature(const Reader *reader, const UmlClass *class, UmlSignal *feature);

/* Each is made if the model has none of that name. */
UmlClass *class_named(Reader *reader, const char *name, Place place);
UmlSignal *signal_named(Reader *reader, const char *name, Place place);
/* The class of that name, else the only one with a name like it, else NULL. */
UmlClass *class_like(const Reader *reader, const char *name);

/* `class`, which may be NULL, and its generals, each once even if they are cyclic. To be freed. */
GPtrArray *class_ancestry(const UmlClass *class);
/* In the first of these that has the name in `members`; else NULL. */
void *find_member(const Names *members, const UmlClass *class, const char *name);
/* Its own or inherited; NULL if there is none, or no class. */
UmlAttribute *attribute_named(const Reader *reader, const UmlClass *class, const char *name);
UmlClass *class_of_type(const Reader *reader, UmlType type);

#endif
