/* Finds a configuration in a diagram that meets a condition, without listing any: a node is visited
 * once for each rest of the condition that comes down to it. */
#ifndef HUGOC_ENGINES_SATURATE_FINDER_H
#define HUGOC_ENGINES_SATURATE_FINDER_H

#include "src/engines/saturate/diagram.h"
#include "src/engines/saturate/relation.h"

typedef struct {
  Formula condition;
  guint group; /* it must have a step from the configuration; NO_INDEX for no such demand */
} Sought;

typedef struct Finder Finder;

/* It lives in the room's arena. `layers` are those of diagram_layers(). */
Finder *finder_new(Room *room, const Diagram *diagram, const IndexList *layers, guint top,
                   Formulas *formulas, const Relation *relation);

bool finder_has(Finder *finder, Sought sought);
/* The local states, by level, of a configuration that it has. It is valid until the next call. */
guint *finder_pick(Finder *finder, Sought sought);

#endif
