/* Class and object diagrams, which PlantUML lets one mix: their lines
 * (structure.c), members and slots (members.c), and arrows (relations.c). */
#ifndef HUGOC_READ_PLANTUML_STRUCTURE_H
#define HUGOC_READ_PLANTUML_STRUCTURE_H

#include "src/read/plantuml/reader.h"

/* A box. One of its pointers is set, or none if it means nothing. */
typedef struct {
  UmlClass *class;
  UmlSignal *signal;
  UmlEnumeration *enumeration;
  UmlObject *object;
  bool lists_receptions; /* its members now stand under a heading such as "-- signals --" */
} Box;

/* What one diagram declares. */
typedef struct {
  GHashTable *boxes; /* by id */
  bool has_objects, has_classifiers;
} Declarations;

typedef struct {
  Reader *reader;
  Declarations *declared; /* of the diagram at hand */
  GHashTable *undeclared; /* the classes that only objects name: their slots make attributes */
  guint declared_signals; /* how many the model has before receptions add theirs */
} Structure;

/* The box of this diagram with that id, else an element of that name, else a new class. */
Box *box_named(Structure *structure, const char *id, Place place);

void read_member(Structure *structure, Box *box, Line line);
/* An attribute of multiplicity `*`, or such `bounds` as "2..*". It is opaque unless the resolver
 * makes it a set. */
void make_collection(Arena *arena, UmlAttribute *attribute, const char *type, const char *bounds);
/* Whether `text` is a member that must wait until all attributes are there. */
bool is_connector(Line text);
void read_connector(Reader *reader, UmlClass *class, Line text);

/* Takes either generalisations or all other arrows. Returns false if `line` is no arrow. */
bool read_relation(Structure *structure, Line line, bool takes_generalizations);
void add_generalization(Reader *reader, const Box *special, const Box *general, Place place);

#endif
