/* What each class declares or inherits. resolve_classes() makes it. */
#ifndef HUGOC_UML_RESOLVE_SYMBOLS_MEMBERS_H
#define HUGOC_UML_RESOLVE_SYMBOLS_MEMBERS_H

#include "base/names.h"

typedef struct {
  /* By name, in the scope of a class */
  Names *attributes;
  Names *features;      /* before merging, so each with its own method */
  Names *redefinitions; /* attributes that only give an inherited one another default */

  Names *constants;      /* in the scope NULL: the constant attributes of all classes */
  GHashTable *redefined; /* the inherited attributes that get another default so */
} Members;

#endif
