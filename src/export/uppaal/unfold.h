/* Turns guarded steps into a template, with a location for each valuation of some variables that
 * they can reach. Other variables may have any value, so some locations may never be entered. */
#ifndef HUGOC_EXPORT_UPPAAL_UNFOLD_H
#define HUGOC_EXPORT_UPPAAL_UNFOLD_H

#include "src/export/uppaal/facts.h"

typedef struct {
  const char *name;
  Place place;
  BoundList bounds;
  const Expr *guard; /* where it holds, the body is taken */
  const Stmt *body;
  Sync sync;
} Step;
typedef LIST(Step) StepList;

/* Nothing but `steps` may assign the variables of `control`. The locations have no names yet.
 * NULL if there would be more than `limit`. */
Template *unfold(Network *network, const char *name, IndexList control, StepList steps,
                 guint limit);

/* What a location says of the state. */
Facts *facts_of_location(const System *system, const Template *template, guint location);

#endif
