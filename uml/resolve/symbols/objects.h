/* The objects of the design. resolve_objects() makes it. Two later passes add objects that have
 * no machine: bind_lifelines() those that the environment plays, and resolve_initial_values()
 * those that a reference needs. */
#ifndef HUGOC_UML_RESOLVE_SYMBOLS_OBJECTS_H
#define HUGOC_UML_RESOLVE_SYMBOLS_OBJECTS_H

#include "uml/resolve/symbols/declarations.h"

typedef struct {
  Names *by_name;
  Names *by_class;      /* in the scope of a class, under the name "": with those of subclasses */
  Names *by_role;       /* in the scope of a role or part, under the name "" */
  Names *by_lifeline;   /* in the scope of an interaction; bind_lifelines() fills it */
  Names *populations;   /* by name */
  GHashTable *expanded; /* what a reader made -> the population that takes its place */
  GHashTable *merged;   /* an instance or role -> the object that it only names again */
  GHashTable *slotted;  /* the attributes that some slot sets */
  GHashTable *parts;    /* object -> a ReferenceList of the parts that were made for it */
  LIST(UmlClass *) active; /* the classes that have a machine and an object */
  bool are_modelled;       /* the model itself names an object that has a machine */
} Objects;

UmlClass *object_class(const UmlObject *object);
bool has_slot(const UmlObject *object, const UmlAttribute *attribute);
/* Whether the environment plays it. */
bool is_played(const UmlLifeline *lifeline);

const ElementList *objects_of(const Objects *objects, const UmlClass *class);
/* By its name, or by its class's if it is the only one. */
UmlObject *find_object(const Declarations *declarations, const Objects *objects, const char *name);
/* What stands for an instance or role that a reader made. NULL for NULL. */
UmlObject *canonical_object(const Objects *objects, UmlObject *object);

enum { MAX_OBJECTS = 10000 };

/* It has no members yet. `drawn` may be NULL. */
UmlPopulation *add_population(const Resolver *resolver, Objects *objects, const char *name,
                              const UmlObject *drawn);
/* Also names it after its position. */
void add_member(const Resolver *resolver, UmlPopulation *population, UmlObject *member);
/* An assumed object, which is not yet in the model. */
UmlObject *new_object(const Resolver *resolver, const char *name, Place place);
/* Gives it a unique name and an index, and adds it to the model. */
void admit_object(const Resolver *resolver, Objects *objects, UmlObject *object, UmlClass *class);
/* Both. With no name it is called after its class. */
UmlObject *add_object(const Resolver *resolver, Objects *objects, const char *name, UmlClass *class,
                      Place place);

#endif
