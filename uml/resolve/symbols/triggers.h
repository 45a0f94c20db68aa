/* Which signals each machine takes, and what its triggers call their parameters.
 * build_machines() makes it. */
#ifndef HUGOC_UML_RESOLVE_SYMBOLS_TRIGGERS_H
#define HUGOC_UML_RESOLVE_SYMBOLS_TRIGGERS_H

#include "base/names.h"
#include "uml/model.h"

typedef struct {
  Names *takers; /* by a signal's name: the classes that have a trigger for it */
  Names *taken;  /* in the scope of a class or port: the signals that are taken or deferred */
  /* In the scope of a class: the parameters that its triggers name. list_trigger_parameters()
   * adds the others of their signals. */
  Names *parameters;
  /* In the scope of a trigger: `x` in `sig(x)` is this parameter, or this attribute. In that of an
   * implicit signal: the attribute after which a parameter is named. */
  Names *aliases;
  GHashTable *values;   /* trigger -> a StringList of its arguments, with NULL for each name */
  GHashTable *assigned; /* the attributes that `sig(x)` sets */
} Triggers;

/* Whether the machine of `class` has a trigger for it, or for a general one. */
bool class_takes(const Triggers *triggers, const UmlClass *class, const UmlSignal *signal);

#endif
