/* From trees of UML 2 elements to the model. Elements are first declared, so
 * that anything can point at them, and then defined. */
#ifndef HUGOC_READ_XMI_READER_H
#define HUGOC_READ_XMI_READER_H

#include "src/read/xmi/reference.h"
#include "uml/model.h"

/* A connection point reference, which waits for the submachine to be read. */
typedef struct {
  const Element *element;
  UmlVertex *vertex;
} PointReference;

typedef struct {
  UmlModel *model;
  Diagnostics *diagnostics;
  Arena *scratch;
  const char *first_path; /* for an error that is about all files */
  ElementList elements;   /* of all files, each before its contents */
  GHashTable *active;     /* the set of each UmlClass that owns a state machine */
  GHashTable *unbounded;  /* the set of each UmlAttribute of multiplicity * */
  GHashTable *users;      /* UmlMachine -> one that has it as a submachine */
  GHashTable *attributes; /* the set of each class with the name of each of its attributes */
  GHashTable *signals;    /* name -> UmlSignal */
  GHashTable *fallible;   /* the set of each element whose stereotypes were read as faults */
  LIST(PointReference) point_references;
  GHashTable *missed_files; /* those that complain() has named */
  guint dangling;           /* how often it was called */
  guint missed_before;      /* how many files it had named at hold_warnings() */
  guint gated_uses;         /* how many interaction uses were read in place */
  gsize copied;             /* in bytes, for MAX_COPIED_MEBIBYTES */
  bool lacks_a_file; /* one could not be read, and dangling references would only echo that */
} Reader;

/* ---- reader.c ---- */

/* What is written once can be used many times, as an entity can, so copies have a limit. Past it
 * there is an error, and `elements` is emptied to end the reading. */

/* A copy that lives as long as the model. Past the limit it is empty. */
const char *keep(Reader *reader, const char *text);
/* Whether the limit allows reading `element`, with all that it holds, once more. */
bool may_read_again(Reader *reader, const Element *element);

/* Reports a reference that dangles, as an error. Where its file is absent it has `severity`, and
 * that is said once. */
void complain(Reader *reader, Severity severity, const Element *element, const char *feature,
              const Reference *reference);

/* The targets of a feature that behaviour depends on: one that dangles is an error. */
ElementList follow_all(Reader *reader, const Element *element, const char *feature);
Element *follow(Reader *reader, const Element *element, const char *feature);

/* The same where the caller can do without: no error for a target in a tool's library, or one
 * that the tool is known to leave out of an export. */
Element *follow_optional(Reader *reader, const Element *element, const char *feature);

/* An error, or an assumption, that begins with the element. */
Diagnostic *refuse(Reader *reader, const Element *element, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
Diagnostic *assume(Reader *reader, const Element *element, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* Between these two, what is wrong is kept with the interaction, to be shown if it is checked.
 * An absent file and the limit on copies concern the whole model. */
Diagnostics *hold_warnings(Reader *reader);
void file_warnings(Reader *reader, Diagnostics *outer, UmlInteraction *interaction);

/* ---- texts.c ---- */

/* Each takes NULL, and then has no text. */
UmlExpression read_value(Reader *reader, const Element *value);
UmlExpression read_constraint(Reader *reader, const Element *constraint);
UmlExpression read_guard(Reader *reader, const Element *owner, const char *feature);
/* Adds one value, or each of "{1, 2}". */
void read_values(Reader *reader, const Element *value, UmlExpressionList *values);
/* A count, or UML_UNBOUNDED for "*" and -1. */
bool parse_count(const char *text, guint *count);

/* ---- behaviors.c ---- */

UmlBehavior read_behavior(Reader *reader, const Element *owner, const char *feature);
/* Whether it has an entry, exit or do behaviour, or defers something. */
bool has_behaviors(const Element *vertex);

/* ---- classes.c ---- */

void read_classes(Reader *reader);
/* The class that an element is, or whose state machine it is; else NULL. */
UmlClass *class_of(Reader *reader, Element *classifier);
/* Whether the class owns a state machine. */
bool is_active(const Reader *reader, const UmlClass *class);
/* The signal or operation that a signal, operation, reception or event stands for; else NULL. */
UmlSignal *signal_of(const Element *element);
bool parameter_is_result(const Element *parameter);
UmlAttribute *attribute_of(const Element *element);

/* ---- The other parts, in the order in which they are read ---- */

void declare_machines(Reader *reader);
void read_machines(Reader *reader);
void read_triggers(Reader *reader, const Element *owner, const char *feature,
                   UmlTriggerList *triggers);
void read_objects(Reader *reader);
void read_interactions(Reader *reader);
void read_constraints(Reader *reader);

#endif
