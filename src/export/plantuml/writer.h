/* The parts of model_write_plantuml(). The notation is that of docs/reference/plantuml.md.
 *
 * Guards and behaviours are written as the user wrote them, and nothing that the
 * resolver assumed is written at all: reading back assumes the same again. */
#ifndef HUGOC_EXPORT_PLANTUML_WRITER_H
#define HUGOC_EXPORT_PLANTUML_WRITER_H

#include "uml/model.h"

typedef struct {
  GString *out;
  Arena *arena;
  const UmlModel *model;
  GHashTable *class_names; /* UmlClass -> a name that no other class has */
} PlantumlWriter;

/* ---- model_plantuml_text.c. Results live in `arena`. ---- */

/* Whether `text` can stand bare, at the start of a line too. */
bool plantuml_is_word(const char *text);
/* `text` with whatever could be taken for syntax or markup as <U+XXXX>. */
const char *plantuml_escape(Arena *arena, const char *text);
/* Bare if it is a word, else escaped and in quotes. */
const char *plantuml_name(Arena *arena, const char *name);
/* Action language on one line, escaped only as far as it must be. */
const char *plantuml_code(Arena *arena, const char *code);
/* The words that open a combined fragment. */
const char *plantuml_operator(UmlFragmentKind kind);
/* A value in the action language. */
const char *plantuml_value(Arena *arena, const UmlModel *model, UmlType type, gint32 value);

typedef struct {
  const char *sender, *receiver;  /* ids; NULL for the border */
  const UmlClass *receiver_class; /* may be NULL */
  const UmlSignal *signal;
  bool is_reply;
  StringList arguments;
} PlantumlArrow;

/* `a ->> b : go(1)` */
const char *plantuml_arrow(Arena *arena, const UmlModel *model, const PlantumlArrow *arrow);

/* The ids of one diagram's elements. */
typedef struct PlantumlIds PlantumlIds;
PlantumlIds *plantuml_ids_new(Arena *arena);
/* Gives `element` the id `wanted` if that is a word and free, else one made from it. */
const char *plantuml_ids_add(PlantumlIds *ids, const void *element, const char *wanted);
/* NULL if it has none. */
const char *plantuml_id(const PlantumlIds *ids, const void *element);
/* `id`, or `"name" as id` */
const char *plantuml_declaration(Arena *arena, const char *name, const char *id);
/* `"name : class" as id` */
const char *plantuml_typed_declaration(Arena *arena, const char *name, const char *class,
                                       const char *id);

/* ---- The diagrams ---- */

void plantuml_write_structure(const PlantumlWriter *writer);
void plantuml_write_machine(const PlantumlWriter *writer, const UmlClass *class);
void plantuml_write_scenario(const PlantumlWriter *writer, const UmlInteraction *interaction);

#endif
